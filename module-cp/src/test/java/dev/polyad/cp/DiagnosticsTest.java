package dev.polyad.cp;

import static dev.polyad.cp.Problems.POLYAD;
import static dev.polyad.cp.Problems.fit;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.testkit.Planted;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiagnosticsTest {
    private final Planted planted = Planted.seed(1);

    private static String warnings(DenseTensor tensor, int rank) {
        return fit(tensor, Cp.rank(rank).starts(2).maxIterations(300))
                .findings()
                .warnings()
                .toString();
    }

    @Test
    void theRightRankPassesAndOneMoreFails() {
        DenseTensor tensor = planted.noisy(planted.cp(3, 16, 12, 11).reconstruct(), 0.05);
        Findings right = POLYAD.diagnose(fit(tensor, Cp.rank(3)));
        assertEquals(100, right.metric("coreConsistency"), 1);
        assertEquals(1, right.metric("splitHalf"), 0.01);
        assertEquals(9, right.metric("kruskalRankSum"));
        assertEquals(List.of(), right.warnings());
        Table.Column leverage = right.tables().get(0).columns().get(1);
        assertEquals(3, IntStream.range(0, 16).mapToDouble(leverage::number).sum(), 1e-9);
        assertTrue(POLYAD.diagnose(fit(tensor, Cp.rank(4))).metric("splitHalf") < 0.9);
    }

    @Test
    void coreConsistencyMeasuresTheOffDiagonalCore() {
        DenseTensor core = DenseTensor.wrap(Shape.of(2, 2, 2), new double[] {1, 0.5, 0, 0, 0, 0, 0, 1});
        FitRequest<CpModel> held = Cp.rank(2)
                .startFrom(CpModel.of(Matrix.identity(2), Matrix.identity(2), Matrix.identity(2)))
                .constrain(FitRequest.ALL_MODES, "fixed");
        assertEquals(100 * (1 - 0.25 / 2), POLYAD.diagnose(fit(core, held)).metric("coreConsistency"), 1e-9);
    }

    @Test
    void kruskalSeesARepeatedColumnAndAShortMode() {
        CpModel truth = planted.cp(3, 6, 2, 6);
        truth.factor(0).setColumn(1, truth.factor(0).column(0));
        Findings findings = POLYAD.diagnose(fit(truth.reconstruct(), Cp.rank(3).startFrom(truth)));
        assertEquals(1 + 2 + 3, findings.metric("kruskalRankSum"));
        assertTrue(findings.warnings().toString().contains("Kruskal"));
    }

    @Test
    void troublesAreNamedAndSoundModelsAreLeftAlone() {
        assertEquals("[]", warnings(planted.cp(3, 10, 10, 10).reconstruct(), 3));
        assertTrue(
                warnings(planted.collinearCp(2, 0.95, 8, 8, 8).reconstruct(), 2).contains("swamp"));
        assertTrue(warnings(
                        CpModel.of(planted.normal(8, 2), planted.collinear(8, 2, 0.995), planted.normal(8, 2))
                                .reconstruct(),
                        2)
                .contains("in mode 1 (cosine 0.995). This is a bottleneck"));
        // Rank 3, and the limit of rank-2 tensors.
        assertTrue(warnings(DenseTensor.wrap(Shape.of(2, 2, 2), new double[] {0, 1, 1, 0, 1, 0, 0, 0}), 2)
                .contains("diverging"));
    }

    @ParameterizedTest
    @CsvSource({"2, 0.3", "3, 0", "4, 0.05"})
    void theScanFindsThePlantedRank(int rank, double noise) {
        Dataset data =
                Dataset.of(planted.noisy(planted.nonnegativeCp(rank, 20, 17, 12).reconstruct(), noise));
        assertEquals(
                rank,
                POLYAD.scanRanks(data, Cp.rank(1).starts(2).maxIterations(150), 5)
                        .metric("recommendedRank"));
    }

    @Test
    void noiseAloneIsCalledNoise() {
        assertTrue(POLYAD.scanRanks(
                        Dataset.of(planted.tensor(12, 12, 12)), Cp.rank(1).starts(1), 2)
                .warnings()
                .get(0)
                .contains("noise"));
    }
}
