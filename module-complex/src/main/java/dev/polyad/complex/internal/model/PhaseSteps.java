package dev.polyad.complex.internal.model;

import dev.polyad.data.Axis;
import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import dev.polyad.tensor.Matrix;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The columns of a complex CP model whose phase advances by even steps, as a source's does along a row of sensors. */
public final class PhaseSteps {
    /** A column is even if a random one would reach its evenness with this probability, within the two limits below. */
    private static final double CHANCE_PROBABILITY = 0.01;

    private static final double LOWEST_THRESHOLD = 0.7;
    private static final double HIGHEST_THRESHOLD = 0.95;

    /** An entry below this share of its column's length belongs to a wholly missing slice. */
    private static final double ABSENT_SHARE = 1e-9;

    private PhaseSteps() {}

    /**
     * One column's steps.
     *
     * @param mean in radians, with the weights of Kay (1989)
     * @param evenness the cosine between the column and itself shifted by one entry
     * @param count the steps between entries that are present
     */
    private record Steps(double mean, double evenness, int count) {
        static Steps of(Matrix column) {
            double least = ABSENT_SHARE * Math.sqrt(column.dot(column));
            double[] plain = new double[2];
            double[] weighted = new double[2];
            double[] squares = new double[2];
            int count = 0;
            for (int k = 1; k < column.rows(); k++) {
                double[] earlier = column.row(k - 1);
                double[] later = column.row(k);
                double[] sizes = {Math.hypot(earlier[0], earlier[1]), Math.hypot(later[0], later[1])};
                if (sizes[0] > least && sizes[1] > least) {
                    double[] step = {
                        earlier[0] * later[0] + earlier[1] * later[1], earlier[0] * later[1] - earlier[1] * later[0]
                    };
                    for (int part = 0; part < 2; part++) {
                        plain[part] += step[part];
                        weighted[part] += (double) k * (column.rows() - k) * step[part];
                        squares[part] += sizes[part] * sizes[part];
                    }
                    count++;
                }
            }
            return new Steps(
                    Math.atan2(weighted[1], weighted[0]),
                    count == 0 ? 0 : Math.hypot(plain[0], plain[1]) / Math.sqrt(squares[0] * squares[1]),
                    count);
        }

        /** A random column passes an evenness e with a probability of about (1 − e²) to the power of count − 1. */
        boolean areEven() {
            double byChance = Math.sqrt(1 - Math.pow(CHANCE_PROBABILITY, 1.0 / (count - 1)));
            return count > 0 && evenness > Math.max(LOWEST_THRESHOLD, Math.min(HIGHEST_THRESHOLD, byChance));
        }
    }

    /**
     * Adds a table for each mode in which at least half of the columns are even, and returns whether there is any.
     *
     * @param spacing the distance between sensors, in wavelengths
     */
    public static boolean report(TermSum model, List<Axis> axes, double spacing, Findings.Builder findings) {
        List<List<Steps>> modes = IntStream.range(0, model.order())
                .mapToObj(mode -> model.terms().stream()
                        .map(term -> Steps.of(term.factors().get(mode)))
                        .toList())
                .toList();
        int[] even = IntStream.range(0, model.order())
                .filter(mode ->
                        2 * modes.get(mode).stream().filter(Steps::areEven).count()
                                >= model.terms().size())
                .toArray();
        // A single step is always even, so a mode of two entries counts only beside a longer one.
        if (Arrays.stream(even).noneMatch(mode -> model.shape().size(mode) > 2)) {
            return false;
        }
        for (int mode : even) {
            findings.table(table(modes.get(mode), spacing, mode, axes.get(mode)));
        }
        String uneven = IntStream.range(0, model.order())
                .filter(mode -> Arrays.binarySearch(even, mode) < 0)
                .mapToObj(mode -> axes.get(mode).nameOr(mode))
                .collect(Collectors.joining(" and by "));
        findings.note("The angles hold for a mode that is a row of sensors "
                + BigDecimal.valueOf(spacing).stripTrailingZeros().toPlainString()
                + " wavelengths apart (the parameter spacing). In a mode of time, the step is a frequency."
                + (uneven.isEmpty() ? "" : " The phases are too uneven by " + uneven + "."));
        if (spacing > 0.5) {
            findings.warn("With sensors more than half a wavelength apart, several angles can give one step."
                    + " The one nearest to broadside is shown.");
        }
        return true;
    }

    private static Table table(List<Steps> columns, double spacing, int mode, Axis axis) {
        double[] steps = columns.stream()
                .mapToDouble(column -> column.areEven() ? column.mean : Double.NaN)
                .toArray();
        return Table.titled("Phase steps in mode " + mode)
                .withHeading("Phase steps by " + axis.nameOr(mode))
                .inSection("Loadings")
                .column(
                        "component",
                        IntStream.rangeClosed(1, steps.length).asDoubleStream().toArray())
                .column("step (radians)", steps)
                .column(
                        "angle (degrees)",
                        Arrays.stream(steps)
                                .map(step -> Math.toDegrees(Math.asin(step / (2 * Math.PI * spacing))))
                                .toArray())
                .column(
                        "evenness",
                        columns.stream().mapToDouble(Steps::evenness).toArray())
                .withCaption(
                        "Angles are from broadside. A component has none if its steps are uneven, or larger than the spacing allows.");
    }
}
