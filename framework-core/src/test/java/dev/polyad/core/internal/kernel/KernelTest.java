package dev.polyad.core.internal.kernel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import dev.polyad.testkit.Planted;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.BeforeProperty;
import org.junit.jupiter.api.BeforeEach;

class KernelTest {
    private Kernel vector;

    @BeforeProperty
    @BeforeEach
    void findVectorKernel() {
        vector = VectorCode.orSkip();
    }

    @Property(tries = 300, seed = "1")
    void kernelsMatchThePlainProduct(
            @ForAll @IntRange(min = 1, max = 14) int m,
            @ForAll @IntRange(min = 1, max = 75) int n,
            @ForAll @IntRange(min = 1, max = 9) int k,
            @ForAll boolean transposed,
            @ForAll long seed) {
        Planted planted = Planted.seed(seed);
        Matrix a = planted.normal(m, k);
        Matrix b = planted.normal(k, n);
        Matrix start = planted.normal(m, n);
        Matrix expected = Matrices.multiply(a, b);
        expected.add(1, start);
        List<double[]> results = new ArrayList<>();
        for (Kernel kernel : List.of(vector, ScalarKernel.matching(vector.blocking()), Kernels.scalar())) {
            Matrix c = start.copy();
            kernel.multiply(
                    m, n, k, transposed ? Panel.of(a.transpose()).transposed() : Panel.of(a), Panel.of(b), Panel.of(c));
            assertArrayEquals(expected.data(), c.data(), 1e-12);
            results.add(c.data());
        }
        assertArrayEquals(results.get(0), results.get(1), "the warm-up kernel must give the vector kernel's bits");
    }

    @Property(tries = 100, seed = "1")
    void streamedLoopsGiveTheBitsOfTheGeneralOne(
            @ForAll @IntRange(min = 1, max = 23) int m,
            @ForAll @IntRange(min = 1, max = 5) int grains,
            @ForAll long seed) {
        Planted planted = Planted.seed(seed);
        for (Kernel kernel : List.of(vector, ScalarKernel.matching(vector.blocking()))) {
            int n = grains * kernel.blocking().grain();
            int k = kernel.blocking().streams();
            Panel a = Panel.of(planted.normal(m, kernel.blocking().leftStride()));
            Panel b = Panel.of(planted.normal(k, n + 3)).from(0, 1);
            int grain = kernel.blocking().grain();
            Matrix expected = planted.normal(m, n);
            Matrix c = byGrains(expected, grain);
            vector.multiply(m, n, k, a, b, Panel.of(expected));
            kernel.multiplyStreamed(m, n, a, b, Panel.of(c));
            assertArrayEquals(byGrains(expected, grain).data(), c.data());
        }
    }

    private static Matrix byGrains(Matrix matrix, int grain) {
        DenseTensor cut = matrix.asTensor().reshape(Shape.of(matrix.rows(), matrix.columns() / grain, grain));
        return Matrix.wrap(
                matrix.data().length / grain,
                grain,
                Tensors.permute(cut, 1, 0, 2).toArray());
    }

    @Property(tries = 100, seed = "1")
    void singlePrecisionLoopsMatchThePlainProductAndEachOther(
            @ForAll @IntRange(min = 1, max = 14) int m,
            @ForAll @IntRange(min = 1, max = 5) int grains,
            @ForAll long seed) {
        SingleKernel fast = vector.single().orElseThrow();
        Blocking blocking = fast.blocking();
        int n = grains * blocking.grain();
        int k = blocking.streams();
        Matrix a = Planted.seed(seed).normal(m, blocking.leftStride());
        Matrix b = Planted.seed(seed + 1).normal(k, n);
        Matrix expected =
                Matrices.multiply(a.selectColumns(IntStream.range(0, k).toArray()), b);
        List<double[]> results = new ArrayList<>();
        for (SingleKernel kernel : List.of(fast, new ScalarSingleKernel(blocking))) {
            FloatPanel tiled = floats(Matrix.zeros(m, n));
            FloatPanel streamed = floats(Matrix.zeros(m, n));
            kernel.multiplyPadded(m, n, k, floats(a), floats(b), tiled);
            kernel.multiplyStreamed(m, n, floats(a), floats(b), streamed);
            assertArrayEquals(expected.data(), doubles(tiled), 1e-5);
            assertArrayEquals(
                    byGrains(Matrix.wrap(m, n, doubles(tiled)), blocking.grain())
                            .data(),
                    doubles(streamed));
            results.add(doubles(tiled));
        }
        assertArrayEquals(results.get(0), results.get(1), "the warm-up kernel must give the vector kernel's bits");
    }

