package dev.polyad.tensor;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.InvalidInputException;
import dev.polyad.model.CpModel;
import dev.polyad.model.TuckerModel;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class TensorsTest {
    @Test
    void aNestedArrayIsCopiedInOrderUnlessRagged() {
        DenseTensor tensor = DenseTensor.of(new double[][][] {{{1, 2, 3}, {4, 5, 6}}});
        assertEquals(Shape.of(1, 2, 3), tensor.shape());
        assertEquals(4, tensor.get(0, 1, 0));
        assertThrows(InvalidInputException.class, () -> DenseTensor.of(new double[][][] {{{1, 2}, {3}}}));
    }

    /** The 3x4x2 tensor of Kolda and Bader (2009), example 2.1: 1 to 24 with the first index fastest. */
    private final DenseTensor x = Tensors.permute(
            DenseTensor.wrap(
                    Shape.of(2, 4, 3),
                    IntStream.rangeClosed(1, 24).asDoubleStream().toArray()),
            2,
            1,
            0);

    private static Matrix random(Random random, int rows, int columns) {
        return Matrix.wrap(rows, columns, random.doubles((long) rows * columns).toArray());
    }

    @Test
    void fibresSlicesAndUnfoldingsOfThePublishedExample() {
        assertArrayEquals(new double[] {14, 17, 20, 23}, Tensors.fibre(x, 1, 1, 0, 1));
        assertArrayEquals(
                new double[] {4, 16, 5, 17, 6, 18}, Tensors.slice(x, 1, 1).toArray());
        assertArrayEquals(
                new double[] {1, 4, 7, 10, 13, 16, 19, 22}, Tensors.unfold(x, 0).row(0));
        assertArrayEquals(
                new double[] {4, 5, 6, 16, 17, 18}, Tensors.unfold(x, 1).row(1));
        for (int mode = 0; mode < 3; mode++) {
            assertArrayEquals(
                    x.toArray(),
                    Tensors.fold(Tensors.unfold(x, mode), mode, x.shape()).toArray());
        }
    }

    @Test
    void productsOfThePublishedExample() {
        Matrix u = Matrix.of(new double[] {1, 3, 5}, new double[] {2, 4, 6});
        assertArrayEquals(
                new double[] {22, 49, 76, 103, 28, 64, 100, 136},
                Tensors.slice(Tensors.modeProduct(x, 0, u), 2, 0).toArray());
        assertArrayEquals(
                new double[] {70, 190, 80, 200, 90, 210},
                Tensors.modeProduct(x, 1, new double[] {1, 2, 3, 4}).toArray());
        assertEquals(4900, Tensors.inner(x, x));
        assertEquals(
                4900,
                Tensors.contract(x, new int[] {2, 0, 1}, x, new int[] {2, 0, 1}).getFlat(0));
        assertEquals(24 * 24, Tensors.hadamard(x, x).get(2, 3, 1));
        assertEquals(24 * 6, Tensors.outer(x, u.asTensor()).get(2, 3, 1, 1, 2));
        assertArrayEquals(
                Tensors.modeProduct(x, 0, u).toArray(),
                Tensors.contract(u.asTensor(), new int[] {1}, x, new int[] {0}).toArray());
    }

    @Property(tries = 30, seed = "1")
    void modelsUnfoldToKhatriRaoAndKroneckerProducts(@ForAll @IntRange(min = 1, max = 4) int rank, @ForAll long seed) {
        Random random = new Random(seed);
        Matrix a = random(random, 3, rank);
        Matrix b = random(random, 4, rank);
        Matrix c = random(random, 2, rank);
        assertArrayEquals(
                Matrices.multiply(a, Matrices.khatriRao(c, b).transpose()).data(),
                Tensors.unfold(CpModel.of(a, b, c).reconstruct(), 0).data(),
                1e-12);
        DenseTensor core = random(random, rank, rank * rank).asTensor().reshape(Shape.of(rank, rank, rank));
        Matrix expected = Matrices.multiply(
                Matrices.multiply(b, Tensors.unfold(core, 1)),
                Matrices.kronecker(c, a).transpose());
        assertArrayEquals(
                expected.data(),
                Tensors.unfold(TuckerModel.of(core, a, b, c).reconstruct(), 1).data(),
                1e-12);
    }

    @Test
    void storageInBlocksBehavesAsOneArray() {
        DenseTensor blocks =
                DenseTensor.wrapBlocks(Shape.of(2, 5), List.of(new double[4], new double[4], new double[2]));
        blocks.write(1, new double[] {1, 2, 3, 4, 5, 6, 7, 8}, 0, 8);
        assertEquals(8, blocks.get(1, 3));
        assertArrayEquals(
                new double[] {0, 1, 2, 3, 4, 5, 6, 7, 8, 0}, blocks.copy().toArray());
        assertThrows(
                IllegalArgumentException.class,
                () -> DenseTensor.wrapBlocks(Shape.of(6), List.of(new double[3], new double[3])));
    }

    @Test
    void sizesPassTheRangeOfAnIntAndAreRefusedPastTheHeap() {
        Shape large = Shape.of(100_000, 100_000, 100_000);
        assertEquals(999_999_999_999_999L, large.offset(99_999, 99_999, 99_999));
        assertArrayEquals(new int[] {99_999, 99_999, 99_999}, large.index(large.cells() - 1));
        assertTrue(assertThrows(InvalidInputException.class, () -> DenseTensor.zeros(large))
                .getMessage()
                .contains("of memory"));
    }

    @Test
    void sparseEntriesAreSortedAndRepeatsAdded() {
        SparseTensor sparse =
                SparseTensor.of(Shape.of(2, 3), new int[][] {{1, 0, 1, 0}, {0, 2, 0, 1}}, new double[] {1, 2, 3, 5});
        assertArrayEquals(new double[] {5, 2, 4}, sparse.values());
        assertArrayEquals(new double[] {0, 5, 2, 4, 0, 0}, sparse.toDense().toArray());
    }
}
