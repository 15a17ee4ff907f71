package dev.polyad.hooi;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.polyad.Rank;
import dev.polyad.model.CpModel;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Factorizations;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.testkit.Planted;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Tensors with known multilinear singular values, and plain checks of a result. */
final class Problems {
    private Problems() {}

    /** A superdiagonal core in random orthonormal bases, so every unfolding has exactly these singular values. */
    static DenseTensor withSingularValues(long seed, double[] values, int... sizes) {
        Planted planted = Planted.seed(seed);
        Matrix[] factors = Arrays.stream(sizes)
                .mapToObj(size -> Factorizations.orthonormalize(planted.normal(size, values.length)))
                .toArray(Matrix[]::new);
        return CpModel.of(values, factors).reconstruct();
    }

    /** Values that fall by equal factors from 1 to the last. */
    static double[] fallingTo(double last, int count) {
        return IntStream.range(0, count)
                .mapToDouble(i -> Math.pow(last, i / (count - 1.0)))
                .toArray();
    }

    static int[] numbers(String text) {
        return Rank.parse(text.replace('x', ',')).perMode();
    }

    static void assertOrthonormal(TuckerModel model) {
        for (Matrix factor : model.factors()) {
            assertArrayEquals(
                    Matrix.identity(factor.columns()).data(),
                    Matrices.multiply(factor.transpose(), factor).data(),
                    1e-12);
        }
    }
}
