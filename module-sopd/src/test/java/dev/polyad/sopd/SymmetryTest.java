package dev.polyad.sopd;

import static dev.polyad.sopd.Problems.POLYAD;
import static dev.polyad.sopd.Problems.assertSameTensor;
import static dev.polyad.sopd.Problems.fit;
import static dev.polyad.sopd.Problems.planted;
import static dev.polyad.sopd.Problems.refusal;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.data.Dataset;
import dev.polyad.model.CpModel;
import dev.polyad.model.Symmetric;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.tensor.Tensors;
import dev.polyad.testkit.Planted;
import java.util.Locale;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SymmetryTest {
    private static final FitRequest<CpModel> FIRST_TWO = Symmetric.rank(1, new int[] {0, 1});

    @Test
    void detectionTellsEqualSizesFromSymmetry() {
        DenseTensor data = planted(1, "abbac", 2, 0, 3, 3, 3).reconstruct();
        assertTrue(fit(data, Symmetric.rank(2))
                .findings()
                .notes()
                .contains("Detected symmetry in modes 0,3 and in modes 1,2, so each term is a∘b∘b∘a∘c."));
        assertTrue(refusal(Planted.seed(1).tensor(3, 4, 3), Symmetric.rank(2)).contains("swapping modes 0 and 2"));
        assertTrue(refusal(Planted.seed(1).tensor(3, 4, 5), Symmetric.rank(2)).contains("no symmetry was found"));
    }

    @Property(tries = 20, seed = "3")
    void asymmetryIsTheDistanceToTheTranspose(
            @ForAll @IntRange(max = 2) int first, @ForAll @IntRange(min = 2, max = 35) int size) {
        int[] sizes = {2, 2, 2, size};
        sizes[first] = size;
        int[] swap = {0, 1, 2, first};
        swap[first] = 3;
        DenseTensor data = Planted.seed(size).tensor(sizes);
        double expected =
                Math.sqrt(2 - 2 * Tensors.inner(data, Tensors.permute(data, swap)) / Tensors.inner(data, data));
        FitRequest<CpModel> request = Symmetric.rank(1, new int[] {3, first}).maxIterations(1);
        assertTrue(refusal(data, request).contains(String.format(Locale.ROOT, "by %.3g of its norm", expected)));
        assertEquals(
                expected, fit(data, request.set("symmetrize", true)).findings().metric("asymmetry"), 1e-12);
    }

    @Test
    void roundingIsAcceptedButNoMore() {
        DenseTensor data = planted(2, "aab", 1, 0, 5, 4).reconstruct();
        assertEquals(
                0, fit(Planted.seed(3).noisy(data, 1e-7), Symmetric.rank(1)).relativeError(), 1e-6);
        assertTrue(refusal(Planted.seed(3).noisy(data, 1e-4), FIRST_TWO).contains("symmetrize=true"));
    }

    @Test
    void symmetrisingTakesWeightedMeansOfObservedCells() {
        Shape shape = Shape.of(2, 2, 2);
        DenseTensor values = DenseTensor.wrap(shape, new double[] {1, 2, 3, 4, 7, Double.NaN, 5, 6});
        DenseTensor weights = DenseTensor.wrap(shape, new double[] {1, 1, 3, 1, 1, 1, 1, 1});
        Dataset fitted = POLYAD.fit(Dataset.of(values).withWeights(weights), FIRST_TWO.set("symmetrize", true))
                .data();
        assertArrayEquals(
                new double[] {1, 2, 4, 4, 4, Double.NaN, 5, 6},
                fitted.tensor().toDense().toArray());
        assertEquals(3, values.getFlat(2));
    }

    @Test
    void oneTriangleIsEnoughOnceItsModesAreNamed() {
        CpModel truth = planted(4, "aab", 1, 0, 5, 3);
        DenseTensor data = truth.reconstruct();
        for (long cell = 0; cell < data.shape().cells(); cell++) {
            int[] index = data.shape().index(cell);
            data.setFlat(cell, index[0] > index[1] ? Double.NaN : data.getFlat(cell));
        }
        assertTrue(refusal(data, Symmetric.rank(1)).contains("no symmetry was found"));
        assertSameTensor(truth, fit(data, FIRST_TWO).model(), 1e-7);
    }

    @Test
    void sparseDataAreCheckedAsTheyAre() {
        Shape shape = Shape.of(3, 3, 2);
        int[][] cells = {{0, 1, 2}, {1, 0, 2}, {0, 0, 1}};
        assertEquals(
                0,
                fit(SparseTensor.of(shape, cells, new double[] {2, 2, 1}), Symmetric.rank(3))
                        .relativeError(),
                1e-8);
        assertTrue(refusal(SparseTensor.of(shape, cells, new double[] {2, 1, 2}), FIRST_TWO)
                .contains("by 0.471 of its norm"));
    }

    @ParameterizedTest
    @CsvSource({
        "'0,2', their sizes are 4 and 3",
        "'0,1;1,0', named twice",
        "'0,7', no mode 7",
        "0, two or more",
        "'a,b', two or more"
    })
    void badGroupsAreRefused(String groups, String phrase) {
        String message = refusal(
                planted(5, "aab", 2, 0, 4, 3).reconstruct(), Symmetric.rank(2).set("symmetric", groups));
        assertTrue(message.contains(phrase), message);
    }
}
