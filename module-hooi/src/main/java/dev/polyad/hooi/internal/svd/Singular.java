package dev.polyad.hooi.internal.svd;

import dev.polyad.numerics.Factorizations;
import dev.polyad.tensor.Matrix;

/** Left singular vectors as orthonormal columns, with their singular values in descending order. */
public final class Singular {
    private final Matrix vectors;
    private final double[] values;
    private final boolean converged;

    Singular(Matrix vectors, double[] values) {
        this(vectors, values, true);
    }

    Singular(Matrix vectors, double[] values, boolean converged) {
        this.converged = converged;
        this.vectors = vectors;
        this.values = values;
    }

    /** False where an iteration that was to converge gave up. */
    public boolean converged() {
        return converged;
    }

    /** The vectors that were computed. */
    public Matrix vectors() {
        return vectors;
    }

    /** The values that were computed, of which there may be more than vectors. */
    public double[] values() {
        return values;
    }

    /** The first vectors, completed to an orthonormal set where the unfolding has too few columns to give that many. */
    public Matrix leading(int count) {
        Matrix result = Matrix.zeros(vectors.rows(), count);
        int known = Math.min(count, vectors.columns());
        for (int i = 0; i < vectors.rows(); i++) {
            System.arraycopy(vectors.data(), i * vectors.columns(), result.data(), i * count, known);
        }
        return known == count ? result : Factorizations.orthonormalize(result);
    }
}
