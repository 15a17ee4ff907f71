package dev.polyad.data;

import java.time.LocalDateTime;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The name and labels of one mode. Immutable.
 *
 * @since 1.0
 */
public final class Axis {
    private static final Axis PLAIN = new Axis("", List.of());
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,2})?");

    private static final Pattern TIME = Pattern.compile(
            "(\\d{4}-\\d\\d)(?:(-\\d\\d)(?:[T ](\\d\\d)(:\\d\\d(?::\\d\\d(?:\\.\\d{1,9})?)?)?(?:Z|[-+]\\d\\d(?::?\\d\\d)?)?)?)?");

    private final String name;
    private final List<String> labels;

    private Axis(String name, List<String> labels) {
        this.name = name;
        this.labels = labels;
    }

    /** {@return an axis with no name and no labels} */
    public static Axis plain() {
        return PLAIN;
    }

    /**
     * Makes an axis labelled with text. Write dates in ISO 8601, so that plots recognise them.
     *
     * @param name with any unit in brackets; may be empty
     * @param labels one per index, or none; they are copied, and may repeat
     * @return the axis, whose length is checked when a dataset gets it
     */
    public static Axis of(String name, List<String> labels) {
        return new Axis(name, List.copyOf(labels));
    }

    /**
     * Makes an axis labelled with numbers, such as wavelengths.
     *
     * @param name with any unit in brackets; may be empty
     * @param coordinates one per index, in any order
     * @return an axis whose labels are the numbers in full precision, whole ones below 10<sup>15</sup> without a
     *     decimal point
     */
    public static Axis of(String name, double... coordinates) {
        return of(
                name,
                Arrays.stream(coordinates)
                        .mapToObj(x ->
                                x == Math.rint(x) && Math.abs(x) < 1e15 ? Long.toString((long) x) : Double.toString(x))
                        .toList());
    }

    /** {@return the name with its unit, such as {@code emission (nm)}; empty if there is none} */
    public String name() {
        return name;
    }

    /**
     * What to call this axis in words.
     *
     * @param mode where it stands, counted from 0
     * @return its name, or {@code mode N} if it has none
     * @since 1.1
     */
    public String nameOr(int mode) {
        return name.isEmpty() ? "mode " + mode : name;
    }

    /** {@return one label per index, unmodifiable; empty if there are none} */
    public List<String> labels() {
        return labels;
    }

    /**
     * Names an index.
     *
     * @param index counted from 0
     * @return its label, or the index itself where there are no labels
     * @throws IndexOutOfBoundsException if there are labels, but none for this index
     */
    public String label(int index) {
        return labels.isEmpty() ? Integer.toString(index) : labels.get(index);
    }

    /**
     * {@return the labels as numbers in a new array, if there are labels and each is a number} That means a decimal
     * with an exponent of at most two digits, and so neither NaN nor an infinity.
     */
    public Optional<double[]> coordinates() {
        if (labels.isEmpty() || !labels.stream().allMatch(NUMBER.asMatchPredicate())) {
            return Optional.empty();
        }
        return Optional.of(labels.stream().mapToDouble(Double::parseDouble).toArray());
    }

    /**
     * Reads a label as a moment on the clock that it was written in; any time zone is passed over.
     *
     * @param label in ISO 8601, from a month such as {@code 2024-03} down to fractions of a second; a space may stand for the T
     * @return the start of that month, day, hour or minute; nothing for other text, or a date that does not exist
     * @since 1.1
     */
    public static Optional<LocalDateTime> time(String label) {
        Matcher parts = TIME.matcher(label);
        try {
            return parts.matches()
                    ? Optional.of(LocalDateTime.parse(parts.group(1) + Objects.toString(parts.group(2), "-01") + "T"
                            + Objects.toString(parts.group(3), "00") + Objects.toString(parts.group(4), ":00")))
                    : Optional.empty();
        } catch (DateTimeParseException e) {
            return Optional.empty();
        }
    }

    /**
     * {@return the labels as {@linkplain #time moments}, if there are labels and each is one}
     *
     * @since 1.1
     */
    public Optional<List<LocalDateTime>> times() {
        List<LocalDateTime> times = labels.stream()
                .map(Axis::time)
                .takeWhile(Optional::isPresent)
                .map(Optional::orElseThrow)
                .toList();
        return times.isEmpty() || times.size() < labels.size() ? Optional.empty() : Optional.of(times);
    }

    /**
     * Keeps the labels of some indices.
     *
     * @param indices counted from 0, in the order wanted; they may repeat
     * @return an axis of the same name; this one if it has no labels
     * @throws IndexOutOfBoundsException if there are labels, but none for an index
     */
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
