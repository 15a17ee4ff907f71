package dev.polyad.cp;

import static dev.polyad.cp.Problems.assertRefused;
import static dev.polyad.cp.Problems.fit;
import static dev.polyad.cp.Problems.match;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.StopReason;
import dev.polyad.data.Dataset;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.testkit.Planted;
import dev.polyad.testkit.Reference;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SolversTest {
    private final Planted planted = Planted.seed(1);
    private final CpModel truth = sparseNonnegative();
    private final DenseTensor clean = truth.reconstruct();

    /** Well-separated columns, which even first-order methods find soon. */
    private CpModel sparseNonnegative() {
        Matrix[] factors = planted.nonnegativeCp(2, 6, 7, 5, 4).factorsWithWeightsIn(0);
        for (Matrix factor : factors) {
            Arrays.setAll(factor.data(), i -> 0.1 + ((i + i / 2) % 2) * (0.5 + factor.data()[i]));
        }
        return CpModel.of(factors);
    }

    private void assertReaches(DenseTensor tensor, FitRequest<CpModel> request) {
        FitResult<CpModel> result = fit(tensor, request.targetError(1e-4).starts(3));
        assertEquals(
                StopReason.TARGET_ERROR, result.stopReason(), request.solver() + " " + request.step() + " " + result);
        assertEquals(0, Reference.relativeError(clean, result.model()), 3e-4);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "auto",
                "als",
                "rals",
                "rals:decay=0.5,0.6,0.7,0.8",
                "ridge-als:lambda=1e-6",
                "als-lm",
                "jacobi-als",
                "gradient",
                "lm",
                "squared",
                "squared:method=cg-fr,restart=20",
                "squared:method=gradient",
                "squared:method=bfgs",
                "squared:method=dfp",
                "squared:method=bfgs,memory=4",
                "squared:method=dfp,memory=9"
            })
    void everyDirectionWorksWithEveryStepSizeAndWithGaps(String solver) {
        FitRequest<CpModel> request = Cp.rank(2).solver(solver);
        assertReaches(clean, request);
        assertReaches(planted.withMissing(clean, 0.3), request);
        for (String step :
                List.of("fixed:size=0.5", "backtracking", "els", "els:every=3", "backtracking-els:every=4")) {
            assertReaches(clean, request.step(step));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "als", "rals", "jacobi-als", "lm", "squared", "mu", "mu:loss=kl"})
    void nonnegativeSolversStayNonnegativeOnNoisyData(String solver) {
        DenseTensor noisy = planted.noisy(clean, 0.05).map(x -> Math.max(0, x));
        CpModel model =
                fit(noisy, Cp.rank(2).solver(solver).nonnegative().starts(3)).model();
        assertTrue(model.factors().stream()
                .flatMapToDouble(f -> Arrays.stream(f.data()))
                .allMatch(x -> x >= 0));
        assertEquals(1, match(truth, model), 0.005);
    }

    @Test
    void everyNonnegativeMethodFindsTheSameOptimumWhereTheBoundsBind() {
        DenseTensor signed = planted.noisy(clean, 0.8);
        double best = fit(signed, Cp.rank(2).nonnegative()).relativeError();
        assertTrue(best > fit(signed, Cp.rank(2)).relativeError() + 1e-5);
        for (String method : List.of("exact", "hals", "nesterov")) {
            assertEquals(
                    best,
                    fit(
                                    signed,
                                    Cp.rank(2)
                                            .solver("als")
                                            .constrain(FitRequest.ALL_MODES, "nonnegative:method=" + method)
                                            .starts(3))
                            .relativeError(),
                    1e-7);
        }
        assertEquals(
                best,
                fit(signed, Cp.rank(2).solver("lm").nonnegative().starts(3)).relativeError(),
                1e-7);
    }

    @Test
    void kullbackLeiblerAtRankOneIsTheProductOfTheMargins() {
        Matrix counts = Problems.matrix(3, 5, 0, 2, 1, 7, 3);
        DenseTensor fitted =
                fit(counts.asTensor(), Cp.rank(1).solver("mu:loss=kl")).model().reconstruct();
        assertArrayEquals(
                Arrays.stream(new double[] {42, 49, 35, 66, 77, 55})
                        .map(x -> x / 18)
                        .toArray(),
                fitted.toArray(),
                1e-10);
    }

    @Test
    void ralsStopsByDiscrepancyAndCanChooseItsOwnDamping() {
        FitResult<CpModel> early = fit(planted.noisy(clean, 0.05), Cp.rank(2).solver("rals:noise=0.05,tau=1.2"));
        assertEquals(StopReason.DISCREPANCY, early.stopReason());
        assertTrue(early.relativeError() <= 0.06
                && early.history().get(early.iterations() - 2).relativeError() > 0.06);
        FitResult<CpModel> chosen =
                fit(clean, Cp.rank(2).solver("rals:rule=lcurve").starts(3));
        assertEquals(0, chosen.relativeError(), 1e-8);
        assertTrue(chosen.findings().notes().get(0).contains("decays"));
        assertRefused("one for each of the 4 modes", () -> fit(clean, Cp.rank(2).solver("rals:decay=0.5,0.6")));
    }

    @Test
    void ridgeShrinksAMatrixSingularValueByLambda() {
        DenseTensor matrix = Problems.matrix(2, 5, 0, 0, 1).asTensor();
        assertEquals(
                4.5,
                fit(matrix, Cp.rank(1).solver("ridge-als:lambda=0.5")).model().weights()[0],
                1e-5);
    }

    @Test
    void weightsDiscountCorruptCells() {
        DenseTensor weights = clean.map(x -> 1);
        DenseTensor corrupt = clean.copy();
        for (int cell = 0; cell < 840; cell += 11) {
            corrupt.setFlat(cell, 50);
            weights.setFlat(cell, 1e-12);
        }
        FitResult<CpModel> result = Problems.POLYAD.fit(Dataset.of(corrupt).withWeights(weights), Cp.rank(2));
        assertEquals(0, Reference.relativeError(clean, result.model()), 1e-6);
        assertEquals(Reference.relativeError(corrupt, result.model()), result.relativeError(), 1e-12);
        Dataset uncertain = Dataset.of(corrupt).withUncertainty(Dataset.of(weights.map(w -> 1 / Math.sqrt(w))));
        assertEquals(
                result.findings().metric("weightedRelativeError"),
                Problems.POLYAD.fit(uncertain, Cp.rank(2)).findings().metric("weightedRelativeError"),
                1e-10);
    }

    @Test
    void aSparseTensorFarTooLargeToHoldDensely() {
        int[][] indices = new int[3][16];
        double[] values = new double[16];
        for (int e = 0; e < 16; e++) {
            for (int mode = 0; mode < 3; mode++) {
                indices[mode][e] = (e / 8) * 15_000 + (e >> mode & 1);
            }
            values[e] = (1 + e / 8) * (1 + (e & 1));
        }
        FitResult<CpModel> result = fit(SparseTensor.of(Shape.of(20_000, 20_000, 20_000), indices, values), Cp.rank(2));
        assertEquals(0, result.relativeError(), 1e-9);
        assertArrayEquals(
                new double[] {2 * Math.sqrt(20), Math.sqrt(20)}, result.model().weights(), 1e-7);
    }

    @Test
    void theSvdStartSpansTheLeadingSubspaces() {
        CpModel single = planted.cp(1, 30, 4, 25);
        FitRequest<CpModel> unmoved =
                Cp.rank(1).solver("gradient").step("fixed:size=1e-9").maxIterations(1);
        assertEquals(
                1,
                match(
                        single,
                        fit(single.reconstruct(), unmoved.initializer("svd")).model()),
                1e-9);
        assertEquals(
                0,
                fit(
                                planted.cp(4, 9, 3, 8).reconstruct(),
                                Cp.rank(4).initializer("svd").starts(3))
                        .relativeError(),
                1e-7);
    }

    @Test
    void modelsComeBackInCanonicalForm() {
        CpModel model = fit(planted.cp(3, 6, 7, 8).reconstruct(), Cp.rank(3)).model();
        assertTrue(model.weights()[0] >= model.weights()[1]
                && model.weights()[1] >= model.weights()[2]
                && model.weights()[2] > 0);
        CpModel again = fit(model.reconstruct(), Cp.rank(3).seed(5)).model();
        for (int mode = 0; mode < 3; mode++) {
            assertArrayEquals(new double[] {1, 1, 1}, model.factor(mode).columnNorms(), 1e-12);
            assertArrayEquals(model.factor(mode).data(), again.factor(mode).data(), 1e-8);
        }
    }

    @Test
    void aStepThatDivergesIsReported() {
        assertRefused("diverges", () -> fit(clean, Cp.rank(2).solver("gradient").step("fixed:size=1000")));
    }
}
