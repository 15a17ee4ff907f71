package dev.polyad.benchmarks.search;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.model.Tucker;
import dev.polyad.model.TuckerModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.testkit.Planted;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Problems on which a plain search from random starts goes wrong, or plain advice misleads. */
final class Pitfalls {
    private Pitfalls() {}

    static List<Kind> all() {
        return List.of(
                Kind.exact(
                        "Weights down to 1e-4, 20³",
                        random -> Kind.unitNormal(random, 5, 1e-4, 20, 20, 20).reconstruct(),
                        Cp.rank(5)),
                Kind.exact(
                        "Weights down to 1e-6, 20³",
                        random -> Kind.unitNormal(random, 5, 1e-6, 20, 20, 20).reconstruct(),
                        Cp.rank(5)),
                Kind.planted(
                        "95% missing, 50x40x30",
                        random -> Kind.unitNormal(random, 5, 1, 50, 40, 30), Kind.spoilt(0.1, 0.95), Cp.rank(5)),
                Kind.planted(
                        "92% missing, 20³",
                        random -> Kind.unitNormal(random, 3, 1, 20, 20, 20), Kind.spoilt(0.1, 0.92), Cp.rank(3)),
                advice(6, 30, 3, 2),
                advice(8, 25, 4, 2),
                advice(8, 40, 8),
                warning(
                        "Two cells seen in a slice",
                        4,
                        index -> index[0] == 0 && !(index[1] == index[2] && index[1] < 2),
                        "Slice 0 of mode 0"),
                warning(
                        "Two blocks with no row or column in common",
                        2,
                        index -> index[0] < 6 != index[1] < 6,
                        "leave the model open"),
                new Kind("Tucker advice, by a mask and by weights", Pitfalls::maskAndWeights),
                new Kind("2x2 matrix multiplication, rank 7", (polyad, seed) -> {
                    FitResult<?> fit =
                            polyad.fit(Dataset.of(multiplication()), Cp.rank(7).seed(seed));
                    return Trial.of(fit, fit.relativeError() <= Trial.NO_ERROR && !says(fit.findings(), "diverging"));
                }),
                new Kind("A matrix at rank 3", (polyad, seed) -> {
                    FitResult<?> fit = polyad.fit(
                            Dataset.of(Planted.seed(seed).tensor(12, 9)),
                            Cp.rank(3).seed(seed));
                    return Trial.of(fit, says(fit.findings(), "not unique") && !says(fit.findings(), "diverging"));
                }),
                Kind.exact(
                        "Rows on the simplex, weights 1, 10, 100",
                        Pitfalls::mixtures,
                        Cp.rank(3).constrain(0, "simplex:over=rows")));
    }

    private static boolean says(Findings findings, String words) {
        return findings.warnings().stream().anyMatch(warning -> warning.contains(words));
    }

    private static Kind advice(int maxRank, int... sizes) {
        return new Kind("Advice on " + Shape.of(sizes) + " of rank 2, up to " + maxRank, (polyad, seed) -> {
            Planted random = Planted.seed(seed);
            Dataset data =
                    Dataset.of(random.noisy(Kind.unitNormal(random, 2, 1, sizes).reconstruct(), 0.05));
            return Trial.timed(
                    () -> polyad.scanRanks(data, Cp.rank(1).seed(seed), maxRank).metric("recommendedRank") == 2);
        });
    }

    private static Kind warning(String name, int rank, Predicate<int[]> missing, String words) {
        return new Kind(name, (polyad, seed) -> {
            Dataset data = Dataset.of(
                    Kind.without(Planted.seed(seed).cp(rank, 12, 12, 8).reconstruct(), missing));
            return Trial.timed(() -> {
                FitResult<?> fit = polyad.fit(data, Cp.rank(rank).seed(seed));
                return says(fit.findings(), words)
                        && polyad.diagnose(fit).notes().stream().noneMatch(note -> note.contains("is unique"));
            });
        });
    }

    private static Trial maskAndWeights(Polyad polyad, long seed) {
        Planted random = Planted.seed(seed);
        DenseTensor values = random.noisy(
                TuckerModel.of(random.tensor(2, 2, 2), random.normal(16, 2), random.normal(15, 2), random.normal(14, 2))
                        .reconstruct(),
                0.05);
        DenseTensor masked = random.withMissing(values, 0.84);
        Dataset weighted = Dataset.of(values).withWeights(masked.map(value -> Double.isNaN(value) ? 0 : 1));
        FitRequest<?> request = Tucker.ranks(1).seed(seed);
        return Trial.timed(() -> polyad.scanRanks(Dataset.of(masked), request, 3)
                .metrics()
                .equals(polyad.scanRanks(weighted, request, 3).metrics()));
    }

    private static DenseTensor multiplication() {
        DenseTensor tensor = DenseTensor.zeros(Shape.of(4, 4, 4));
        for (int n = 0; n < 8; n++) {
            tensor.set(new int[] {n / 2, n % 4, n / 4 * 2 + n % 2}, 1);
        }
        return tensor;
    }

    private static DenseTensor mixtures(Planted random) {
        Matrix shares = random.uniform(3, 15);
        shares.scaleColumns(IntStream.range(0, 15)
                .mapToDouble(i -> 1 / Arrays.stream(shares.column(i)).sum())
                .toArray());
        CpModel rest = Kind.unitNormal(random, 3, 1, 12, 10);
        return CpModel.of(new double[] {1, 10, 100}, shares.transpose(), rest.factor(0), rest.factor(1))
                .reconstruct();
    }
}
