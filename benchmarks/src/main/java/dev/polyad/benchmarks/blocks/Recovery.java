package dev.polyad.benchmarks.blocks;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.benchmarks.Figures;
import dev.polyad.data.Dataset;
import dev.polyad.model.BlockTerms;
import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.model.Symmetric;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.testkit.Planted;
import java.io.PrintStream;
import java.util.function.Function;
import java.util.stream.IntStream;

/** How often default settings find planted terms, without noise and with 1% of it. */
final class Recovery {
    private static final int SEEDS = 20;
    private static final double NOISE = 0.01;
    private static final double RECOVERED = 0.98;

    private final Polyad polyad;
    private final PrintStream out;

    private Recovery(Polyad polyad, PrintStream out) {
        this.polyad = polyad;
        this.out = out;
    }

    static void run(Polyad polyad, PrintStream out) {
        out.println(Figures.header(
                "Model", "Shape", "Error under 1e-6", "Median seconds", "Recovered from noise", "Median seconds"));
        Recovery recovery = new Recovery(polyad, out);
        recovery.blockTerms("10x15x28", "3x3x1,3x3x1,3x3x1", false, 0);
        recovery.blockTerms("30x30x30", "1x1x1,2x2x1,3x3x1,4x4x1", false, 0);
        recovery.blockTerms("8x8x10", "2x2x1,3x3x1,4x4x1", false, 0);
        recovery.blockTerms("20x20x20", "2x2x2,3x3x3,4x4x4", false, 0);
        recovery.blockTerms("15x15x15", "2x3x4,3x2x2,2x2x1,3x3x1", false, 0);
        recovery.blockTerms("15x15x15", "2x2x1,3x3x1", true, 0);
        recovery.blockTerms("15x15x15", "1x1x1,2x2x1,3x3x1", false, 0.3);
        recovery.symmetric("aab", "17x17x18", 17, "0,1", false);
        recovery.symmetric("aba", "10x4x10", 8, "0,2", false);
        recovery.symmetric("aaab", "8x8x8x5", 5, "0,1,2", false);
        recovery.symmetric("abab", "6x7x6x7", 8, "0,2;1,3", true);
        recovery.symmetric("aaa", "10x10x10", 8, "0,1,2", false);
        recovery.symmetric("aaaa", "6x6x6x6", 8, "0,1,2,3", true);
        recovery.symmetric("abbab", "5x4x4x5x4", 5, "0,3;1,2,4", true);
    }

    private void blockTerms(String shape, String ranks, boolean nonnegative, double missing) {
        row(
                ranks
                        + (nonnegative ? ", nonnegative" : "")
                        + (missing > 0 ? ", " + Math.round(100 * missing) + "% missing" : ""),
                random -> Problems.blockTerms(random, nonnegative ? random::uniform : random::normal, shape, ranks),
                nonnegative ? BlockTerms.ranks(ranks).nonnegative() : BlockTerms.ranks(ranks),
                missing);
    }

    private void symmetric(String pattern, String shape, int rank, String groups, boolean signed) {
        double[] weights = IntStream.range(0, rank)
                .mapToDouble(r -> signed && r % 2 == 1 ? -1 : 1)
                .toArray();
        row(
                String.join("∘", pattern.split("", pattern.length())) + ", rank " + rank
                        + (signed ? ", both signs" : ""),
                random -> CpModel.of(
                        weights,
                        Problems.symmetric(random, pattern, shape, rank)
                                .factors()
                                .toArray(Matrix[]::new)),
                Symmetric.rank(rank).set("symmetric", groups).set("symmetrize", true),
                0);
    }

    private void row(String name, Function<Planted, Model> planted, FitRequest<?> request, double missing) {
        int exact = 0;
        int recovered = 0;
        double[][] seconds = new double[2][SEEDS];
        for (int seed = 0; seed < SEEDS; seed++) {
            Planted random = Planted.seed(1000 + seed);
            Model truth = planted.apply(random);
            DenseTensor clean = random.withMissing(truth.reconstruct(), missing);
            FitResult<?> first = polyad.fit(Dataset.of(clean), request);
            DenseTensor noisy = random.withMissing(random.noisy(truth.reconstruct(), NOISE), missing);
            FitResult<?> second = polyad.fit(Dataset.of(noisy), request);
            exact += first.relativeError() < 1e-6 ? 1 : 0;
            recovered +=
                    polyad.compare(request.family(), truth, second.model()).metric("worstMatch") > RECOVERED ? 1 : 0;
            seconds[0][seed] = first.seconds();
            seconds[1][seed] = second.seconds();
        }
        out.println(Figures.row(
                "%s | %s | %d | %.3f | %d | %.3f",
                name,
                planted.apply(Planted.seed(0)).shape(),
                exact,
                Figures.median(seconds[0]),
                recovered,
                Figures.median(seconds[1])));
    }
}
