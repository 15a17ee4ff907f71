package dev.polyad.complex.internal.algebra;

import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Complex matrices, each held as a real one with two columns for each of its own. Every result is new. */
public final class ComplexMatrices {
    /** A column that keeps less than this share of its length depends on those before it. */
    private static final double DEPENDENCE_TOLERANCE = 1e-14;

    private ComplexMatrices() {}

    /** The number of complex columns. */
    public static int columns(Matrix a) {
        return a.columns() / 2;
    }

    /** A matrix whose parts are standard normal. */
    public static Matrix normal(Random random, int rows, int columns) {
        Matrix a = Matrix.zeros(rows, 2 * columns);
        Arrays.setAll(a.data(), i -> random.nextGaussian());
        return a;
    }

    /** The identity. */
    public static Matrix identity(int size) {
        Matrix a = Matrix.zeros(size, 2 * size);
        IntStream.range(0, size).forEach(i -> a.set(i, 2 * i, 1));
        return a;
    }

    /** The columns from one place to before another. */
    public static Matrix columnRange(Matrix a, int from, int to) {
        return a.selectColumns(IntStream.range(2 * from, 2 * to).toArray());
    }

    /** Matrices of one height side by side. */
    public static Matrix joined(List<Matrix> blocks) {
        Matrix all = Matrix.zeros(
                blocks.get(0).rows(), blocks.stream().mapToInt(Matrix::columns).sum());
        int at = 0;
        for (Matrix block : blocks) {
            for (int i = 0; i < block.rows(); i++) {
                System.arraycopy(
                        block.data(), i * block.columns(), all.data(), i * all.columns() + at, block.columns());
            }
            at += block.columns();
        }
        return all;
    }

    /** The real matrix that multiplies by B from the right. It is symmetric where B is Hermitian. */
    public static Matrix embedded(Matrix b) {
        Matrix real = Matrix.zeros(2 * b.rows(), b.columns());
        for (int i = 0; i < b.rows(); i++) {
            for (int j = 0; j < b.columns(); j += 2) {
                real.set(2 * i, j, b.get(i, j));
                real.set(2 * i, j + 1, b.get(i, j + 1));
                real.set(2 * i + 1, j, -b.get(i, j + 1));
                real.set(2 * i + 1, j + 1, b.get(i, j));
            }
        }
        return real;
    }

    /** A B. */
    public static Matrix multiply(Matrix a, Matrix b) {
        return Products.multiply(a, embedded(b));
    }

    /** Aᴴ B. */
    public static Matrix adjointMultiply(Matrix a, Matrix b) {
        Matrix parts = Products.transposeMultiply(a, b);
        Matrix product = Matrix.zeros(columns(a), b.columns());
        for (int i = 0; i < product.rows(); i++) {
            for (int j = 0; j < product.columns(); j += 2) {
                product.set(i, j, parts.get(2 * i, j) + parts.get(2 * i + 1, j + 1));
                product.set(i, j + 1, parts.get(2 * i, j + 1) - parts.get(2 * i + 1, j));
            }
        }
        return product;
    }

    /** Aᴴ A. */
    public static Matrix gram(Matrix a) {
        return adjointMultiply(a, a);
    }

    /** The conjugate of each entry. */
    public static Matrix conjugate(Matrix a) {
        Matrix result = a.copy();
        Arrays.setAll(result.data(), i -> i % 2 == 0 ? a.data()[i] : -a.data()[i]);
        return result;
    }

    /** Aᵀ, with no conjugation. */
    public static Matrix transpose(Matrix a) {
        Matrix result = Matrix.zeros(columns(a), 2 * a.rows());
        for (int i = 0; i < a.rows(); i++) {
            for (int j = 0; j < a.columns(); j++) {
                result.set(j / 2, 2 * i + j % 2, a.get(i, j));
            }
        }
        return result;
    }

