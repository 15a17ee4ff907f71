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
import dev.polyad.model.Model;
import dev.polyad.model.Tucker;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Factorizations;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.tensor.Tensors;
import dev.polyad.testkit.Planted;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SolversTest {
    private static final List<String> SOLVERS = List.of("hosvd", "st-hosvd", "hooi", "auto");

    @Test
    void reproducesLisExample() {
        DenseTensor tensor = DenseTensor.wrap(Shape.of(2, 2, 2), new double[] {1, 5, 2, 6, 3, 7, 4, 8});
        FitRequest<TuckerModel> full = FitRequest.of("tucker", Rank.unspecified(), TuckerModel.class);
        TuckerModel model = Problems.fit(tensor, full.solver("hosvd")).model();
        // Li (2013), chapter 3, example 3.2, whose signs are misprinted.
        double[] printed = {14.2254, 0.0160, 0.0046, 0.5438, 0.0083, 0.2386, 1.1159, 0.2001};
        double[] core = model.core().map(Math::abs).toArray();
        Arrays.sort(printed);
        Arrays.sort(core);
        assertArrayEquals(printed, core, 5e-5);
        assertArrayEquals(new double[] {0.5667, 0.8239}, model.factor(0).column(0), 5e-5);
        assertArrayEquals(new double[] {0.6414, 0.7672}, model.factor(1).column(0), 5e-5);
        assertArrayEquals(new double[] {0.3762, 0.9266}, model.factor(2).column(0), 5e-5);
    }

    @Property(tries = 40, seed = "1")
    void boundsHoldAtAnyOrderAndRank(@ForAll long seed, @ForAll @IntRange(min = 2, max = 5) int order) {
        Random random = new Random(seed);
        int[] sizes = random.ints(order, 1, 7).toArray();
        int[] ranks = Arrays.stream(sizes).map(size -> 1 + random.nextInt(size)).toArray();
        DenseTensor tensor = Planted.seed(seed).tensor(sizes);
        double worstTail = 0;
        double allTails = 0;
        for (int mode = 0; mode < order; mode++) {
            double tail = Arrays.stream(Factorizations.svd(Tensors.unfold(tensor, mode))
                                    .values())
                            .skip(ranks[mode])
                            .reduce(0, Math::hypot)
                    / Tensors.norm(tensor);
            worstTail = Math.max(worstTail, tail);
            allTails = Math.hypot(allTails, tail);
        }
        for (String solver : SOLVERS) {
            double error =
                    Problems.fit(tensor, Tucker.ranks(ranks).solver(solver)).relativeError();
            assertTrue(error >= worstTail - 1e-12 && error <= allTails + 1e-12, solver + ": " + error);
        }
    }

    @ParameterizedTest
    @CsvSource({"20x21x22, 0", "300x20x25, 0", "300x20x25, 0.5", "9x700x8, 0.01"})
    void hosvdGivesTheSingularVectors(String shape, double noise) {
        DenseTensor tensor = Planted.seed(3)
                .noisy(Problems.withSingularValues(3, Problems.fallingTo(0.05, 6), Problems.numbers(shape)), noise);
        TuckerModel model =
                Problems.fit(tensor, Tucker.ranks(4).solver("hosvd")).model();
        for (int mode = 0; mode < 3; mode++) {
            Matrix expected = Factorizations.svd(Tensors.unfold(tensor, mode)).left();
            Matrix cosines = Matrices.multiply(model.factor(mode).transpose(), expected);
            for (int r = 0; r < 4; r++) {
                assertEquals(1, Math.abs(cosines.get(r, r)), 1e-10);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"20x21x22", "200x18x19", "12x900x11"})
    void resolvesTinySingularValues(String shape) {
        double[] values = Problems.fallingTo(1e-12, 7);
        DenseTensor tensor = Problems.withSingularValues(4, values, Problems.numbers(shape));
        for (String solver : SOLVERS) {
            FitResult<TuckerModel> result = Problems.fit(tensor, Tucker.ranks(6).solver(solver));
            assertEquals(1e-12, result.relativeError(), 1e-14, solver);
            assertEquals(values[5], Math.abs(result.model().core().get(5, 5, 5)), 1e-14, solver);
            assertEquals(
                    Shape.of(6, 6, 6),
                    Problems.fit(tensor, Tucker.withinError(1e-11).solver(solver))
                            .model()
                            .core()
                            .shape());
        }
    }

    @Test
    void hooiEndsAtAStationaryPointInCanonicalForm() {
        DenseTensor tensor = Planted.seed(5).noisy(Problems.planted(5, "40x30x20x6", "4,3,3,2"), 1);
        FitResult<TuckerModel> result =
                Problems.fit(tensor, Tucker.ranks(4, 3, 3, 2).solver("hooi").tolerance(1e-13));
        Problems.assertNeverRises(result);
        TuckerModel model = result.model();
        for (int mode = 0; mode < 4; mode++) {
            DenseTensor partial = tensor;
            for (int other = 0; other < 4; other++) {
                partial = other == mode
                        ? partial
                        : Tensors.modeProduct(
                                partial, other, model.factor(other).transpose());
            }
            Matrix best = Factorizations.svd(Tensors.unfold(partial, mode)).left();
            for (int r = 0; r < model.factor(mode).columns(); r++) {
                double[] column = model.factor(mode).column(r);
                assertEquals(
                        1, Math.abs(best.selectColumns(r).dot(model.factor(mode).selectColumns(r))), 1e-8);
                assertTrue(Arrays.stream(column).max().orElseThrow()
                        >= -Arrays.stream(column).min().orElseThrow());
            }
        }
    }

    @Test
    void targetErrorFindsThePlantedRanks() {
        DenseTensor tensor = Planted.seed(6).noisy(Problems.planted(6, "40x30x35", "5,3,4"), 0.01);
        for (String solver : SOLVERS) {
            FitResult<TuckerModel> result =
                    Problems.fit(tensor, Tucker.withinError(0.011).solver(solver));
            assertEquals(Shape.of(5, 3, 4), result.model().core().shape(), solver);
        }
        FitResult<TuckerModel> gaps = Problems.fit(Planted.seed(7).withMissing(tensor, 0.3), Tucker.withinError(0.011));
        assertEquals(Shape.of(5, 3, 4), gaps.model().core().shape());
    }

    @Property(tries = 20, seed = "2")
    void targetErrorIsAlwaysMet(@ForAll long seed, @ForAll @IntRange(min = 1, max = 99) int percent) {
        DenseTensor tensor = Planted.seed(seed).tensor(7, 5, 6);
        for (String solver : SOLVERS) {
            assertTrue(Problems.fit(tensor, Tucker.withinError(percent / 100.0).solver(solver))
                            .relativeError()
                    <= percent / 100.0);
        }
    }

    @Test
    void everyKindOfStartArrives() {
        DenseTensor tensor = Planted.seed(8).noisy(Problems.planted(8, "20x15x12", "3,4,2"), 0.1);
        FitRequest<TuckerModel> request = Tucker.ranks(3, 4, 2);
        FitResult<TuckerModel> best = Problems.fit(tensor, request);
        Map<String, DenseTensor> arrays = new HashMap<>(Problems.FAMILY.toArrays(best.model()));
        arrays.remove("core");
        Model bare = Problems.FAMILY.fromArrays(arrays);
        assertThrows(InvalidInputException.class, bare::reconstruct);
        for (FitRequest<TuckerModel> other : List.of(
                request.initializer("random"),
                request.initializer("svd"),
                request.starts(3),
                request.backend("local:kernel=scalar"),
                request.startFrom(bare))) {
            assertEquals(best.relativeError(), Problems.fit(tensor, other).relativeError(), 1e-9);
        }
    }

    @Test
    void sparseDataGiveWhatTheirDenseFormGives() {
        Random random = new Random(9);
        Shape shape = Shape.of(40, 30, 20);
        int[][] indices = new int[3][];
        Arrays.setAll(indices, mode -> random.ints(600, 0, shape.size(mode)).toArray());
        SparseTensor sparse =
                SparseTensor.of(shape, indices, random.doubles(600).toArray());
        for (String solver : List.of("hosvd", "st-hosvd", "hooi")) {
            FitRequest<TuckerModel> request = Tucker.ranks(3, 4, 2).solver(solver);
            request = solver.equals("hooi") ? request.initializer("svd") : request;
            assertEquals(
                    Problems.fit(sparse.toDense(), request).relativeError(),
                    Problems.fit(sparse, request).relativeError(),
                    1e-7);
        }
    }

    @Test
    void aTargetThatSparseDataCannotMeetCheaplyIsRefused() {
        int[] diagonal = IntStream.range(0, 4000).toArray();
        SparseTensor identity = SparseTensor.of(
                Shape.of(4000, 4000, 4000),
                new int[][] {diagonal, diagonal, diagonal},
                DoubleStream.generate(() -> 1).limit(4000).toArray());
        InvalidInputException refusal = assertThrows(
                InvalidInputException.class, () -> Problems.POLYAD.fit(Dataset.of(identity), Tucker.withinError(0.5)));
        assertTrue(String.valueOf(refusal.getMessage()).contains("give a rank"));
    }

    @Test
    void aHugeSparseTensorIsNeverMadeDense() {
        DenseTensor block = Problems.planted(10, "12x12x12", "2,3,2");
        int[][] indices = new int[3][1728];
        for (int mode = 0; mode < 3; mode++) {
            for (int e = 0; e < 1728; e++) {
                indices[mode][e] = 1500 * block.shape().index(e)[mode];
            }
        }
        SparseTensor sparse = SparseTensor.of(Shape.of(60_000, 20_000, 20_000), indices, block.toArray());
        for (String solver : List.of("hosvd", "st-hosvd", "auto")) {
            FitResult<TuckerModel> result = Problems.POLYAD.fit(
                    Dataset.of(sparse), Tucker.ranks(2, 3, 2).solver(solver));
            assertEquals(0, result.relativeError(), 1e-13, solver);
        }
        TuckerModel chosen = Problems.POLYAD
                .fit(Dataset.of(sparse), Tucker.withinError(1e-9))
                .model();
        assertEquals(Shape.of(2, 3, 2), chosen.core().shape());
    }
}
