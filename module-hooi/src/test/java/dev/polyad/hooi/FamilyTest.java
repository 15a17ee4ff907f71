package dev.polyad.hooi;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.Residuals;
import dev.polyad.data.Table;
import dev.polyad.model.Tucker;
import dev.polyad.model.TuckerModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensors;
import dev.polyad.testkit.Planted;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FamilyTest {
    @Test
    void comparisonIgnoresRotationsAndSeesDifferences() {
        Planted planted = Planted.seed(1);
        TuckerModel truth = TuckerModel.of(
                planted.tensor(3, 2, 3), planted.normal(12, 3), planted.normal(10, 2), planted.normal(9, 3));
        TuckerModel fitted =
                Problems.fit(truth.reconstruct(), Tucker.ranks(3, 2, 3)).model();
        assertEquals(1, Problems.POLYAD.compare("tucker", truth, fitted).metric("match"), 1e-12);

        TuckerModel otherCore =
                TuckerModel.of(planted.tensor(3, 2, 3), truth.factors().toArray(Matrix[]::new));
        Findings findings = Problems.POLYAD.compare("tucker", truth, otherCore);
        DenseTensor a = truth.reconstruct();
        DenseTensor b = otherCore.reconstruct();
        assertEquals(1, findings.metric("subspaceMatch"), 1e-12);
        assertEquals(
                Math.abs(Tensors.inner(a, b)) / Tensors.norm(a) / Tensors.norm(b), findings.metric("match"), 1e-12);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.01, 0.3, 1})
    void theScanFindsEachModesRank(double noise) {
        DenseTensor tensor = Planted.seed(2).noisy(Problems.planted(3, "30x25x20", "4,2,3"), noise);
        Findings findings =
                Problems.POLYAD.scanRanks(Dataset.of(tensor), Tucker.ranks(1).solver("hooi"), 6);
        assertEquals(List.of("The recommended rank is 4,2,3."), findings.notes());
        assertEquals(
                "{recommendedRankOfMode0=4.0, recommendedRankOfMode1=2.0, recommendedRankOfMode2=3.0,"
                        + " largestRecommendedRank=4.0}",
                findings.metrics().toString());
    }

    @Test
    void aCancelledScanNamesTheRanksThatItRestsOn() {
        Dataset data = Dataset.of(Planted.seed(1).tensor(8, 7, 6));
        FitRequest<?> request = Tucker.ranks(1).solver("hooi").threads(1);
        AtomicInteger polls = new AtomicInteger();
        Problems.POLYAD.scanRanks(data, request.cancelWhen(() -> polls.incrementAndGet() < 0), 3);
        assertEquals(
                "The scan was cancelled, so the recommendation rests only on ranks 1,1,1 to 2,2,2 of the 5,5,5 asked for.",
                Problems.POLYAD
                        .scanRanks(data, request.cancelWhen(() -> polls.decrementAndGet() <= 1), 5)
                        .warnings()
                        .get(0));
        assertEquals(
                Map.of(),
                Problems.POLYAD
                        .scanRanks(data, request.cancelWhen(() -> true), 5)
                        .metrics());
    }

    @Test
    void tablesListTheWholeCoreLargestFirst() {
        FitResult<TuckerModel> result = Problems.fit(Problems.planted(4, "8x7x6", "3,2,2"), Tucker.ranks(3, 2, 2));
        Table core = Problems.POLYAD.describe(Problems.POLYAD.toFile(result)).tables().stream()
                .filter(table -> table.title().equals("core"))
                .findFirst()
                .orElseThrow();
        assertEquals(
                100,
                IntStream.range(0, 12)
                        .mapToDouble(core.columns().get(4)::number)
                        .sum(),
                1e-9);
        int[] first = IntStream.range(0, 3)
                .map(m -> (int) core.columns().get(m).number(0) - 1)
                .toArray();
        assertEquals(
                Arrays.stream(result.model().core().toArray())
                        .map(Math::abs)
                        .max()
                        .orElseThrow(),
                Math.abs(result.model().core().get(first)));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 1e-200})
    void residualsBySliceSkipMissingCells(double scale) {
        Planted planted = Planted.seed(5);
        DenseTensor tensor = planted.withMissing(planted.tensor(6, 5, 4), 0.2).map(value -> value * scale);
        FitResult<TuckerModel> result = Problems.fit(tensor, Tucker.ranks(1));
        List<Table> tables = Residuals.bySlice(result);
        for (int mode = 0; mode < 3; mode++) {
            double[] data = Tensors.slice(tensor, mode, 3).toArray();
            double[] fitted =
                    Tensors.slice(result.model().reconstruct(), mode, 3).toArray();
            double meanSquare = IntStream.range(0, data.length)
                    .filter(i -> !Double.isNaN(data[i]))
                    .mapToDouble(i -> Math.pow((data[i] - fitted[i]) / scale, 2))
                    .average()
                    .orElseThrow();
            assertEquals(
                    Math.sqrt(meanSquare), tables.get(mode).columns().get(1).number(3) / scale, 1e-12);
        }
    }
}
