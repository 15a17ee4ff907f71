package dev.polyad.cp;

import static dev.polyad.cp.Problems.POLYAD;
import static dev.polyad.cp.Problems.assertRefused;
import static dev.polyad.cp.Problems.says;
import static dev.polyad.cp.Problems.unitNormal;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.testkit.Planted;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The scan's advice on few cells, and the checks on samples. */
@Tag("slow")
class SampleChecksTest {
    private static final int SAMPLES = 16;

    /** Two components in every sample, and a third in a few alone. */
    private static Dataset withRareComponent(boolean replicated, int... holders) {
        Planted random = Planted.seed(1);
        Matrix scores = random.uniform(SAMPLES, 3);
        for (int i = 0; i < SAMPLES; i++) {
            for (int r = 0; r < 2 && replicated; r++) {
                scores.set(i, r, scores.get(i - i % 2, r));
            }
            scores.set(i, 2, Arrays.binarySearch(holders, i) >= 0 ? 0.5 : 0);
        }
        DenseTensor clean =
                CpModel.of(scores, random.normal(20, 3), random.normal(15, 3)).reconstruct();
        List<String> labels = IntStream.range(0, SAMPLES).mapToObj(i -> "s" + i).toList();
        return Dataset.of(random.noisy(clean, 0.002))
                .withAxes(List.of(Axis.of("sample", labels), Axis.plain(), Axis.plain()));
    }

    private static double[] column(Findings findings, String title, String name) {
        Table.Column column = findings.tables().stream()
                .filter(table -> table.title().equals(title))
                .flatMap(table -> table.columns().stream())
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow();
        return IntStream.range(0, column.size()).mapToDouble(column::number).toArray();
    }

    @ParameterizedTest
    @CsvSource({"30x3x2, 6", "25x4x2, 8", "40x8, 8"})
    void aRankThatInterpolatesTheNoiseIsNotAdvised(String shape, int maxRank) {
        Planted random = Planted.seed(1);
        int[] sizes =
                Arrays.stream(shape.split("x")).mapToInt(Integer::parseInt).toArray();
        Findings scan = POLYAD.scanRanks(
                Dataset.of(random.noisy(unitNormal(random, 2, 1, sizes).reconstruct(), 0.05)), Cp.rank(1), maxRank);
        assertEquals(2, scan.metric("recommendedRank"));
        double[] errors = column(scan, "Ranks", "relative error");
        IntStream.range(1, maxRank).forEach(r -> assertTrue(errors[r] <= errors[r - 1], Arrays.toString(errors)));
    }

    @Test
    void heldOutCellsAreBestPredictedAtThePlantedRank() {
        Planted random = Planted.seed(1);
        Findings scan =
                POLYAD.scanRanks(Dataset.of(random.noisy(random.cp(3, 10, 9, 8).reconstruct(), 0.2)), Cp.rank(1), 5);
        double[] heldOut = column(scan, "Ranks", "held-out error");
        assertEquals(heldOut[2], Arrays.stream(heldOut).min().orElseThrow());
        assertTrue(heldOut[2] > column(scan, "Ranks", "relative error")[2]);
    }

    @Test
    void theScanRepeatsWhatADiagnosisOfItsRankWarnsOf() {
        Dataset data = withRareComponent(false, 7);
        Findings diagnosis = POLYAD.diagnose(POLYAD.fit(data, Cp.rank(3)));
        assertTrue(
                says(diagnosis, "Sample s7 has a leverage of 1.00"),
                diagnosis.warnings().toString());
        Findings scan = POLYAD.scanRanks(data, Cp.rank(1), 4);
        assertEquals(3, scan.metric("recommendedRank"));
        assertTrue(says(scan, "Sample s7"));
        assertTrue(says(diagnosis, "not reproducible") && says(scan, "not reproducible"));
    }

    @Test
    void replicatesStayInOneHalf() {
        Findings halves = POLYAD.compareHalves(POLYAD.fit(withRareComponent(true, 4, 5), Cp.rank(3)));
        double[] agreement = column(halves, "Split-half agreement", "agreement");
        assertTrue(agreement[0] > 0.99 && agreement[1] > 0.99 && agreement[2] < 0.9, Arrays.toString(agreement));
        assertTrue(says(halves, "Samples s4, s5"));
    }

    @Test
    void namedGroupsStayInOneHalf() {
        Dataset data = withRareComponent(false, 0, 1, 2, 3, 4, 5, 6, 7);
        assertTrue(POLYAD.compareHalves(POLYAD.fit(data, Cp.rank(3))).metric("splitHalf") > 0.99);
        Dataset grouped = data.withGroups(IntStream.range(0, SAMPLES)
                .mapToObj(i -> i < 8 ? "river" : "well " + i)
                .toList());
        assertTrue(POLYAD.compareHalves(POLYAD.fit(grouped, Cp.rank(3))).metric("splitHalf") < 0.9);
        assertRefused("2 groups are named for 16 samples", () -> data.withGroups(List.of("a", "b")));
    }
}
