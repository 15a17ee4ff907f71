package dev.polyad.core.internal.kernel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.testkit.Planted;
import java.util.ArrayList;
import java.util.List;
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
            Panel a = Panel.of(planted.normal(m, k));
            Panel b = Panel.of(planted.normal(k, n + 3)).from(0, 1);
            Matrix expected = planted.normal(m, n + 2);
            Matrix c = expected.copy();
            vector.multiply(m, n, k, a, b, Panel.of(expected).from(0, 1));
            kernel.multiplyStreamed(m, n, a, b, Panel.of(c).from(0, 1));
            assertArrayEquals(expected.data(), c.data());
        }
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
