package dev.polyad.hooi.internal.nonnegative;

import dev.polyad.tensor.Matrix;
import java.util.Arrays;

/** The inverses of the diagonal blocks of JᵀJ that belong to the rows of one factor. All rows are worked on at once. */
final class RowInverses {
    private final Matrix factor;
    private final int rank;

    /** For each entry of a block's lower triangle, by rows, its value in each row of the factor. */
    private final double[][] entries;

    /** Each variable's diagonal entry is first raised by its value, above 0, in an array of all; infinity leaves it out. */
    RowInverses(Curvature curvature, int mode, double[] added) {
        factor = curvature.model().factor(mode);
        rank = factor.columns();
        entries = new double[pair(rank, 0)][factor.rows()];
        int start = curvature.variables().factorStart(mode);
        for (int p = 0; p < rank; p++) {
            for (int q = 0; q <= p; q++) {
                Arrays.fill(entries[pair(p, q)], -curvature.rowGram(mode).get(p, q));
            }
            double[] diagonal = entries[pair(p, p)];
            for (int row = 0; row < diagonal.length; row++) {
                diagonal[row] -= added[start + row * rank + p];
            }
        }
        for (int k = 0; k < rank; k++) {
            sweep(k);
        }
    }

    /** The place of an entry of a symmetric matrix in its lower triangle. */
    private static int pair(int p, int q) {
        return p >= q ? p * (p + 1) / 2 + q : pair(q, p);
    }

    /** One step of symmetric Gauss-Jordan elimination. All of them turn −B into B⁻¹. */
    private void sweep(int k) {
        double[] pivot = entries[pair(k, k)];
        for (int row = 0; row < pivot.length; row++) {
            pivot[row] = pivot[row] < 0 ? -1 / pivot[row] : 0;
        }
        for (int p = rank - 1; p >= 0; p--) {
            double[] left = entries[pair(p, k)];
            for (int q = 0; p != k && q <= p; q++) {
                if (q != k) {
                    addProduct(entries[pair(p, q)], left, pivot, entries[pair(q, k)]);
                }
            }
            for (int row = 0; p != k && row < left.length; row++) {
                left[row] *= -pivot[row];
            }
        }
    }

    private static void addProduct(double[] sum, double[] a, double[] b, double[] c) {
        for (int row = 0; row < sum.length; row++) {
            sum[row] += a[row] * b[row] * c[row];
        }
    }

    private static void addProduct(double[] sum, double[] a, double[] b) {
        for (int row = 0; row < sum.length; row++) {
            sum[row] += a[row] * b[row];
        }
    }

    /** Multiplies a matrix of the factor's size, row by row. */
    Matrix times(Matrix rows) {
        double[][] sums = new double[rank][factor.rows()];
        for (int q = 0; q < rank; q++) {
            double[] column = rows.column(q);
            for (int p = 0; p < rank; p++) {
                addProduct(sums[p], entries[pair(p, q)], column);
            }
        }
        return Matrix.of(sums).transpose();
    }

    /** The upper triangle of the sum over the factor's rows a of the Kronecker product of a aᵀ and that row's inverse. */
    double[][] seenThroughFactor() {
        double[][] columns = Vectors.rows(factor.transpose());
        double[][] outer = new double[entries.length][factor.rows()];
        for (int p = 0; p < rank; p++) {
            for (int s = 0; s <= p; s++) {
                addProduct(outer[pair(p, s)], columns[p], columns[s]);
            }
        }
        Matrix sums = Cores.sliceProducts(
                Matrix.of(outer).asTensor(), Matrix.of(entries).asTensor(), 0);
        double[][] result = new double[rank * rank][rank * rank];
        for (int p = 0; p < rank; p++) {
            for (int s = p; s < rank; s++) {
                for (int q = 0; q < rank; q++) {
                    for (int t = 0; t < rank; t++) {
                        result[p * rank + q][s * rank + t] = sums.get(pair(p, s), pair(q, t));
                    }
                }
            }
        }
        return result;
    }
}
