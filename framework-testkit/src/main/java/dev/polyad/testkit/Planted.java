package dev.polyad.testkit;

import dev.polyad.model.CpModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntFunction;

/** Seeded problems with a known answer. Each call draws new numbers. */
public final class Planted {
    private final Random random;

    private Planted(long seed) {
        // Random's first draws are alike for nearby seeds, so the seed is mixed first.
        random = new Random(new SplittableRandom(seed).nextLong());
    }

    /** A generator; the same seed and calls give the same problems on every Java version. */
    public static Planted seed(long seed) {
        return new Planted(seed);
    }

    /** A matrix of standard normal entries. */
    public Matrix normal(int rows, int columns) {
        return Matrix.wrap(rows, columns, tensor(rows, columns).blocks().get(0));
    }

    /** A matrix of entries uniform between 0 and 1. */
    public Matrix uniform(int rows, int columns) {
        return Matrix.wrap(rows, columns, random.doubles((long) rows * columns).toArray());
    }

    /** A matrix of unit columns, each pair at the same cosine; there must be more rows than columns. */
    public Matrix collinear(int rows, int columns, double cosine) {
        if (rows <= columns || cosine < 0 || cosine > 1) {
            throw new IllegalArgumentException(columns + " columns of " + rows + " cannot be made at cosine " + cosine);
        }
        Matrix[] basis = new Matrix[columns + 1];
        for (int j = 0; j <= columns; j++) {
            basis[j] = normal(rows, 1);
            for (int k = 0; k < j; k++) {
                basis[j].add(-basis[j].dot(basis[k]), basis[k]);
            }
            basis[j].scale(1 / basis[j].columnNorms()[0]);
        }
        Matrix result = Matrix.zeros(rows, columns);
        for (int j = 0; j < columns; j++) {
            basis[j].scale(Math.sqrt(1 - cosine));
            basis[j].add(Math.sqrt(cosine), basis[columns]);
            result.setColumn(j, basis[j].data());
        }
        return result;
    }

    /** A tensor of standard normal entries. */
    public DenseTensor tensor(int... sizes) {
        return DenseTensor.zeros(Shape.of(sizes)).map(zero -> random.nextGaussian());
    }

    /** A CP model with normal factors. */
    public CpModel cp(int rank, int... sizes) {
        return model(sizes, size -> normal(size, rank));
    }

    /** A CP model with uniform, nonnegative factors. */
    public CpModel nonnegativeCp(int rank, int... sizes) {
        return model(sizes, size -> uniform(size, rank));
    }

    /** A CP model whose columns meet at one cosine in every mode: a swamp for ALS when it is near 1. */
    public CpModel collinearCp(int rank, double cosine, int... sizes) {
        return model(sizes, size -> collinear(size, rank, cosine));
    }

    private static CpModel model(int[] sizes, IntFunction<Matrix> factor) {
        return CpModel.of(Arrays.stream(sizes).mapToObj(factor).toArray(Matrix[]::new));
    }

    /** A copy with Gaussian noise whose expected norm is {@code level} times the tensor's. */
    public DenseTensor noisy(DenseTensor clean, double level) {
        double deviation =
                level * Tensors.norm(clean) / Math.sqrt((double) clean.shape().cells());
        return clean.map(value -> value + deviation * random.nextGaussian());
    }

    /** A copy in which each cell is missing with the given probability. */
    public DenseTensor withMissing(DenseTensor complete, double share) {
        return complete.map(value -> random.nextDouble() < share ? Double.NaN : value);
    }
}
