package dev.polyad.core.internal.kernel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.testkit.Planted;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class KernelTest {
    private final Kernel vector = Kernels.vector().orElse(ScalarKernel.matching(new Blocking(8, 8)));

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
}
