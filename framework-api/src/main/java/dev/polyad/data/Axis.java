package dev.polyad.data;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The name and labels of one mode. Immutable. */
public final class Axis {
    private static final Axis PLAIN = new Axis("", List.of());
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,2})?");

    private final String name;
    private final List<String> labels;

    private Axis(String name, List<String> labels) {
        this.name = name;
        this.labels = labels;
    }

    /** An axis with no name and no labels. */
    public static Axis plain() {
        return PLAIN;
    }

    /** An axis with one label per index, or with none. Write dates in ISO 8601, so that plots recognise them. */
    public static Axis of(String name, List<String> labels) {
        return new Axis(name, List.copyOf(labels));
    }

    /** An axis labelled with numbers, such as wavelengths. */
    public static Axis of(String name, double... coordinates) {
        return of(
                name,
                Arrays.stream(coordinates)
                        .mapToObj(x ->
                                x == Math.rint(x) && Math.abs(x) < 1e15 ? Long.toString((long) x) : Double.toString(x))
                        .toList());
    }

    /** The name with its unit, such as {@code emission (nm)}; empty if there is none. */
    public String name() {
        return name;
    }

    /** One label per index; empty if there are none. */
    public List<String> labels() {
        return labels;
    }

    /** The label of an index, or the index itself where there are no labels. */
    public String label(int index) {
        return labels.isEmpty() ? Integer.toString(index) : labels.get(index);
    }

    /** The labels as numbers, if there are labels and each is a number. */
    public Optional<double[]> coordinates() {
        if (labels.isEmpty() || !labels.stream().allMatch(NUMBER.asMatchPredicate())) {
            return Optional.empty();
        }
        return Optional.of(labels.stream().mapToDouble(Double::parseDouble).toArray());
    }

    /** The axis of the chosen indices. */
    public Axis select(int... indices) {
        return labels.isEmpty()
                ? this
                : of(name, Arrays.stream(indices).mapToObj(labels::get).toList());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Axis axis && name.equals(axis.name) && labels.equals(axis.labels);
    }

    @Override
    public int hashCode() {
        return Objects.hash(name, labels);
    }

    @Override
    public String toString() {
        return "Axis '" + name + "' with " + labels.size() + " labels";
    }
}
