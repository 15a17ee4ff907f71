package dev.polyad.report.internal.plot;

import dev.polyad.data.Axis;
import dev.polyad.data.Table;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Where the rows of a table lie along an axis: at their numbers, at their dates, or one after another. */
public final class Positions {
    private static final Pattern PADDED_NUMBER = Pattern.compile("0\\d.*");
    private static final double CATEGORY_SPACING = 11.5;

    /** Dates further apart than this many usual steps have a gap between them, which no line crosses. */
    private static final double STEPS_IN_A_GAP = 8;

    enum Kind {
        NUMBERS,
        DATES,
        CATEGORIES
    }

    private final Kind kind;
    private final double[] values;
    private final IntFunction<String> labels;

    /** The rows that have a position, in ascending order of it. */
    private final int[] order;

    private final double usualStep;

    private Positions(Kind kind, double[] values, IntFunction<String> labels) {
        this.kind = kind;
        this.values = values;
        this.labels = labels;
        this.order = IntStream.range(0, values.length)
                .filter(row -> Double.isFinite(values[row]))
                .boxed()
                .sorted(Comparator.comparingDouble(row -> values[row]))
                .mapToInt(row -> row)
                .toArray();
        double[] steps = IntStream.range(1, order.length)
                .mapToDouble(i -> values[order[i]] - values[order[i - 1]])
                .filter(step -> step > 0)
                .sorted()
                .toArray();
        double lone =
                kind == Kind.DATES ? 86_400 : order.length == 0 ? 1 : Math.max(1, Math.abs(values[order[0]]) / 1e6);
        this.usualStep = steps.length == 0 ? lone : steps[(steps.length - 1) / 2];
    }

    /** The positions of a column's cells. */
    public static Positions of(Table.Column column) {
        if (!column.isNumeric()) {
            return of(IntStream.range(0, column.size()).mapToObj(column::text).toList());
        }
        double[] numbers = new double[column.size()];
        Arrays.setAll(numbers, column::number);
        return new Positions(Kind.NUMBERS, numbers, row -> Text.number(numbers[row], 6));
    }

    static Positions of(List<String> labels) {
        Optional<double[]> numbers = Axis.of("", labels).coordinates();
        if (numbers.isPresent() && labels.stream().noneMatch(PADDED_NUMBER.asMatchPredicate())) {
            return new Positions(Kind.NUMBERS, numbers.get(), labels::get);
        }
        double[] seconds = labels.stream()
                .mapToDouble(Dates::seconds)
                .takeWhile(Double::isFinite)
                .toArray();
        return seconds.length == labels.size()
                ? new Positions(Kind.DATES, seconds, labels::get)
                : categories(labels.size(), labels::get);
    }

    private static Positions categories(int count, IntFunction<String> labels) {
        return new Positions(
                Kind.CATEGORIES, IntStream.range(0, count).asDoubleStream().toArray(), labels);
    }

    /** The same rows, evenly spaced in their given order. */
    Positions asCategories() {
        return categories(values.length, labels);
    }

    Kind kind() {
        return kind;
    }

    /** Whether the labels are numbers. */
    public boolean areNumbers() {
        return kind == Kind.NUMBERS;
    }

    /** How many rows have a position. */
    public int count() {
        return order.length;
    }

    /** The row with the i-th lowest position. */
    public int row(int i) {
        return order[i];
    }

    /** The i-th lowest position. */
    public double value(int i) {
        return values[order[i]];
    }

    String label(int i) {
        return labels.apply(order[i]);
    }

    double usualStep() {
        return usualStep;
    }

    boolean gapBefore(int i) {
        return kind == Kind.DATES && i > 0 && value(i) - value(i - 1) > STEPS_IN_A_GAP * usualStep;
    }

    /** The gaps that would take a fifth of the axis or more, unless the dates between them are a mere sliver of it. */
    List<Dates.Gap> longGaps() {
        double span = value(count() - 1) - value(0);
        List<Dates.Gap> gaps = IntStream.range(1, count())
                .filter(this::gapBefore)
                .mapToObj(i -> new Dates.Gap(cellEnd(i - 1), cellStart(i)))
                .filter(gap -> gap.length() >= span / 5)
                .toList();
        return gaps.stream().mapToDouble(Dates.Gap::length).sum() < 0.999 * span ? gaps : List.of();
    }

    /** Where the cell round the i-th position begins: halfway from the last, or half a step off at an end or a gap. */
    double cellStart(int i) {
        return i == 0 || gapBefore(i) ? value(i) - usualStep / 2 : value(i - 1) / 2 + value(i) / 2;
    }

    double cellEnd(int i) {
        return i == count() - 1 || gapBefore(i + 1) ? value(i) + usualStep / 2 : cellStart(i + 1);
    }

    /** A scale over all cells, with numbered ticks at least some pixels apart. */
    Scale scale(double spacing) {
        double low = cellStart(0);
        double high = cellEnd(count() - 1);
        return switch (kind) {
            case NUMBERS -> Scale.linear(low, high, Arrays.stream(values).allMatch(v -> v == Math.rint(v)), spacing);
            case DATES -> Dates.scale(low, high, longGaps());
            case CATEGORIES -> new Scale(low, high, value -> value, this::categoryTicks);
        };
    }

    private List<Scale.Tick> categoryTicks(double length) {
        int stride = (int) Math.ceil(count() * CATEGORY_SPACING / length);
        return IntStream.iterate(0, i -> i < count(), i -> i + stride)
                .mapToObj(i -> new Scale.Tick(i, label(i)))
                .toList();
    }
}