    private static FloatPanel floats(Matrix matrix) {
        float[] values = new float[matrix.data().length];
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) matrix.data()[i];
        }
        return new FloatPanel(values, 0, matrix.columns());
    }

    private static double[] doubles(FloatPanel panel) {
        return IntStream.range(0, panel.data().length)
                .mapToDouble(i -> panel.data()[i])
                .toArray();
    }

    @Property(tries = 100, seed = "1")
    void sumsOfProductsMatchThePlainOnesAndEachOther(
            @ForAll @IntRange(min = 1, max = 6) int count,
            @ForAll @IntRange(min = 1, max = SparseKernel.MOST_VECTORS) int vectors,
            @ForAll long seed) {
        Planted planted = Planted.seed(seed);
        Random random = new Random(seed);
        int n = vectors * vector.padded(1);
        double[][] tables = new double[count][];
        int[][] picks = new int[count][];
        Arrays.setAll(tables, table -> planted.normal(5, n).data());
        Arrays.setAll(picks, table -> random.ints(7, 0, 5).toArray());
        SparseTerms terms = new SparseTerms(
                new int[] {2, 0}, new int[] {3, 7}, picks, planted.normal(1, 7).data());
        double[] expected = new double[3 * n];
        for (int i = 0; i < 7 * n; i++) {
            double product = terms.values()[i / n];
            for (int table = 0; table < count; table++) {
                product *= tables[table][picks[table][i / n] * n + i % n];
            }
            expected[(i / n < 3 ? 2 * n : 0) + i % n] += product;
        }
        List<double[]> results = new ArrayList<>();
        for (Kernel kernel : List.of(vector, ScalarKernel.matching(vector.blocking()), Kernels.scalar())) {
            double[] sums = new double[3 * n];
            kernel.sparse().sumProducts(terms, n, tables, 0, sums);
            assertArrayEquals(expected, sums, 1e-11);
            results.add(sums);
        }
        assertArrayEquals(results.get(0), results.get(1), "the warm-up kernel must give the vector kernel's bits");
    }

    @Property(tries = 100, seed = "1")
    void sparseLoopsMatchThePlainProductsAndEachOther(@ForAll @IntRange(min = 1, max = 75) int n, @ForAll long seed) {
        Planted planted = Planted.seed(seed);
        int width = vector.padded(n);
        Matrix dense = Matrix.of(new double[] {2, 0, -1}, new double[3], new double[] {0, 3, 0});
        SparseRows a = new SparseRows(new int[] {0, 2, 2, 3}, new int[] {0, 2, 1}, new double[] {2, -1, 3}, 1);
        Matrix b = planted.normal(3, width);
        Matrix s = planted.normal(3, width);
        int[] picks = {0, 1, 2};
        int[] columns = IntStream.range(0, n).toArray();
        Matrix expected = Matrices.hadamard(s, Matrices.multiply(dense, b));
        expected.add(1, Matrices.multiply(dense.transpose(), Matrices.hadamard(s, b)));
        List<double[]> results = new ArrayList<>();
        for (Kernel kernel : List.of(vector, ScalarKernel.matching(vector.blocking()), Kernels.scalar())) {
            Matrix c = Matrix.zeros(3, width);
            PickedRows scales = new PickedRows(Panel.of(s), picks, 0);
            kernel.sparse().gather(a, 0, 3, n, Panel.of(b), scales, new PickedRows(Panel.of(c), picks, 0));
            kernel.sparse().scatter(a, 0, 3, n, scales, new PickedRows(Panel.of(b), picks, 0), Panel.of(c));
            results.add(c.selectColumns(columns).data());
            assertArrayEquals(expected.selectColumns(columns).data(), results.get(results.size() - 1), 1e-12);
        }
        assertArrayEquals(results.get(0), results.get(1), "the warm-up kernel must give the vector kernel's bits");
    }
}
