package dev.polyad.cp;

import static dev.polyad.cp.Problems.POLYAD;
import static dev.polyad.cp.Problems.fit;
import static dev.polyad.cp.Problems.says;
import static dev.polyad.cp.Problems.without;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitResult;
import dev.polyad.data.Findings;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.spi.ModelFamily;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.testkit.Planted;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What the data leave open is said, and nothing else is. */
class GapWarningsTest {
    private static DenseTensor planted(int rank) {
        return Planted.seed(1).cp(rank, 12, 12, 8).reconstruct();
    }

    private static void assertOpen(FitResult<CpModel> result, String words) {
        assertTrue(says(result.findings(), words), result.findings().warnings().toString());
        assertEquals(1, result.findings().metric(ModelFamily.OPEN_IN_GAPS));
        assertFalse(POLYAD.diagnose(result).notes().toString().contains("is unique"));
    }

    @Test
    void aSliceWithTooFewCellsIsNamed() {
        assertOpen(
                fit(without(planted(4), index -> index[0] == 0 && !(index[1] == index[2] && index[1] < 2)), Cp.rank(4)),
                "Slice 0 of mode 0");
    }

    @Test
    void blocksThatShareNoSliceAreNamed() {
        assertOpen(fit(without(planted(2), index -> index[0] < 6 != index[1] < 6), Cp.rank(2)), "leave the model open");
    }

    @Test
    void aComponentThatLiesInTheGapsIsNamed() {
        CpModel truth = Planted.seed(1).cp(2, 12, 12, 8);
        Matrix[] factors = truth.factors().stream().map(Matrix::copy).toArray(Matrix[]::new);
        factors[0].set(0, 0, 300);
        factors[1].set(0, 0, 300);
        CpModel spiked = CpModel.of(factors);
        assertOpen(
                fit(
                        without(spiked.reconstruct(), index -> index[0] == 0 && index[1] == 0),
                        Cp.rank(2).startFrom(spiked)),
                "Component 1 lies almost wholly in the gaps");
    }

    @Test
    void scatteredGapsLeaveNothingOpen() {
        FitResult<CpModel> result = fit(Planted.seed(2).withMissing(planted(3), 0.5), Cp.rank(3));
        assertEquals(List.of(), result.findings().warnings());
        assertTrue(POLYAD.diagnose(result).notes().toString().contains("is unique"));
    }

    @Test
    void anExactBoundedFitIsNotCalledDiverging() {
        DenseTensor multiplication = DenseTensor.zeros(Shape.of(4, 4, 4));
        for (int n = 0; n < 8; n++) {
            multiplication.set(new int[] {n / 2, n % 4, n / 4 * 2 + n % 2}, 1);
        }
        FitResult<CpModel> strassen = fit(multiplication, Cp.rank(7));
        assertEquals(0, strassen.relativeError(), 1e-9);
        assertFalse(says(strassen.findings(), "diverging"));

        Findings matrix = fit(Planted.seed(1).tensor(12, 9), Cp.rank(3)).findings();
        assertTrue(says(matrix, "not unique"));
        assertFalse(says(matrix, "diverging"));
    }
}
