package dev.polyad.parafac2.internal;

import dev.polyad.tensor.Matrix;

/**
 * G = L Lᵀ for a positive semidefinite G, kept for many solves. A variable that the earlier ones make redundant is left
 * out, and is 0 in every solution.
 */
final class Cholesky {
    /** A pivot below this share of its diagonal entry marks a redundant variable. */
    private static final double PIVOT_TOLERANCE = 1e-14;

    private final int size;
    private final double[] lower;
    private final double[] reciprocals;

    Cholesky(Matrix gram) {
        this(gram, new boolean[gram.rows()], 0);
    }

    /** Also leaves out the variables that are marked, from {@code at} on. */
    Cholesky(Matrix gram, boolean[] held, int at) {
        size = gram.rows();
        lower = new double[size * size];
        reciprocals = new double[size];
        double[] values = gram.data();
        for (int i = 0; i < size; i++) {
            int row = i * size;
            for (int j = 0; j <= i && !held[at + i]; j++) {
                double sum = values[row + j];
                for (int p = 0; p < j; p++) {
                    sum -= lower[row + p] * lower[j * size + p];
                }
                if (j < i) {
                    lower[row + j] = sum * reciprocals[j];
                } else if (sum > Math.max(Double.MIN_NORMAL, PIVOT_TOLERANCE * values[row + i])) {
                    lower[row + i] = Math.sqrt(sum);
                    reciprocals[i] = 1 / lower[row + i];
                }
            }
        }
    }

    /** Whether no variable was left out. */
    boolean isDefinite() {
        for (double reciprocal : reciprocals) {
            if (reciprocal == 0) {
                return false;
            }
        }
        return true;
    }

    /** L itself, not a copy. */
    Matrix lower() {
        return Matrix.wrap(size, size, lower);
    }

    /** Multiplies the vector that starts {@code at} by G⁻¹, in place. */
    void solve(double[] x, int at) {
        for (int i = 0; i < size; i++) {
            double sum = x[at + i];
            for (int j = 0; j < i; j++) {
                sum -= lower[i * size + j] * x[at + j];
            }
            x[at + i] = sum * reciprocals[i];
        }
        for (int i = size - 1; i >= 0; i--) {
            double value = x[at + i] * reciprocals[i];
            x[at + i] = value;
            for (int j = 0; j < i; j++) {
                x[at + j] -= lower[i * size + j] * value;
            }
        }
    }

    Matrix inverse() {
        Matrix inverse = Matrix.identity(size);
        for (int i = 0; i < size; i++) {
            solve(inverse.data(), i * size);
        }
        return inverse;
    }

    /** G + shift·I, as a new matrix. */
    static Matrix shifted(Matrix gram, double shift) {
        Matrix copy = gram.copy();
        for (int i = 0; i < gram.rows(); i++) {
            copy.data()[i * (gram.rows() + 1)] += shift;
        }
        return copy;
    }
}
