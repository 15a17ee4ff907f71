package dev.polyad.core.internal.weights;

import dev.polyad.tensor.Matrix;

/** The products of each pair of a factor's columns. The MTTKRP of W with them holds each row's Gram matrix. */
public final class ColumnPairs {
    private ColumnPairs() {}

    /** The number of pairs. */
    public static int count(int rank) {
        return rank * (rank + 1) / 2;
    }

    /** The products, as columns. */
    public static Matrix of(Matrix factor) {
        int rank = factor.columns();
        Matrix pairs = Matrix.zeros(factor.rows(), count(rank));
        double[] values = factor.data();
        int at = 0;
        for (int row = 0; row < values.length; row += rank) {
            for (int r = 0; r < rank; r++) {
                for (int s = 0; s <= r; s++) {
                    pairs.data()[at++] = values[row + r] * values[row + s];
                }
            }
        }
        return pairs;
    }

    /** The sum of the rows of {@link #of}, from the factor's Gram matrix. */
    public static Matrix pack(Matrix gram) {
        Matrix packed = Matrix.zeros(1, count(gram.rows()));
        for (int r = 0; r < gram.rows(); r++) {
            System.arraycopy(gram.data(), r * gram.rows(), packed.data(), count(r), r + 1);
        }
        return packed;
    }

    /** A row with one value per pair, as a symmetric matrix. */
    public static double[] unpack(Matrix packed, int row, int rank) {
        double[] gram = new double[rank * rank];
        for (int r = 0, at = row * packed.columns(); r < rank; r++) {
            for (int s = 0; s <= r; s++) {
                gram[r * rank + s] = packed.data()[at];
                gram[s * rank + r] = packed.data()[at++];
            }
        }
        return gram;
    }
}
