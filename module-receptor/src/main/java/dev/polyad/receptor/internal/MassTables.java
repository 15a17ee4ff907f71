package dev.polyad.receptor.internal;

import dev.polyad.data.Axis;
import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import dev.polyad.receptor.internal.fit.MassBalance;
import dev.polyad.receptor.internal.fit.Problem;
import dev.polyad.receptor.internal.fit.Solution;
import dev.polyad.receptor.internal.input.Period;
import dev.polyad.receptor.internal.input.Samples;
import dev.polyad.receptor.internal.input.Statistics;
import dev.polyad.receptor.internal.input.Units;
import dev.polyad.tensor.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The mass from each source, over the whole campaign and by period. */
final class MassTables {
    private static final String SECTION = "Mass";

    /** The share of the measured total by which the sources may miss it without a warning. */
    private static final double MASS_CLOSURE_TOLERANCE = 0.2;

    private MassTables() {}

    static void report(Solution solution, Findings.Builder findings) {
        Matrix masses = solution.balance().masses(solution.problem(), solution.factors());
        double[] shares = MassBalance.shares(masses);
        String meaning = solution.balance().isRegressed()
                ? "Mass is from the regression on " + solution.settings().totalMass() + "."
                : "Mass is the sum of the fitted species, since the settings name no totalMass.";
        String caption = meaning + (solution.unit().isEmpty() ? "" : " It is in " + solution.unit() + ".");
        findings.table(Table.titled("Mass share by source")
                .inSection(SECTION)
                .withCaption(meaning)
                .column("source", solution.sourceLabels())
                .column("share (%)", shares)
                .as(Table.View.BARS, "share of the mass (%)"));
        for (int r = 0; r < shares.length; r++) {
            if (shares[r] == 0) {
                findings.warn("No mass is apportioned to " + solution.settings().sourceLabel(r)
                        + "; there may be too many sources.");
            }
        }
        Axis samples = solution.layout().samples();
        Map<String, int[]> periods = new LinkedHashMap<>();
        for (String name : solution.settings().periods().keySet()) {
            periods.put(name, solution.settings().samplesIn(name, samples));
        }
        if (periods.isEmpty()) {
            periods.putAll(Period.calendar(samples));
        }
        periods.putIfAbsent("all samples", IntStream.range(0, masses.rows()).toArray());
        by("period", solution, masses, periods).forEach(table -> findings.table(table.withCaption(caption)));
        Map<String, int[]> sites = Samples.sites(samples);
        if (!sites.isEmpty()) {
            by("site", solution, masses, sites).forEach(table -> findings.table(table.withCaption(caption)));
        }
        if (solution.balance().isRegressed()) {
            closure(solution, masses, findings);
        }
    }

    /** The sources' masses, added up, against the measured total. */
    private static void closure(Solution solution, Matrix masses, Findings.Builder findings) {
        double[] measured = solution.balance().totals(solution.problem());
        double[] apportioned = IntStream.range(0, masses.rows())
                .mapToDouble(k -> Arrays.stream(masses.row(k)).sum())
                .toArray();
        findings.table(ModelTables.overSamples("Total mass", solution.layout())
                .inSection(SECTION)
                .column("measured", measured)
                .column("apportioned", apportioned)
                .as(Table.View.LINES, Units.label("mass", solution.unit())));
        double total = Arrays.stream(measured).filter(Double::isFinite).sum();
        double explained = IntStream.range(0, measured.length)
                .filter(k -> Double.isFinite(measured[k]))
                .mapToDouble(k -> apportioned[k])
                .sum();
        if (total > 0 && Math.abs(explained - total) > MASS_CLOSURE_TOLERANCE * total) {
            findings.warn("The sources add up to " + Math.round(100 * explained / total) + "% of the measured "
                    + solution.settings().totalMass() + ", and the shares are of that sum. A source may be missing,"
                    + " or the species may not trace all of the mass.");
        }
    }

    /** The shares as bars, and Li's (2013) table 7.3. */
    private static List<Table> by(String kind, Solution solution, Matrix masses, Map<String, int[]> periods) {
        List<String> sources = solution.sourceLabels();
        List<String> statistics = List.of("mean", "standard deviation", "median", "share (%)");
        Table summary = Table.titled("Mass by source and " + kind)
                .inSection(SECTION)
                .column(
                        "source",
                        sources.stream()
                                .flatMap(source -> Collections.nCopies(statistics.size(), source).stream())
                                .toList())
                .column(
                        "statistic",
                        sources.stream().flatMap(source -> statistics.stream()).toList());
        List<double[]> shares = new ArrayList<>();
        for (Map.Entry<String, int[]> period : periods.entrySet()) {
            Matrix part = Problem.rows(masses, period.getValue());
            double[] share = MassBalance.shares(part);
            shares.add(share);
            summary = summary.column(
                    period.getKey(),
                    IntStream.range(0, share.length)
                            .boxed()
                            .flatMapToDouble(r -> DoubleStream.of(
                                    Statistics.mean(part.column(r)),
                                    Statistics.deviation(part.column(r)),
                                    Statistics.median(part.column(r)),
                                    share[r]))
                            .toArray());
        }
        Table bars = Table.titled("Mass share by " + kind)
                .inSection(SECTION)
                .column(kind, List.copyOf(periods.keySet()))
                .as(Table.View.BARS, "share of the mass (%)");
        Matrix byPeriod = Matrix.of(shares.toArray(double[][]::new));
        for (int r = 0; r < sources.size(); r++) {
            bars = bars.column(sources.get(r), byPeriod.column(r));
        }
        return List.of(bars, summary);
    }
}
