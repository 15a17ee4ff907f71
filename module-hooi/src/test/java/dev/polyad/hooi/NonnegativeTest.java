package dev.polyad.hooi;

import static dev.polyad.hooi.Problems.POLYAD;
import static dev.polyad.hooi.Problems.numbers;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.data.Table;
import dev.polyad.model.Model;
import dev.polyad.model.Tucker;
import dev.polyad.model.TuckerModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.tensor.Tensor;
import dev.polyad.tensor.Tensors;
import dev.polyad.testkit.Planted;
import dev.polyad.testkit.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NonnegativeTest {
    private static final FitRequest<TuckerModel> REQUEST = Tucker.ranks(3, 2, 3).nonnegative();
    private static final FitRequest<TuckerModel> QUICK = REQUEST.starts(2);
    private static final TuckerModel TRUTH = planted(1, "14x12x10", "3,2,3", 0.4, 0.3);
    private static final DenseTensor NOISY = Planted.seed(1).noisy(TRUTH.reconstruct(), 0.05);

    /** Uniform entries, of which these shares are 0. */
    private static TuckerModel planted(long seed, String shape, String rank, double factorZeros, double coreZeros) {
        SplittableRandom random = new SplittableRandom(seed);
        int[] ranks = numbers(rank);
        Matrix[] factors = new Matrix[ranks.length];
        Arrays.setAll(factors, mode -> Matrix.of(uniform(random, factorZeros, numbers(shape)[mode], ranks[mode])));
        return TuckerModel.of(uniform(random, coreZeros, ranks), factors);
    }

    private static DenseTensor uniform(SplittableRandom random, double zeros, int... sizes) {
        return DenseTensor.zeros(Shape.of(sizes)).map(zero -> Math.max(0, random.nextDouble() - zeros));
    }

    /** Checks what holds for every fit: no negative entry, unit columns, and an error that never rises. */
    private static FitResult<TuckerModel> fit(Dataset data, FitRequest<TuckerModel> request) {
        FitResult<TuckerModel> result = POLYAD.fit(data, request);
        Problems.FAMILY
                .toArrays(result.model())
                .forEach((name, array) ->
                        assertTrue(Arrays.stream(array.toArray()).allMatch(value -> value >= 0), name));
        result.model()
                .factors()
                .forEach(factor ->
                        Arrays.stream(factor.columnNorms()).forEach(length -> assertEquals(1, length, 1e-12)));
        Problems.assertNeverRises(result);
        return result;
    }

    private static FitResult<TuckerModel> fit(Tensor tensor, FitRequest<TuckerModel> request) {
        return fit(Dataset.of(tensor), request);
    }

    @ParameterizedTest
    @CsvSource({
        "20x15x12, 4x3x5, 0, 0, 0",
        "20x15x12, 4x3x5, 0, 0.6, 0",
        "20x15x12, 3x4x2, 0.5, 0.5, 0.3",
        "25x20, 4x4, 0.4, 0, 0",
        "10x9x8x7, 3x2x3x2, 0.3, 0.5, 0.2",
        "6x5x6x5x4, 2x2x3x2x2, 0, 0.5, 0",
        "4x3x12, 4x3x5, 0, 0.3, 0"
    })
    void plantedModelsAreRecovered(String shape, String rank, double factorZeros, double coreZeros, double missing) {
        for (long seed = 0; seed < 3; seed++) {
            DenseTensor truth =
                    planted(seed, shape, rank, factorZeros, coreZeros).reconstruct();
            FitResult<TuckerModel> result = fit(
                    Planted.seed(seed).withMissing(truth, missing),
                    Tucker.ranks(numbers(rank)).nonnegative());
            assertEquals(0, Reference.relativeError(truth, result.model()), 1e-6);
            assertTrue(result.converged());
        }
    }

    @Test
    void aLargeCoreGoesByConjugateGradients() {
        TuckerModel truth = planted(2, "14x14x14", "9,9,9", 0.6, 0.6);
        TuckerModel near =
                truth.withFactor(0, Matrix.of(truth.factor(0).asTensor().map(value -> value + 0.02)));
        FitResult<TuckerModel> result = fit(
                truth.reconstruct(),
                Tucker.ranks(9).nonnegative().startFrom(near).targetError(1e-5));
        assertEquals(0, Reference.relativeError(truth.reconstruct(), result.model()), 1e-5);
    }

    /** The conditions of Karush, Kuhn and Tucker, from differences of the weighted error, which is quadratic in each entry. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void noEntryOfANoisyFitCanBeImproved(boolean weighted) {
        DenseTensor weights = uniform(new SplittableRandom(3), 0.1, 14, 12, 10).map(w -> weighted ? w : 1);
        FitResult<TuckerModel> result =
                fit(weighted ? Dataset.of(NOISY).withWeights(weights) : Dataset.of(NOISY), REQUEST);
        TuckerModel model = result.model();
        double least = squares(model, weights);
        assertTrue(least < squares(TRUTH, weights));
        assertEquals(List.of(), result.findings().warnings());
        int zeros = 0;
        for (DenseTensor array : Problems.FAMILY.toArrays(model).values()) {
            for (long cell = 0; cell < array.shape().cells(); cell++) {
                double value = array.getFlat(cell);
                zeros += value == 0 ? 1 : 0;
                for (double step : new double[] {1e-4, -1e-4}) {
                    array.setFlat(cell, Math.max(0, value + step));
                    assertTrue(squares(model, weights) >= least * (1 - 1e-8));
                }
                array.setFlat(cell, value);
            }
        }
        assertTrue(zeros > 0);
    }

    private static double squares(Model model, DenseTensor weights) {
        DenseTensor fitted = model.reconstruct();
        return LongStream.range(0, weights.shape().cells())
                .mapToDouble(cell -> weights.getFlat(cell) * Math.pow(NOISY.getFlat(cell) - fitted.getFlat(cell), 2))
                .sum();
    }

    @Test
    void aSparseTensorIsNeverMadeDense() {
        DenseTensor small = TRUTH.reconstruct();
        int[][] indices = new int[3][(int) small.shape().cells()];
        for (int mode = 0; mode < 3; mode++) {
            int own = mode;
            Arrays.setAll(indices[mode], cell -> 200 * small.shape().index(cell)[own]);
        }
        TuckerModel model = fit(SparseTensor.of(Shape.of(3000, 3000, 3000), indices, small.toArray()), REQUEST)
                .model();
        for (int cell = 0; cell < indices[0].length; cell++) {
            assertEquals(
                    small.getFlat(cell), model.valueAt(indices[0][cell], indices[1][cell], indices[2][cell]), 1e-6);
        }
    }

    @Test
    void anyStartIsMadeNonnegative() {
        DenseTensor data = Planted.seed(4).withMissing(TRUTH.reconstruct(), 0.1);
        TuckerModel signed = POLYAD.fit(Dataset.of(data), Tucker.ranks(3, 2, 3)).model();
        Model bare = Problems.FAMILY.fromArrays(Map.of(
                "factor_0", TRUTH.factor(0).asTensor(),
                "factor_1", TRUTH.factor(1).asTensor(),
                "factor_2", TRUTH.factor(2).asTensor()));
        for (FitRequest<TuckerModel> request : List.of(
                REQUEST.startFrom(signed),
                REQUEST.startFrom(bare),
                REQUEST.startFrom(TRUTH.scaled(1e6)),
                REQUEST.initializer("svd"),
                REQUEST.initializer("random").starts(3))) {
            assertEquals(0, fit(data, request).relativeError(), 1e-6);
        }
    }

    @Test
    void theScaleOfTheDataDoesNotMatterAndTheBitsRepeat() {
        FitResult<TuckerModel> result = fit(NOISY, QUICK);
        assertArrayEquals(
                result.model().core().toArray(),
                fit(NOISY, QUICK).model().core().toArray());
        assertEquals(
                result.relativeError(),
                fit(NOISY.map(value -> value * 1e-200), QUICK).relativeError(),
                1e-5);
    }

    @Test
    void aFitThatReachesTheBoundEndsTheSearch() {
        DenseTensor data =
                Planted.seed(6).noisy(planted(6, "14x12x10", "3,2,3", 0, 0).reconstruct(), 0.001);
        FitResult<TuckerModel> result = fit(data, REQUEST);
        double bound = POLYAD.fit(Dataset.of(data), Tucker.ranks(3, 2, 3)).relativeError();
        assertEquals(bound, result.findings().metrics().get("unconstrainedError"), 1e-9);
        assertEquals(bound, result.relativeError(), 1e-9);
        assertEquals(1, result.starts().size());
        assertEquals(1, result.findings().metrics().get("bestFitConfirmed"));
        assertTrue(result.findings().notes().toString().contains("not unique"));
    }

    @Test
    void whatTheModelDoesNotUseIsWarnedOf() {
        DenseTensor oneTerm = planted(1, "8x7x6", "1,1,1", 0, 0).reconstruct();
        String warnings = fit(oneTerm, REQUEST).findings().warnings().toString();
        assertTrue(warnings.contains("uses only 1,1,1"), warnings);
        FitResult<TuckerModel> nothing = fit(TRUTH.reconstruct().map(value -> -1 - value), QUICK);
        assertEquals(1, nothing.relativeError(), 1e-12);
        assertTrue(nothing.findings().warnings().toString().contains("The model is 0"));
    }

    @Test
    void theCoresSharesAreThoseOfItsTermsInTheModel() {
        FitResult<TuckerModel> result = fit(TRUTH.reconstruct(), REQUEST);
        Table table = POLYAD.describe(POLYAD.toFile(result)).tables().stream()
                .filter(any -> any.title().equals("core"))
                .findFirst()
                .orElseThrow();
        Matrix[] columns = new Matrix[3];
        Arrays.setAll(
                columns,
                mode -> result.model()
                        .factor(mode)
                        .selectColumns((int) table.columns().get(mode).number(0) - 1));
        DenseTensor term = TuckerModel.of(
                        DenseTensor.wrap(
                                Shape.of(1, 1, 1),
                                new double[] {table.columns().get(3).number(0)}),
                        columns)
                .reconstruct();
        DenseTensor whole = result.model().reconstruct();
        assertEquals("share of the model (%)", table.columns().get(4).name());
        assertEquals(
                100 * Tensors.inner(term, whole) / Tensors.inner(whole, whole),
                table.columns().get(4).number(0),
                1e-9);
    }

    @Test
    void loadingsAreComparedWhateverTheirOrderAndScale() {
        TuckerModel reordered = TuckerModel.of(
                Tensors.select(TRUTH.core(), 0, 2, 0, 1).map(value -> value / 2),
                Matrix.of(TRUTH.factor(0).selectColumns(2, 0, 1).asTensor().map(value -> 2 * value)),
                TRUTH.factor(1),
                TRUTH.factor(2));
        Map<String, Double> same = POLYAD.compare("tucker", TRUTH, reordered).metrics();
        assertEquals(1, same.get("match"), 1e-12);
        assertEquals(1, same.get("loadingMatch"), 1e-12);
        assertTrue(POLYAD.compare("tucker", TRUTH, planted(9, "14x12x10", "3,2,3", 0.4, 0.3))
                        .metrics()
                        .get("loadingMatch")
                < 0.8);
    }

    @Test
    void newSamplesGetNonnegativeScores() {
        FitResult<TuckerModel> result = fit(NOISY, QUICK);
        ModelFile scored = POLYAD.project(POLYAD.toFile(result), Dataset.of(NOISY));
        double[] scores = scored.arrays().get("factor_0").toArray();
        assertArrayEquals(result.model().factor(0).data(), scores, 1e-5);
        assertTrue(Arrays.stream(scores).allMatch(score -> score >= 0));
    }

    @Test
    void aScanFindsTheRanks() {
        Findings scan = POLYAD.scanRanks(
                Dataset.of(planted(5, "10x9x8", "2,1,2", 0.3, 0).reconstruct()), QUICK, 3);
        assertEquals(
                List.of(2.0, 1.0, 2.0),
                IntStream.range(0, 3)
                        .mapToObj(mode -> scan.metrics().get("recommendedRankOfMode" + mode))
                        .toList());
    }

    @Test
    void whatCannotBeHonouredIsRefusedByName() {
        Map.of(
                        "mode 1 lacks the constraint", Tucker.ranks(2).constrain(0, "nonnegative"),
                        "needs a rank", Tucker.withinError(0.1).nonnegative(),
                        "no options", Tucker.ranks(2).constrain(FitRequest.ALL_MODES, "nonnegative:method=hals"),
                        "'unimodal'", REQUEST.constrain(1, "unimodal"),
                        "these do: auto", REQUEST.solver("hosvd"))
                .forEach((cause, request) -> {
                    String message = assertThrows(InvalidInputException.class, () -> fit(NOISY, request))
                            .getMessage();
                    assertTrue(message.contains(cause), message);
                });
    }
}
