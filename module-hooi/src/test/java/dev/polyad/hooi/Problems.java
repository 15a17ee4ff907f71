package dev.polyad.hooi;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.Progress;
import dev.polyad.Rank;
import dev.polyad.data.Dataset;
import dev.polyad.model.CpModel;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Factorizations;
import dev.polyad.spi.ModelFamily;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensor;
import dev.polyad.testkit.Planted;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Tensors with known multilinear singular values, and plain checks of a result. */
final class Problems {
    static final Polyad POLYAD = Polyad.load();
    static final ModelFamily FAMILY = POLYAD.family("tucker");

    private Problems() {}

    /** Fits, and checks what holds for every fit: the factors are orthonormal and the stated error is the true one. */
    static FitResult<TuckerModel> fit(Tensor tensor, FitRequest<TuckerModel> request) {
        FitResult<TuckerModel> result = POLYAD.fit(Dataset.of(tensor), request);
        assertOrthonormal(result.model());
        DenseTensor data = tensor.toDense();
        DenseTensor fitted = result.model().reconstruct();
        double unit = Math.abs(result.model().core().getFlat(0));
        double residual = 0;
        double norm = 0;
        for (long cell = 0, cells = data.shape().cells(); cell < cells; cell++) {
            if (!Double.isNaN(data.getFlat(cell))) {
                residual += Math.pow((data.getFlat(cell) - fitted.getFlat(cell)) / unit, 2);
                norm += Math.pow(data.getFlat(cell) / unit, 2);
            }
        }
        assertEquals(Math.sqrt(residual / norm), result.relativeError(), 1e-14 + 1e-8 * result.relativeError());
        return result;
    }

    static void assertNeverRises(FitResult<?> result) {
        List<Progress> history = result.history();
        for (int i = 1; i < history.size(); i++) {
            assertTrue(history.get(i).relativeError() <= history.get(i - 1).relativeError() + 1e-14, "step " + i);
        }
    }

    /** A tensor of the given multilinear rank, with a normal core and orthonormal factors. */
    static DenseTensor planted(long seed, String shape, String rank) {
        Planted planted = Planted.seed(seed);
        int[] sizes = numbers(shape);
        int[] ranks = numbers(rank);
        Matrix[] factors = new Matrix[sizes.length];
        Arrays.setAll(factors, mode -> Factorizations.orthonormalize(planted.normal(sizes[mode], ranks[mode])));
        return TuckerModel.of(planted.tensor(ranks), factors).reconstruct();
    }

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
