package dev.polyad.hooi;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.Rank;
import dev.polyad.data.Dataset;
import dev.polyad.model.Tucker;
import dev.polyad.model.TuckerModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.testkit.Planted;
import dev.polyad.testkit.Reference;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HardInputsTest {
    private static void assertExact(DenseTensor tensor, int... ranks) {
        for (String solver : List.of("hosvd", "st-hosvd", "auto")) {
            assertEquals(
                    0, Problems.fit(tensor, Tucker.ranks(ranks).solver(solver)).relativeError(), 1e-13, solver);
        }
    }

    @Test
    void constantAndIntegerData() {
        assertExact(DenseTensor.zeros(Shape.of(9, 8, 7)).map(zero -> 5), 3, 2, 2);
        assertExact(
                DenseTensor.wrap(
                        Shape.of(4, 5, 6),
                        IntStream.range(0, 120).asDoubleStream().toArray()),
                2);
    }

    @Test
    void zeroSlices() {
        DenseTensor tensor = Problems.planted(1, "9x8x7", "3,3,3");
        tensor.write(0, new double[112], 0, 112);
        assertExact(tensor, 3);
    }

    @ParameterizedTest
    @CsvSource({"10x1x12, 3x1x3", "1x9x8, 1x2x2", "15x40x7000, 3x4x5", "512x3x3x512, 4x3x3x4", "30x20, 4x4"})
    void awkwardShapes(String shape, String ranks) {
        assertExact(Problems.planted(2, shape, ranks), Problems.numbers(ranks));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-200, 1e-100, 1e-30, 1e30, 1e100, 1e200})
    void extremeScales(double scale) {
        DenseTensor tensor = Problems.planted(3, "90x30x20", "3,3,2").map(value -> value * scale);
        assertExact(tensor, 3, 3, 2);
        TuckerModel model = Problems.fit(tensor, Tucker.withinError(1e-8)).model();
        assertEquals(Shape.of(3, 3, 2), model.core().shape());
        assertEquals(1, Problems.POLYAD.compare("tucker", model, model).metric("match"), 1e-12);
    }

    @ParameterizedTest
    @CsvSource({"0.9, 1", "0.9, 2", "0.9, 3", "0.3, 4"})
    void missingCellsAreRecovered(double share, long seed) {
        DenseTensor complete = Problems.planted(seed, "35x30x32", "3,2,3");
        FitResult<TuckerModel> result =
                Problems.fit(Planted.seed(seed + 10).withMissing(complete, share), Tucker.ranks(3, 2, 3));
        Problems.assertNeverRises(result);
        assertTrue(result.converged());
        assertEquals(0, Reference.relativeError(complete, result.model()), 1e-9);
    }

    @Test
    void aMissingCornerOfPositiveDataIsRecovered() {
        DenseTensor complete = Planted.seed(4).nonnegativeCp(3, 8, 30, 25).reconstruct();
        DenseTensor tensor = complete.copy();
        for (long cell = 0; cell < tensor.shape().cells(); cell++) {
            int[] index = tensor.shape().index(cell);
            tensor.setFlat(cell, index[1] + 8 < index[2] ? Double.NaN : tensor.getFlat(cell));
        }
        assertEquals(
                0,
                Reference.relativeError(
                        complete, Problems.fit(tensor, Tucker.ranks(3)).model()),
                1e-6);
    }

    @Test
    void aWhollyMissingSliceIsNamed() {
        DenseTensor tensor = Problems.planted(5, "9x8x7", "2,2,2");
        for (int cell = 56; cell < 112; cell++) {
            tensor.setFlat(cell, Double.NaN);
        }
        FitResult<TuckerModel> result = Problems.fit(tensor, Tucker.ranks(2));
        assertEquals(0, result.relativeError(), 1e-10);
        assertTrue(result.findings().warnings().get(0).startsWith("Slice 1 of mode 0"));
    }

    @Test
    void weightsSilenceAnOutlier() {
        DenseTensor clean = Problems.planted(6, "9x8x7", "2,2,2");
        DenseTensor spoilt = clean.copy();
        spoilt.setFlat(17, 100);
        DenseTensor weights = Planted.seed(6).tensor(9, 8, 7).map(value -> 1 + value * value);
        weights.setFlat(17, 1e-12);
        TuckerModel model = Problems.POLYAD
                .fit(Dataset.of(spoilt).withWeights(weights), Tucker.ranks(2))
                .model();
        assertEquals(0, Reference.relativeError(clean, model), 1e-8);
    }

    @Test
    void theSameSeedGivesTheSameBits() {
        DenseTensor tensor = Planted.seed(7).tensor(120, 40, 60);
        FitRequest<TuckerModel> request = Tucker.ranks(5, 4, 6).seed(3).maxIterations(5);
        assertArrayEquals(
                Problems.fit(tensor, request).model().core().toArray(),
                Problems.fit(tensor, request).model().core().toArray());
    }

    @Test
    void impossibleRequestsAreRefusedByName() {
        DenseTensor tensor = Planted.seed(8).tensor(6, 5, 4);
        Map.of(
                        "rank 6 of mode 1 is above that mode's size, 5", Tucker.ranks(2, 6, 2),
                        "one for each of their 3 modes", Tucker.ranks(2, 2),
                        "a rank is needed", Tucker.ranks(2).rank(Rank.unspecified()),
                        "need a rank", Tucker.withinError(0.1).starts(2),
                        "'nonnegative'; these do: auto",
                                Tucker.ranks(2).solver("hooi").nonnegative())
                .forEach((cause, request) -> {
                    String message = assertThrows(InvalidInputException.class, () -> Problems.fit(tensor, request))
                            .getMessage();
                    assertTrue(message.contains(cause), message);
                });
    }
}
