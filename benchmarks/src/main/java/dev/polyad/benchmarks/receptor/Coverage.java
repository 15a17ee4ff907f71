package dev.polyad.benchmarks.receptor;

import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.benchmarks.Commands;
import dev.polyad.benchmarks.Figures;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import dev.polyad.model.Receptor;
import dev.polyad.model.ReceptorModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Tensors;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** How often the intervals of synthetic campaigns hold the true value. */
final class Coverage {
    private static final int SOURCES = 5;

    /** An entry is major if it holds this share of its source's largest. */
    private static final double MAJOR = 0.01;

    private static final List<String> DISPLACED = List.of("S", "Fe", "Zn");

    /** For each kind of entry: the intervals, those that held the truth, and their summed relative half-widths. */
    private final Map<String, double[]> tallies = new TreeMap<>();

    private Coverage() {}

    static void print(Polyad polyad, int campaigns) throws IOException {
        Coverage coverage = new Coverage();
        try (Commands commands = new Commands(polyad)) {
            for (int seed = 1; seed <= campaigns; seed++) {
                commands.run("generate campaign", "con.npz", "uncertainty=unc.npz truth=truth.npz seed=" + seed);
                Dataset data =
                        polyad.read(commands.path("con.npz")).withUncertainty(polyad.read(commands.path("unc.npz")));
                ReceptorModel truth = (ReceptorModel) polyad.model(polyad.open(commands.path("truth.npz")));
                FitResult<ReceptorModel> result = polyad.fit(
                        data,
                        Receptor.rank(SOURCES)
                                .set("bootstrap", 100)
                                .set("displace", true)
                                .set("displace-species", String.join(";", DISPLACED)));
                coverage.add(truth, result, polyad.compare("receptor", result.model(), truth));
            }
        }
        System.out.println(Figures.header("Intervals", "Number", "Held the truth", "Mean half-width"));
        coverage.tallies.forEach((kind, tally) -> System.out.println(Figures.row(
                "%s | %.0f | %.0f%% | %.1f%%", kind, tally[0], 100 * tally[1] / tally[0], 100 * tally[2] / tally[0])));
    }

    private void add(ReceptorModel truth, FitResult<ReceptorModel> result, Findings comparison) {
        Table.Column partners = comparison.tables().get(0).columns().get(1);
        Table profiles = table(result, "Bootstrap intervals of the profiles");
        Table shares = table(result, "Bootstrap intervals of the mass shares");
        Table displaced = table(result, "Displacement intervals of the profiles");
        double total = Arrays.stream(truth.profiles().toArray()).sum();
        for (int r = 0; r < SOURCES; r++) {
            DenseTensor profile = Tensors.slice(truth.profiles(), 2, (int) partners.number(r) - 1);
            double[] entries = profile.toArray();
            double largest = Arrays.stream(entries).max().orElseThrow();
            for (int i = 0; i < entries.length; i++) {
                String kind = entries[i] == 0 ? "zero" : entries[i] < MAJOR * largest ? "minor" : "major";
                tally("Bootstrap, " + kind + " profile entries", profiles, r * entries.length + i, entries[i]);
            }
            tally(
                    "Bootstrap, mass shares",
                    shares,
                    r,
                    100 * Arrays.stream(entries).sum() / total);
            for (int i = 0; i < DISPLACED.size(); i++) {
                int species = result.data().axes().get(0).labels().indexOf(DISPLACED.get(i));
                double amount =
                        Arrays.stream(Tensors.fibre(profile, 1, species, 0)).sum();
                tally(
                        "Displacement, " + (amount == 0 ? "absent" : "present") + " species",
                        displaced,
                        r * DISPLACED.size() + i,
                        amount);
                for (String level : amount == 0 ? List.of("dQ 8", "dQ 15", "dQ 25") : List.<String>of()) {
                    tally(
                            "Displacement, absent species, " + level,
                            table(result, "Displacement at " + level),
                            r * DISPLACED.size() + i,
                            amount);
                }
            }
        }
    }

    private static Table table(FitResult<?> result, String title) {
        return result.findings().tables().stream()
                .filter(table -> table.title().equals(title))
                .findFirst()
                .orElseThrow();
    }

    /** A table of intervals ends in their low and high ends. */
    private void tally(String kind, Table intervals, int row, double truth) {
        int columns = intervals.columns().size();
        double low = intervals.columns().get(columns - 2).number(row);
        double high = intervals.columns().get(columns - 1).number(row);
        double[] tally = tallies.computeIfAbsent(kind, name -> new double[3]);
        tally[0]++;
        tally[1] += low <= truth && truth <= high ? 1 : 0;
        tally[2] += truth == 0 || kind.contains("minor") ? Double.NaN : (high - low) / 2 / truth;
    }
}
