package dev.polyad.benchmarks.experiments;

import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.benchmarks.Figures;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.testkit.Planted;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Royer, Comon and Thirion-Moreau (2011), section 5, on planted spectra of their size, since theirs are not published. */
final class RoyerExperiments {
    private RoyerExperiments() {}

    static void run(PrintStream out) {
        Planted planted = Planted.seed(100);
        CpModel truth = PaperTensors.royer(planted);
        DenseTensor tensor = truth.reconstruct();
        IntFunction<CpModel> start = seed -> Planted.seed(seed).nonnegativeCp(4, 71, 47, 20);
        new Race(out, "Royer 5.2: 71x47x20, rank 4, nonnegative", 4, 1e-3, 1000)
                .enter("Gradient", "squared:method=gradient", tensor, start, "slowest")
                .enter("CG, Polak-Ribière", "squared", tensor, start, "a good compromise")
                .enter("CG, Polak-Ribière, ELS", "squared els", tensor, start, "")
                .enter("CG, Fletcher-Reeves", "squared:method=cg-fr", tensor, start, "")
                .enter("BFGS", "squared:method=bfgs", tensor, start, "")
                .enter("DFP", "squared:method=dfp", tensor, start, "")
                .plot("royer");
        out.println("\n### Royer 5.3: the same tensor at rank 5");
        out.println(Figures.header("Method", "Median relative error", "Median share of the fifth weight", "Published"));
        Polyad polyad = Polyad.load();
        overfactored(out, polyad, "CG, Polak-Ribière", "squared", tensor, "fifth nearly zero");
        overfactored(out, polyad, "Nonnegative ALS", "als", tensor, "fifth not zero");
        Findings scan = polyad.scanRanks(Dataset.of(planted.noisy(tensor, 0.01)), Cp.rank(1), 6);
        out.printf(
                Locale.ROOT,
                "%nWith 1%% noise, a scan of ranks 1 to 6 recommends %.0f.%n",
                scan.metric("recommendedRank"));
    }

    private static void overfactored(
            PrintStream out, Polyad polyad, String label, String solver, DenseTensor tensor, String published) {
        List<FitResult<CpModel>> results = IntStream.range(0, Race.STARTS)
                .parallel()
                .mapToObj(seed -> polyad.fit(
                        Dataset.of(tensor),
                        Cp.rank(5)
                                .solver(solver)
                                .nonnegative()
                                .seed(seed)
                                .threads(1)
                                .maxIterations(500)))
                .toList();
        out.println(Figures.row(
                "%s | %.1e | %.1f%% | %s",
                label,
                Figures.median(
                        results.stream().mapToDouble(FitResult::relativeError).toArray()),
                Figures.median(results.stream()
                        .map(r -> r.model().weights())
                        .mapToDouble(w -> 100 * w[4] / Arrays.stream(w).sum())
                        .toArray()),
                published));
    }
}
