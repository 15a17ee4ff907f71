package dev.polyad.hooi.internal.nonnegative;

import dev.polyad.tensor.Matrix;

/**
 * Uᵀ U for a positive semidefinite matrix, kept for several right-hand sides. A variable that those before it make
 * redundant has a row of zeros.
 */
final class Cholesky {
    /** A pivot below this share of its diagonal entry is rounding. */
    private static final double PIVOT_TOLERANCE = 1e-15;

    private final double[][] upper;
    private final double[] reciprocals;

    /** Overwrites the upper triangle with U, and leaves the rest alone. Each row is an array, so that the JIT vectorises its updates. */
    Cholesky(double[][] rows) {
        upper = rows;
        reciprocals = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            double[] row = rows[i];
            double diagonal = row[i];
            int k = 0;
            for (; k + 3 < i; k += 4) {
                eliminate(row, i, rows[k], rows[k + 1], rows[k + 2], rows[k + 3]);
            }
            for (; k < i; k++) {
                subtract(row, i, rows[k][i], rows[k]);
            }
            reciprocals[i] =
                    row[i] > Math.max(Double.MIN_NORMAL, PIVOT_TOLERANCE * diagonal) ? 1 / Math.sqrt(row[i]) : 0;
            for (int j = i; j < row.length; j++) {
                row[j] *= reciprocals[i];
            }
        }
    }

    Cholesky(Matrix matrix) {
        this(Vectors.rows(matrix));
    }

    private static void eliminate(double[] row, int from, double[] a, double[] b, double[] c, double[] d) {
        double ofA = a[from];
        double ofB = b[from];
        double ofC = c[from];
        double ofD = d[from];
        for (int j = from; j < row.length; j++) {
            row[j] -= (ofA * a[j] + ofB * b[j]) + (ofC * c[j] + ofD * d[j]);
        }
    }

    private static void subtract(double[] row, int from, double factor, double[] other) {
        for (int j = from; j < row.length; j++) {
            row[j] -= factor * other[j];
        }
    }

    /** An entry of U, on or above the diagonal. */
    double get(int row, int column) {
        return upper[row][column];
    }

    /** The inverse, with zeros for redundant variables. */
    Matrix inverse() {
        double[][] rows = Vectors.rows(Matrix.identity(upper.length));
        for (double[] row : rows) {
            solve(row);
        }
        return Matrix.of(rows);
    }

    /** Replaces a right-hand side by the solution, in which redundant variables are 0. */
    void solve(double[] x) {
        for (int i = 0; i < x.length; i++) {
            x[i] *= reciprocals[i];
            subtract(x, i + 1, x[i], upper[i]);
        }
        for (int i = x.length - 1; i >= 0; i--) {
            x[i] = (x[i] - Vectors.dot(upper[i], i + 1, x, i + 1, x.length - i - 1)) * reciprocals[i];
        }
    }
}