    /** Aᴴ. */
    public static Matrix adjoint(Matrix a) {
        return conjugate(transpose(a));
    }

    /** The product entry by entry. */
    public static Matrix hadamard(Matrix a, Matrix b) {
        double[] x = a.data();
        double[] y = b.data();
        Matrix result = a.copy();
        for (int i = 0; i < x.length; i += 2) {
            result.data()[i] = x[i] * y[i] - x[i + 1] * y[i + 1];
            result.data()[i + 1] = x[i] * y[i + 1] + x[i + 1] * y[i];
        }
        return result;
    }

    /** X with X G = B for a Hermitian, positive semidefinite G; as {@link Factorizations#solve} where that is singular. */
    public static Matrix solve(Matrix gram, Matrix b) {
        return Factorizations.solve(embedded(gram), b);
    }

    /** Orthonormal columns that span those of a matrix no wider than tall, whatever its rank. */
    public static Matrix orthonormalize(Matrix tall) {
        Matrix vectors = transpose(tall);
        int spare = 0;
        for (int j = 0; j < vectors.rows(); j++) {
            for (double least = DEPENDENCE_TOLERANCE;
                    !becomesOrthonormal(vectors, j, least);
                    least = 0.5 / tall.rows()) {
                // Some unit vector lies well outside the span so far.
                Arrays.fill(vectors.data(), j * vectors.columns(), (j + 1) * vectors.columns(), 0);
                vectors.set(j, 2 * (spare++ % tall.rows()), 1);
            }
        }
        return transpose(vectors);
    }

    /** Takes the earlier rows out of a row, twice for the sake of rounding, and says whether more than a share of its length was left. */
    private static boolean becomesOrthonormal(Matrix rows, int row, double least) {
        double[] v = rows.data();
        int length = rows.columns();
        int own = row * length;
        double before = norm(v, own, length);
        for (int step = 0; step < 2 * row; step++) {
            int other = step % row * length;
            double real = 0;
            double imaginary = 0;
            for (int i = 0; i < length; i += 2) {
                real += v[other + i] * v[own + i] + v[other + i + 1] * v[own + i + 1];
                imaginary += v[other + i] * v[own + i + 1] - v[other + i + 1] * v[own + i];
            }
            for (int i = 0; i < length; i += 2) {
                v[own + i] -= real * v[other + i] - imaginary * v[other + i + 1];
                v[own + i + 1] -= real * v[other + i + 1] + imaginary * v[other + i];
            }
        }
        double after = norm(v, own, length);
        for (int i = 0; i < length && after > 0; i++) {
            v[own + i] /= after;
        }
        return after > least * before;
    }

    private static double norm(double[] values, int from, int length) {
        return Matrix.wrap(length, 1, Arrays.copyOfRange(values, from, from + length))
                .columnNorms()[0];
    }

    /** The eigenvalues of a Hermitian matrix, the largest first. */
    public static double[] eigenvalues(Matrix hermitian) {
        double[] twice = Factorizations.eigen(embedded(hermitian)).values();
        return IntStream.range(0, hermitian.rows())
                .mapToDouble(i -> twice[2 * i])
                .toArray();
    }

    /** The leading eigenvectors of a Hermitian matrix, as columns. The real form has each twice, the second time multiplied by i. */
    public static Matrix eigenvectors(Matrix hermitian, int count) {
        Matrix candidates =
                Factorizations.eigen(embedded(conjugate(hermitian))).left().transpose();
        Matrix chosen = Matrix.zeros(count, candidates.columns());
        for (int next = 0, found = 0; found < count; next++) {
            System.arraycopy(
                    candidates.data(),
                    next * chosen.columns(),
                    chosen.data(),
                    found * chosen.columns(),
                    chosen.columns());
            found += becomesOrthonormal(chosen, found, Math.sqrt(0.5 / hermitian.rows())) ? 1 : 0;
        }
        return transpose(chosen);
    }
}
