package dev.polyad.cp;

import static dev.polyad.cp.Problems.fit;
import static dev.polyad.cp.Problems.matrix;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.polyad.FitResult;
import dev.polyad.StopReason;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PublishedValuesTest {
    private static final String PAPERS_RALS = "rals:lambda=1,decay=0.85";

    private static int sweepsToTarget(CpModel truth, CpModel start, String solver) {
        DenseTensor tensor = truth.reconstruct();
        FitResult<CpModel> result = fit(
                tensor,
                Cp.rank(2)
                        .solver(solver)
                        .startFrom(start)
                        .tolerance(0)
                        .maxIterations(40_000)
                        .targetError(Math.sqrt(1e-5) / Tensors.norm(tensor)));
        assertEquals(StopReason.TARGET_ERROR, result.stopReason());
        return result.iterations();
    }

    @Test
    void liExampleOneTakesFiftyFiveSweeps() {
        Matrix a = matrix(2, 1, 2, 2, 1, 3, 2);
        Matrix b = matrix(2, 2, 1, -1, 3, 1, -1);
        Matrix c = matrix(2, 3, 1, 1, 2, 2, 2);
        CpModel swapped = CpModel.of(a, b.selectColumns(1, 0), c);
        assertEquals(55, sweepsToTarget(CpModel.of(a, b, c), swapped, "als"));
        assertEquals(55, sweepsToTarget(CpModel.of(a, b, c), swapped, PAPERS_RALS));
    }

    @Test
    void liExampleTwoSwampsAlsButNotRals() {
        CpModel truth =
                CpModel.of(matrix(3, 1, 2, 3, 2, 1, 2), matrix(3, 2, 1, 1, -1, 3, 1), matrix(3, 3, 1, 2, 1, 2, -1));
        CpModel start = CpModel.of(
                matrix(2, 0.1679, 0.7127, 0.9787, 0.5005),
                matrix(2, 0.4711, 0.6820, 0.0596, 0.0424),
                matrix(2, 0.0714, 0.0967, 0.5216, 0.8181));
        assertEquals(53, sweepsToTarget(truth, start, PAPERS_RALS));
        assertEquals(27_321, sweepsToTarget(truth, start, "als"), 1);
    }

    @ParameterizedTest
    @ValueSource(doubles = {-0.34, -0.29})
    void autoSolvesComonsNearlyDegenerateCasesFromEverySeed(double h) {
        DenseTensor tensor = DenseTensor.wrap(Shape.of(2, 2, 2), new double[] {0, 30, 1, 0, 1, 0, 0.26, h});
        for (int seed = 0; seed < 20; seed++) {
            assertEquals(0, fit(tensor, Cp.rank(2).seed(seed)).relativeError(), 1e-6, "seed " + seed);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {60, 90, 120})
    void autoSolvesNavascasSwampFromEverySeed(int fraction) {
        for (int seed = 0; seed < 20; seed++) {
            assertEquals(
                    0,
                    fit(Problems.navasca(Math.PI / fraction), Cp.rank(3).seed(seed))
                            .relativeError(),
                    1e-6,
                    "seed " + seed);
        }
    }
}
