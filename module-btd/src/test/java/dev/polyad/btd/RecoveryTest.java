package dev.polyad.btd;

import static dev.polyad.btd.Problems.POLYAD;
import static dev.polyad.btd.Problems.error;
import static dev.polyad.btd.Problems.fit;
import static dev.polyad.btd.Problems.planted;
import static dev.polyad.btd.Problems.worstMatch;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.Registry;
import dev.polyad.data.Dataset;
import dev.polyad.model.BlockTermModel;
import dev.polyad.model.BlockTerms;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Factorizations;
import dev.polyad.spi.Compressor;
import dev.polyad.spi.FitContext;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import dev.polyad.testkit.Planted;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecoveryTest {
    @ParameterizedTest
    @CsvSource({
        "10x9x8, '2x2x1,3x3x1,1x1x1'",
        "9x9x2, '2x2x1,2x2x1,3x3x1'",
        "5x5x7, '2x2x1,2x2x1,2x2x1'",
        "8x9x10, '2x1x2,3x1x3'",
        "9x9x9, '2x3x2,3x3x3,4x2x2'",
        "9x9x9, '2x2x1,1x2x2,3x3x2'"
    })
    void defaultsFindPlantedTerms(String shape, String ranks) {
        for (int seed = 0; seed < 3; seed++) {
            BlockTermModel truth = planted(seed, shape, ranks, false);
            BlockTermModel model =
                    fit(truth.reconstruct(), BlockTerms.ranks(ranks)).model();
            assertEquals(0, error(truth.reconstruct(), model), 1e-9);
            assertEquals(1, worstMatch(truth, model), 1e-6);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"2x2x1,3x3x1", "2x3x2,3x3x3,2x2x1"})
    void noiseLeavesTheTermsRecognisable(String ranks) {
        BlockTermModel truth = planted(1, "12x12x12", ranks, false);
        DenseTensor data = Planted.seed(2).noisy(truth.reconstruct(), 0.01);
        FitResult<BlockTermModel> result = fit(data, BlockTerms.ranks(ranks));
        assertTrue(result.converged());
        assertTrue(result.relativeError() < error(data, truth));
        assertEquals(error(data, result.model()), result.relativeError(), 1e-12);
        assertEquals(1, worstMatch(truth, result.model()), 0.01);
    }

    @ParameterizedTest
    @CsvSource({"'2x2x1,3x3x1', true", "'2x2x1,3x3x1', false", "'3x2x2,2x2x1', false"})
    void gapsAreFilledWithTheTruth(String ranks, boolean nonnegative) {
        DenseTensor complete = planted(3, "10x10x10", ranks, nonnegative).reconstruct();
        FitRequest<BlockTermModel> request = BlockTerms.ranks(ranks);
        BlockTermModel model = fit(
                        Planted.seed(4).withMissing(complete, 0.25), nonnegative ? request.nonnegative() : request)
                .model();
        assertEquals(0, error(complete, model), 1e-6);
    }

    @Test
    void nonnegativityHoldsWhereTheDataPullAgainstIt() {
        DenseTensor data = planted(5, "7x7x6", "2x2x1,2x2x1", false).reconstruct();
        FitResult<BlockTermModel> result =
                fit(data, BlockTerms.ll1(2, 2).nonnegative().starts(2));
        assertTrue(result.relativeError() < 1);
        POLYAD.toFile(result)
                .arrays()
                .forEach((name, array) ->
                        assertTrue(Arrays.stream(array.toArray()).allMatch(x -> x >= 0), name));
    }

    @Property(tries = 15, seed = "4")
    void theAlgebraicStartIsExact(
            @ForAll @IntRange(min = 1, max = 3) int rank, @ForAll boolean general, @ForAll long seed) {
        String ranks = rank + "x" + rank + "x1," + (general ? "3x2x3" : "2x2x1");
        DenseTensor data = planted(seed, "7x8x6", ranks, false).reconstruct();
        FitRequest<BlockTermModel> request =
                BlockTerms.ranks(ranks).solver("als").initializer("gevd");
        assertEquals(0, fit(data, request.maxIterations(1)).relativeError(), 1e-6);
    }

    @Test
    void aCompressorShrinksTheSearchButNotTheFit() {
        Registry registry = Registry.empty().discover(getClass().getClassLoader());
        registry.add(new Hosvd());
        DenseTensor data = Planted.seed(7)
                .noisy(planted(6, "16x15x14", "2x2x1,3x3x1", false).reconstruct(), 0.01);
        FitResult<BlockTermModel> compressed = Polyad.using(registry).fit(Dataset.of(data), BlockTerms.ll1(2, 3));
        assertTrue(compressed.findings().notes().toString().contains("8x8x5 core"));
        assertEquals(fit(data, BlockTerms.ll1(2, 3)).relativeError(), compressed.relativeError(), 1e-9);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-200, 1e-20, 1e25, 1e200})
    void theDataMayHaveAnySize(double scale) {
        BlockTermModel truth = planted(8, "7x7x7", "2x2x1,3x2x2", false).scaled(scale);
        FitResult<BlockTermModel> result = fit(truth.reconstruct(), BlockTerms.ranks("2x2x1,3x2x2"));
        assertEquals(0, result.relativeError(), 1e-9);
        assertEquals(1, worstMatch(truth, result.model()), 1e-6);
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "als", "rals", "lm"})
    void dataOfLowerRankGiveAFiniteModel(String solver) {
        DenseTensor constant = DenseTensor.zeros(Shape.of(6, 6, 6)).map(zero -> 2);
        for (String ranks : List.of("2x2x1,2x2x1", "2x2x2,2x2x1")) {
            assertEquals(
                    0,
                    error(
                            constant,
                            fit(constant, BlockTerms.ranks(ranks).solver(solver))
                                    .model()),
                    1e-6);
        }
    }

    @Test
    void theSameSeedGivesTheSameBits() {
        DenseTensor data = Planted.seed(9).tensor(6, 5, 4);
        FitRequest<BlockTermModel> request = BlockTerms.ll1(1, 2).starts(4).threads(2);
        assertArrayEquals(
                fit(data, request).model().reconstruct().toArray(),
                fit(data, request).model().reconstruct().toArray());
    }

    private static final class Hosvd implements Compressor {
        @Override
        public String id() {
            return "plain-hosvd";
        }

        @Override
        public String description() {
            return "The SVD of each unfolding.";
        }

        @Override
        public TuckerModel compress(FitContext context, int[] ranks) {
            Matrix[] bases = new Matrix[ranks.length];
            Arrays.setAll(
                    bases,
                    mode -> Factorizations.svd(
                                    Tensors.unfold(context.data().tensor().toDense(), mode))
                            .left()
                            .selectColumns(IntStream.range(0, ranks[mode]).toArray()));
            return TuckerModel.of(context.operator().project(bases), bases);
        }
    }

    @Test
    void theScanCountsThePlantedTerms() {
        DenseTensor clean =
                Problems.planted(1, "12x11x10", "2x2x1,2x2x1,2x2x1", false).reconstruct();
        Dataset data = Dataset.of(Planted.seed(2).noisy(clean, 0.02));
        assertEquals(
                3, Problems.POLYAD.scanRanks(data, BlockTerms.ranks("2x2x1"), 4).metric("recommendedRank"));
    }
}
