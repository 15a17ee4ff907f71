package dev.polyad.sopd;

import static dev.polyad.sopd.Problems.assertSameTensor;
import static dev.polyad.sopd.Problems.fit;
import static dev.polyad.sopd.Problems.planted;
import static dev.polyad.sopd.Problems.refusal;
import static dev.polyad.sopd.Problems.worstMatch;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Progress;
import dev.polyad.model.CpModel;
import dev.polyad.model.Symmetric;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import dev.polyad.testkit.Planted;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SolversTest {
    /** With one term, a coordinate's polynomial is the cost of the whole model, which a search can minimise. */
    @ParameterizedTest
    @ValueSource(strings = {"aab", "aaab", "baaaa"})
    void pcwAlsMovesEachCoordinateToItsGlobalMinimum(String pattern) {
        DenseTensor data = planted(1, pattern, 3, 0, 3, 2).reconstruct();
        CpModel start = planted(2, pattern, 1, 0, 3, 2);
        CpModel swept = fit(
                        data,
                        Symmetric.rank(1).solver("pcw-als").startFrom(start).maxIterations(1))
                .model();
        int shared = pattern.indexOf('a');
        double[] x = start.factor(shared).data();
        for (int i = 0; i < x.length; i++) {
            double best = 0;
            double lowest = Double.POSITIVE_INFINITY;
            for (double width = 10; width > 1e-6; width /= 50) {
                double centre = best;
                for (int k = -200; k <= 200; k++) {
                    x[i] = centre + width * k / 200;
                    DenseTensor model = start.reconstruct();
                    double cost = Tensors.inner(model, model) - 2 * Tensors.inner(model, data);
                    best = cost < lowest ? x[i] : best;
                    lowest = Math.min(cost, lowest);
                }
            }
            x[i] = best;
        }
        assertEquals(
                start.factor(shared).columnNorms()[0],
                Math.abs(start.factor(shared).dot(swept.factor(shared))),
                1e-8);
    }

    @ParameterizedTest
    @CsvSource({
        "pcw-als, aab",
        "pcw-als, aaab",
        "pcw-als, abab",
        "pcw-als, abca",
        "als4, aaa",
        "als4, aaaa",
        "als5, aaa",
        "als5, aaaa"
    })
    void thePublishedMethodsSolveMostRandomStarts(String solver, String pattern) {
        int solved = 0;
        for (int seed = 0; seed < 10; seed++) {
            DenseTensor data = planted(seed, pattern, 2, 0, 6, 5, 4).reconstruct();
            FitResult<CpModel> result =
                    fit(data, Symmetric.rank(2).solver(solver).seed(seed).maxIterations(300));
            double least = result.history().stream()
                    .mapToDouble(Progress::relativeError)
                    .min()
                    .orElseThrow();
            assertEquals(least, result.relativeError(), 1e-9);
            solved += result.relativeError() < 1e-8 ? 1 : 0;
        }
        assertTrue(solved >= 5, solved + " of 10");
    }

    @ParameterizedTest
    @CsvSource({"als4, true", "als5, false"})
    void comonsRecurrencesHold(String solver, boolean soft) {
        CpModel truth = planted(3, "aaa", 2, 0, 6);
        Matrix first = Matrix.of(Planted.seed(4).noisy(truth.factor(0).asTensor(), 0.2));
        Matrix second = leastSquares(truth.reconstruct(), first, first);
        Matrix third = leastSquares(truth.reconstruct(), second, soft ? first : second);
        FitRequest<CpModel> request = Symmetric.rank(2).solver(solver).startFrom(CpModel.of(first, first, first));
        assertEquals(
                1,
                worstMatch(
                        CpModel.of(third, third, third),
                        fit(truth.reconstruct(), request.maxIterations(2)).model()),
                1e-12);
    }

    private static Matrix leastSquares(DenseTensor data, Matrix b, Matrix c) {
        Matrix product = Matrices.khatriRao(c, b);
        return Factorizations.solve(Products.gram(product), Matrices.multiply(Tensors.unfold(data, 0), product));
    }

    @Test
    void levenbergMarquardtConvergesInAFewStepsNearTheSolution() {
        CpModel truth = planted(5, "abab", 4, 2, 5, 6);
        Planted noise = Planted.seed(6);
        CpModel near = CpModel.of(
                truth.weights(),
                truth.factors().stream()
                        .map(factor -> Matrix.of(noise.noisy(factor.asTensor(), 0.05)))
                        .toArray(Matrix[]::new));
        FitResult<CpModel> result = fit(
                truth.reconstruct(),
                Symmetric.rank(4).solver("lm:warmup=0").startFrom(near).maxIterations(12));
        assertSameTensor(truth, result.model(), 1e-10);
        assertTrue(result.findings().notes().toString().contains("their mean was used"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "lm", "pcw-als", "als4", "als5"})
    void dataOfLowerRankGiveAFiniteModel(String solver) {
        DenseTensor constant = DenseTensor.zeros(Shape.of(4, 4, 5)).map(zero -> 2);
        assertEquals(
                0,
                fit(constant, Symmetric.rank(3).solver(solver)).relativeError(),
                solver.equals("pcw-als") ? 0.1 : 1e-6);
    }

    @Test
    void pcwAlsRefusesWhatItCannotSolve() {
        FitRequest<CpModel> request = Symmetric.rank(4).solver("pcw-als");
        assertTrue(
                refusal(planted(1, "aab", 4, 0, 6, 3).reconstruct(), request).contains("room for 3 independent terms"));
        assertTrue(refusal(planted(1, "aaa", 4, 0, 6).reconstruct(), request).contains("needs a mode outside"));
    }
}
