package dev.polyad.receptor.internal;

import dev.polyad.data.Findings;
import dev.polyad.data.Metric;
import dev.polyad.data.Table;
import dev.polyad.receptor.internal.fit.Problem;
import dev.polyad.receptor.internal.fit.Solution;
import dev.polyad.receptor.internal.input.Layout;
import dev.polyad.receptor.internal.input.Statistics;
import dev.polyad.tensor.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Q, and how well each species is fitted. */
final class ResidualTables {
    static final Metric Q_TRUE = Metric.named("qTrue").labelled("Q (true)").as(Metric.Importance.KEY);

    static final Metric Q_ROBUST =
            Metric.named("qRobust").labelled("Q (robust)").as(Metric.Importance.KEY);

    /** With more, a plot per species would make up most of the report and the model file. */
    private static final int MOST_PLOTTED_SPECIES = 100;

    private static final int MOST_PLOTTED_CELLS = 250_000;
    static final double LARGE_RESIDUAL = 3;
    static final String SCALED = "Scaled residuals";
    static final String AGAINST = "Observed against fitted";

    /** Q is far from its expected value beyond these factors, if that is also this many of its standard deviations. */
    private static final double HIGH_Q_FACTOR = 2;

    private static final double LOW_Q_FACTOR = 3;
    private static final double Q_DEVIATIONS = 5;
    private static final int NAMES_IN_MESSAGE = 4;

    private ResidualTables() {}

    /** Q means something only if it is {@code calibrated} by uncertainties. */
    static void report(Solution solution, boolean calibrated, Findings.Builder findings) {
        Problem problem = solution.problem();
        Layout layout = solution.layout();
        Matrix residuals = problem.scaledResiduals(solution.factors());
        findings.metric(Q_TRUE, Problem.qTrue(residuals))
                .metric(Q_ROBUST, Problem.qRobust(residuals))
                .metric(
                        Metric.named("qExpected").labelled("Q (expected)").as(Metric.Importance.KEY),
                        solution.qExpected());
        if (problem.degreesOfFreedom() <= 0) {
            findings.warn("The model has as many free parameters as there are cells, so its fit says nothing.");
        } else if (solution.qExpected() <= 0) {
            findings.warn("So many species are weak that Q(expected), which leaves them out, is not positive.");
        } else if (calibrated) {
            warnOfLevel(solution, residuals, findings);
        }
        Matrix observed = problem.values().copy();
        for (int i = 0; i < observed.data().length; i++) {
            if (problem.weights().data()[i] == 0) {
                observed.data()[i] = Double.NaN;
                residuals.data()[i] = Double.NaN;
            }
        }
        Matrix fitted = solution.factors().fitted();
        boolean plotted = layout.speciesCount() <= MOST_PLOTTED_SPECIES && fitted.data().length <= MOST_PLOTTED_CELLS;
        double expectedPerCell = solution.qExpected() > 0 ? solution.qExpected() / solution.strongCells() : Double.NaN;
        List<double[]> rows = new ArrayList<>();
        List<Table> plots = new ArrayList<>();
        for (int species = 0; species < layout.speciesCount(); species++) {
            int[] channels = IntStream.range(species * layout.sizeCount(), (species + 1) * layout.sizeCount())
                    .toArray();
            Matrix own = residuals.selectColumns(channels);
            double[] x = rowSums(observed.selectColumns(channels));
            double[] fit = rowSums(fitted.selectColumns(channels));
            rows.add(summary(own.data(), x, fit, expectedPerCell));
            if (plotted) {
                plots.addAll(plots(layout, layout.species().label(species), own, x, fit));
            }
        }
        Matrix summaries = Matrix.of(rows.toArray(double[][]::new));
        findings.table(Table.titled("Fit by species")
                .inSection("Residuals")
                .withCaption("Scaled residuals should be symmetric and mostly within ±3. The line is of fitted on"
                        + " observed" + (layout.hasSizes() ? ", both added up over the sizes." : "."))
                .column("species", layout.species().labels())
                .column("Q/Q(expected)", summaries.column(0))
                .column("residuals beyond ±3 (%)", summaries.column(1))
                .column("mean scaled residual", summaries.column(2))
                .column("r²", summaries.column(3))
                .column("slope", summaries.column(4))
                .column("intercept", summaries.column(5)));
        plots.forEach(findings::table);
        if (!plotted) {
            findings.note("The data are too large for a plot of each species' residuals.");
        }
    }

