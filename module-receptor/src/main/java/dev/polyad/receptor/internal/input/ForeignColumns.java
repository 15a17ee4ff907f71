package dev.polyad.receptor.internal.input;

import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds, among the columns of numbers that a reader has kept, those that are no species. Listing one in the settings settles it. */
final class ForeignColumns {
    private static final Pattern CONDITION = Pattern.compile(
            "(?i)((air|ambient)[ _]?)?(temp|temperature|rh|(relative[ _]?)?humidity|ws|wd|wind[ _]?(speed|dir|direction)|pressure|precip|precipitation|rain|rainfall"
                    + "|lat|latitude|lon|long|longitude|elev|elevation|altitude|poc|(sample[ _]?)?(duration|volume)|flow([ _]?rate)?|(.*[ _:.])?flags?)( ?[(\\[].*)?");
    private static final int FEWEST_SAMPLES = 8;

    private ForeignColumns() {}

    /** The data, and their uncertainties, without the columns of weather, position and the like. */
    static Dataset withoutConditions(Dataset data, Predicate<String> isListed) {
        Layout layout = Layout.of(data);
        List<String> found = layout.species().labels().stream()
                .filter(name -> CONDITION.matcher(name).matches() && !isListed.test(name))
                .toList();
        if (found.isEmpty() || found.size() == layout.speciesCount()) {
            return data;
        }
        return without(data.withUncertainty(null), found)
                .withUncertainty(
                        data.uncertainty().map(file -> without(file, found)).orElse(null))
                .withFindings(Findings.builder()
                        .warn("Left out, as no species: " + String.join(", ", found)
                                + ". To fit one, list it as strong in the settings file.")
                        .build());
    }

    private static Dataset without(Dataset table, List<String> names) {
        Dataset kept = table;
        for (int mode = 0; mode < table.shape().order(); mode++) {
            Axis axis = table.axes().get(mode);
            int[] others = IntStream.range(0, table.shape().size(mode))
                    .filter(i -> names.stream().noneMatch(axis.label(i).strip()::equalsIgnoreCase))
                    .toArray();
            kept = others.length == table.shape().size(mode) || others.length == 0 ? kept : kept.select(mode, others);
        }
        return kept;
    }

    /** Why one column of a sample × species table may label the samples, if it may. */
    static Optional<String> doubt(Matrix values, Matrix uncertainties, int species) {
        double[] all = values.column(species);
        double[] x = Arrays.stream(all).filter(Double::isFinite).toArray();
        if (x.length < FEWEST_SAMPLES || Arrays.stream(x).allMatch(value -> value <= 0)) {
            return Optional.empty();
        }
        if (IntStream.range(0, all.length)
                .allMatch(i -> Double.isNaN(all[i]) || all[i] == uncertainties.get(i, species))) {
            return Optional.of("is the same in the uncertainties");
        }
        DoubleSummaryStatistics range = Arrays.stream(x).summaryStatistics();
        boolean rises = IntStream.range(1, x.length).allMatch(i -> x[i] > x[i - 1]);
        if (rises && range.getMin() > 0.9 * range.getMax()) {
            return Optional.of("rises from row to row, as a clock does");
        }
        if (!isWhole(x)
                || 2
                                * IntStream.range(0, values.columns())
                                        .filter(other -> isWhole(values.column(other)))
                                        .count()
                        > values.columns()) {
            return Optional.empty();
        }
        boolean code = range.getMin() >= 1000 && 4 * Arrays.stream(x).distinct().count() <= x.length;
        return rises
                ? Optional.of("counts upwards")
                : code || range.getMin() == range.getMax()
                        ? Optional.of("repeats whole numbers, as a site's code does")
                        : Optional.empty();
    }

    private static boolean isWhole(double[] values) {
        return Arrays.stream(values).allMatch(value -> Double.isNaN(value) || value == Math.rint(value));
    }
}
