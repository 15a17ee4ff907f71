package dev.polyad.cp;

import static dev.polyad.cp.Problems.POLYAD;
import static dev.polyad.cp.Problems.fit;
import static dev.polyad.cp.Problems.says;
import static dev.polyad.cp.Problems.unitNormal;
import static dev.polyad.cp.Problems.without;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.data.Dataset;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.spi.Search;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.testkit.Planted;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Problems on which a few random starts go wrong. */
class SearchTest {
    @ParameterizedTest
    @ValueSource(doubles = {1e-4, 1e-6})
    void weakComponentsAreFound(double weakest) {
        for (int seed = 0; seed < 5; seed++) {
            FitResult<CpModel> result = fit(
                    unitNormal(Planted.seed(seed), 5, weakest, 20, 20, 20).reconstruct(),
                    Cp.rank(5).seed(seed));
            assertEquals(0, result.relativeError(), 1e-13, "seed " + seed);
            assertEquals(List.of(), result.findings().warnings());
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void withFewCellsTheFitIsAsGoodAsFromTheTruth(long seed) {
        Planted random = Planted.seed(seed);
        CpModel truth = unitNormal(random, 3, 1, 20, 20, 20);
        DenseTensor tensor = random.withMissing(random.noisy(truth.reconstruct(), 0.1), 0.92);
        double reference =
                fit(tensor, Cp.rank(3).solver("als").startFrom(truth)).relativeError();
        assertTrue(fit(tensor, Cp.rank(3).seed(seed)).relativeError() <= reference * 1.0001);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void mixturesOfVeryUnequalSourcesAreExact(long seed) {
        Planted random = Planted.seed(seed);
        Matrix shares = random.uniform(3, 15);
        shares.scaleColumns(IntStream.range(0, 15)
                .mapToDouble(i -> 1 / Arrays.stream(shares.column(i)).sum())
                .toArray());
        CpModel rest = unitNormal(random, 3, 1, 12, 10);
        CpModel truth = CpModel.of(new double[] {1, 10, 100}, shares.transpose(), rest.factor(0), rest.factor(1));
        assertEquals(
                0,
                fit(truth.reconstruct(), Cp.rank(3).constrain(0, "simplex:over=rows"))
                        .relativeError(),
                1e-9);
    }

    @Test
    void aFitThatFewStartsAgreeOnIsNotConfirmed() {
        long warned = IntStream.range(0, 5)
                .mapToObj(seed ->
                        fit(Planted.seed(seed).tensor(15, 15, 15), Cp.rank(2).starts(6)))
                .filter(result -> says(result.findings(), "was not confirmed")
                        && result.findings().metric(Search.CONFIRMED) == 0
                        && result.starts().size() == 6)
                .count();
        assertEquals(5, warned);
    }

    @Test
    void aPlainFitIsConfirmedByFewStarts() {
        Planted random = Planted.seed(1);
        FitResult<CpModel> result = fit(random.noisy(random.cp(2, 15, 15, 15).reconstruct(), 0.1), Cp.rank(2));
        assertEquals(1, result.findings().metric(Search.CONFIRMED));
        assertEquals(List.of(), result.findings().warnings());
        assertTrue(result.starts().size() <= 4);
    }

    @Test
    void theResultDoesNotDependOnHowManyStartsRunAtOnce() {
        DenseTensor noise = Planted.seed(1).tensor(8, 7, 6);
        FitResult<CpModel> alone = fit(noise, Cp.rank(2).threads(1));
        FitResult<CpModel> together = fit(noise, Cp.rank(2).threads(3));
        assertEquals(alone.starts().size(), together.starts().size());
        assertEquals(alone.relativeError(), together.relativeError(), 1e-9);
    }

    @Test
    void startsAreRankedByTheirOwnLoss() {
        DenseTensor counts =
                Planted.seed(1).nonnegativeCp(8, 9, 8, 7).reconstruct().map(mean -> Math.floor(3 * mean * mean));
        FitRequest<CpModel> request = Cp.rank(4).solver("mu:loss=kl").maxIterations(25);
        FitResult<CpModel> best = fit(counts, request.starts(12));
        double least = best.starts().stream()
                .mapToDouble(start -> divergence(
                        counts, fit(counts, request.seed(start.seed())).model()))
                .min()
                .orElseThrow();
        assertEquals(least, divergence(counts, best.model()), 1e-9 * least);
    }

    private static double divergence(DenseTensor counts, CpModel model) {
        double[] x = counts.toArray();
        double[] m = model.reconstruct().toArray();
        return IntStream.range(0, x.length)
                .mapToDouble(i -> m[i] - x[i] + (x[i] == 0 ? 0 : x[i] * Math.log(x[i] / m[i])))
                .sum();
    }

    @Test
    void levenbergMarquardtConvergesAsFastWithGapsOrWeights() {
        Planted random = Planted.seed(1);
        CpModel truth = random.collinearCp(3, 0.8, 12, 11, 10);
        Dataset complete = Dataset.of(truth.reconstruct());
        FitRequest<CpModel> request = Cp.rank(3)
                .solver("lm")
                .targetError(1e-11)
                .startFrom(POLYAD.fit(complete, Cp.rank(3).solver("lm").targetError(0.01))
                        .model());
        int plain = POLYAD.fit(complete, request).iterations();
        for (Dataset data : List.of(
                Dataset.of(random.withMissing(truth.reconstruct(), 0.5)),
                Dataset.of(without(truth.reconstruct(), index -> index[1] > index[2] + 2)),
                complete.withWeights(random.tensor(12, 11, 10).map(Math::exp)))) {
            FitResult<CpModel> result = POLYAD.fit(data, request);
            assertEquals(0, result.relativeError(), 1e-10);
            assertTrue(result.iterations() <= 2 * plain, result.iterations() + " against " + plain);
        }
    }
}