    private static void warnOfLevel(Solution solution, Matrix residuals, Findings.Builder findings) {
        double q = Problem.qTrue(residuals);
        double expected = solution.qExpected();
        if (Math.abs(q - expected) < Q_DEVIATIONS * Math.sqrt(2 * expected)) {
            return;
        }
        String level = String.format(
                Locale.ROOT,
                q > 10 * expected ? "Q(true) is %.0f times Q(expected)" : "Q(true) is %.2g times Q(expected)",
                q / expected);
        if (q < expected / LOW_Q_FACTOR) {
            findings.warn(
                    level + ": the uncertainties are too large, or the sources are so many that they fit the noise.");
        } else if (q > HIGH_Q_FACTOR * solution.problem().degreesOfFreedom()) {
            Layout layout = solution.layout();
            double[] r = residuals.data();
            double[] bySpecies = new double[layout.speciesCount()];
            IntStream.range(0, r.length)
                    .forEach(i -> bySpecies[i % layout.channels() / layout.sizeCount()] += r[i] * r[i]);
            findings.warn(level
                    + ": a source is missing, the uncertainties are too small, or some readings are wrong. The cells that add most are "
                    + largest(Arrays.stream(r).map(value -> value * value).toArray(), layout::cell, q)
                    + "; the species, " + largest(bySpecies, layout.species()::label, q) + ".");
        }
    }

    /** The largest parts of Q with their shares, as far as they stand comparison with the first. */
    private static String largest(double[] parts, IntFunction<String> name, double q) {
        double most = Arrays.stream(parts).max().orElseThrow();
        return IntStream.range(0, parts.length)
                .filter(i -> parts[i] > most / 20)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -parts[i]))
                .limit(NAMES_IN_MESSAGE)
                .map(i -> String.format(Locale.ROOT, "%s (%.1f%%)", name.apply(i), 100 * parts[i] / q))
                .collect(Collectors.joining(", "));
    }

    private static double[] rowSums(Matrix matrix) {
        double[] sums = new double[matrix.rows()];
        for (int i = 0; i < matrix.data().length; i++) {
            sums[i / matrix.columns()] += matrix.data()[i];
        }
        return sums;
    }

    private static double[] summary(double[] residuals, double[] observed, double[] fitted, double expectedPerCell) {
        double[] r = Arrays.stream(residuals).filter(Double::isFinite).toArray();
        int[] present = IntStream.range(0, observed.length)
                .filter(i -> !Double.isNaN(observed[i]))
                .toArray();
        double[] x = Arrays.stream(present).mapToDouble(i -> observed[i]).toArray();
        double[] y = Arrays.stream(present).mapToDouble(i -> fitted[i]).toArray();
        double variance = Statistics.covariance(x, x);
        double slope = variance > 0 ? Statistics.covariance(x, y) / variance : Double.NaN;
        return new double[] {
            Arrays.stream(r).map(value -> value * value).sum() / r.length / expectedPerCell,
            100.0 * Arrays.stream(r).filter(v -> Math.abs(v) > LARGE_RESIDUAL).count() / r.length,
            Statistics.mean(r),
            Math.pow(Statistics.correlation(x, y), 2),
            slope,
            Statistics.mean(y) - slope * Statistics.mean(x)
        };
    }

    private static List<Table> plots(Layout layout, String species, Matrix residuals, double[] x, double[] fit) {
        Table overTime = ModelTables.overSamples("Scaled residuals of " + species, layout)
                .inSection(SCALED)
                .as(Table.View.SCATTER, "(observed − fitted) / uncertainty");
        return List.of(
                ModelTables.bySize(overTime, layout, species, residuals),
                Table.titled("Observed against fitted " + species)
                        .inSection(AGAINST)
                        .column("fitted", fit)
                        .column("observed", x)
                        .as(Table.View.SCATTER, "observed"));
    }
}
