package dev.polyad.complex;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.Rank;
import dev.polyad.data.Dataset;
import dev.polyad.data.ModelFile;
import dev.polyad.data.Table;
import dev.polyad.model.ComplexModel;
import dev.polyad.model.Cp;
import dev.polyad.tensor.ComplexTensor;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.testkit.Planted;
import dev.polyad.testkit.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ComplexFitsTest {
    private static final Polyad POLYAD = Polyad.load();

    private static FitRequest<ComplexModel> request(String family, String rank) {
        return FitRequest.of(family, Rank.parse(rank), ComplexModel.class);
    }

    private static ComplexTensor withGaps(Planted planted, ComplexTensor complete, double share) {
        return ComplexTensor.of(
                complete.map((real, imaginary) -> real),
                planted.withMissing(complete.map((real, imaginary) -> imaginary), share));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            cp     | 3           | 1x1x1,1x1x1,1x1x1 | 9x8x7   | 0
            cp     | 3           | 1x1x1,1x1x1,1x1x1 | 9x8x7   | 0.4
            cp     | 2           | 1x1x1x1,1x1x1x1   | 5x4x4x3 | 0.2
            tucker | 3,2,4       | 3x2x4             | 9x8x7   | 0
            tucker | 3,2,3       | 3x2x3             | 12x11x9 | 0.3
            tucker | 2           | 2x2               | 9x8     | 0
            btd    | 2x2x1,3x3x1 | 2x2x1,3x3x1       | 9x8x7   | 0
            btd    | 2x2x2,1x2x2 | 2x2x2,1x2x2       | 9x8x7   | 0.2
            """)
    void plantedModelsAreRecoveredSavedAndScored(String family, String rank, String cores, String shape, double gaps) {
        Planted planted = Planted.seed(1);
        ComplexTensor truth = planted.complexTerms(
                Rank.parse(cores).terms(), Shape.parse(shape).sizes());
        Dataset data = Dataset.of(withGaps(planted, truth, gaps));
        FitResult<ComplexModel> fit = POLYAD.fit(data, request(family, rank));
        assertEquals(0, Reference.relativeError(truth.parts(), fit.model().parts()), 1e-8);
        assertEquals(List.of(), fit.findings().warnings());
        assertEquals(truth.shape(), fit.data().shape());

        ModelFile file = POLYAD.toFile(fit);
        assertEquals(List.of(family, 2), List.of(file.family(), file.formatVersion()));
        assertEquals(1, POLYAD.compare(family, fit.model(), POLYAD.model(file)).metric("worstMatch"), 1e-12);
        assertArrayEquals(
                truth.parts().toArray(),
                ((ComplexTensor) POLYAD.reconstruct(file).tensor()).parts().toArray(),
                1e-6);
        int[] last = Arrays.stream(truth.parts().shape().sizes())
                .map(size -> size - 1)
                .toArray();
        assertEquals(truth.parts().get(last), fit.model().parts().valueAt(last), 1e-6);

        Dataset some = Dataset.of(truth).select(0, 3, 1);
        ComplexModel scored = POLYAD.model(POLYAD.project(file, some), ComplexModel.class);
        assertEquals(0, Reference.relativeError(((ComplexTensor) some.tensor()).parts(), scored.parts()), 1e-7);
    }

    @Property(tries = 10, seed = "21")
    void theArraysRebuildTheTensorWithoutConjugation(@ForAll long seed) {
        ComplexTensor data = Planted.seed(seed).complexTerms(new int[][] {{1, 1, 1}, {1, 1, 1}}, 5, 4, 3);
        ComplexModel model = POLYAD.fit(Dataset.of(data), Cp.rank(2).complex()).model();
        for (long cell = 0; cell < data.shape().cells(); cell++) {
            int[] index = data.shape().index(cell);
            double[] sum = new double[2];
            for (int r = 0; r < 2; r++) {
                double size = model.array("weights").parts().get(r, 0);
                double phase =
                        model.array("weights").map((a, b) -> Math.atan2(b, a)).get(r);
                for (int mode = 0; mode < 3; mode++) {
                    size *= model.array("factor_" + mode).map(Math::hypot).get(index[mode], r);
                    phase += model.array("factor_" + mode)
                            .map((a, b) -> Math.atan2(b, a))
                            .get(index[mode], r);
                }
                sum[0] += size * Math.cos(phase);
                sum[1] += size * Math.sin(phase);
            }
            assertArrayEquals(
                    new double[] {data.parts().getFlat(2 * cell), data.parts().getFlat(2 * cell + 1)}, sum, 1e-8);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"als", "rals"})
    void theAlternatingSolversReachTheSearchsMinimumUnderWeights(String solver) {
        Planted planted = Planted.seed(2);
        DenseTensor parts = planted.noisy(
                planted.complexTerms(new int[][] {{1, 1, 1}, {1, 1, 1}}, 8, 7, 6)
                        .parts(),
                0.1);
        Dataset data = Dataset.of(ComplexTensor.ofParts(parts))
                .withWeights(planted.tensor(8, 7, 6).map(Math::abs));
        assertEquals(
                POLYAD.fit(data, Cp.rank(2).complex()).findings().metric("weightedRelativeError"),
                POLYAD.fit(data, Cp.rank(2).complex().solver(solver).starts(4))
                        .findings()
                        .metric("weightedRelativeError"),
                1e-6);
    }

    @Test
    void realSinusoidsHaveComplexFactors() {
        DenseTensor hankel = DenseTensor.zeros(Shape.of(6, 6, 6));
        LongStream.range(0, 216)
                .forEach(cell -> hankel.setFlat(
                        cell,
                        Math.cos(0.7 * Arrays.stream(hankel.shape().index(cell)).sum())));
        Table steps = POLYAD.fit(Dataset.of(hankel), Cp.rank(2).complex())
                .findings()
                .tables()
                .get(0);
        assertEquals(0.7, Math.abs(steps.columns().get(1).number(0)), 1e-8);
        assertEquals(
                0, steps.columns().get(1).number(0) + steps.columns().get(1).number(1), 1e-8);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"cp|1x1x1,1x1x1", "tucker|2x2x2", "btd|2x2x1,2x2x1"})
    void theScanFindsTheRank(String family, String cores) {
        Planted planted = Planted.seed(3);
        DenseTensor parts = planted.noisy(
                planted.complexTerms(Rank.parse(cores).terms(), 9, 8, 7).parts(), 0.01);
        assertEquals(
                2,
                POLYAD.scanRanks(
                                Dataset.of(ComplexTensor.ofParts(parts)),
                                request(family, "").starts(3).maxIterations(40),
                                3)
                        .metric("recommendedRank"));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-150, 1e150})
    void extremeUnitsChangeNothing(double unit) {
        ComplexTensor data = Planted.seed(4).complexTerms(new int[][] {{1, 1, 1}, {1, 1, 1}}, 5, 4, 3);
        FitResult<ComplexModel> fit = POLYAD.fit(
                Dataset.of(ComplexTensor.ofParts(data.parts().map(x -> x * unit))),
                Cp.rank(2).complex());
        assertEquals(
                0,
                Reference.relativeError(
                        data.parts(), fit.model().scaled(1 / unit).parts()),
                1e-8);
    }

    @Test
    void whatTakesNoComplexDataSaysSo() {
        Dataset data = Dataset.of(Planted.seed(5).complexTerms(new int[][] {{1, 1, 1}}, 4, 4, 4));
        Map<String, Runnable> refused = Map.of(
                "call complex()", () -> POLYAD.fit(data, Cp.rank(1)),
                "the family sopd takes no complex data; these do: btd, cp, tucker",
                        () -> POLYAD.fit(data, request("sopd", "1")),
                "the constraint 'nonnegative'",
                        () -> POLYAD.fit(data, request("cp", "1").nonnegative()),
                "the loss 'huber'", () -> POLYAD.fit(data, request("cp", "1").loss("huber")),
                "start is a real model",
                        () -> POLYAD.fit(
                                data,
                                request("cp", "1").startFrom(Planted.seed(0).cp(1, 4, 4, 4))),
                "centring and scaling take no complex data", () -> data.centeredAcross(0),
                "needs a rank", () -> POLYAD.fit(data, request("tucker", "").targetError(0.1)));
        refused.forEach((cause, action) -> {
            String message =
                    assertThrows(InvalidInputException.class, action::run).getMessage();
            assertTrue(message.contains(cause), message);
        });
    }
}
