package dev.polyad.parafac2.internal;

import dev.polyad.tensor.Matrix;

/** Symmetric matrices as vectors, with one entry for each pair of components. */
final class Pairs {
    private Pairs() {}

    static int count(int rank) {
        return rank * (rank + 1) / 2;
    }

    static int index(int r, int s) {
        return r >= s ? count(r) + s : count(s) + r;
    }

    /** Each row's outer product with itself. */
    static Matrix ofRows(Matrix factor) {
        int rank = factor.columns();
        Matrix pairs = Matrix.zeros(factor.rows(), count(rank));
        double[] source = factor.data();
        double[] target = pairs.data();
        for (int row = 0, at = 0; row < source.length; row += rank) {
            for (int r = 0; r < rank; r++) {
                for (int s = 0; s <= r; s++) {
                    target[at++] = source[row + r] * source[row + s];
                }
            }
        }
        return pairs;
    }

    /** The symmetric matrix whose pairs start {@code at}. */
    static Matrix unpack(double[] pairs, int at, int rank) {
        double[] values = new double[rank * rank];
        for (int r = 0, next = at; r < rank; r++) {
            for (int s = 0; s <= r; s++) {
                values[r * rank + s] = pairs[next];
                values[s * rank + r] = pairs[next++];
            }
        }
        return Matrix.wrap(rank, rank, values);
    }

    /** Writes the pairs of a symmetric matrix, from {@code at} on. */
    static void pack(Matrix symmetric, double[] pairs, int at) {
        for (int r = 0; r < symmetric.rows(); r++) {
            System.arraycopy(symmetric.data(), r * symmetric.rows(), pairs, at + count(r), r + 1);
        }
    }

    /** The adjoint of {@link #unpack}: the sum of the entries of any square matrix that each pair stands for. */
    static double[] fold(Matrix square) {
        double[] pairs = new double[count(square.rows())];
        for (int r = 0; r < square.rows(); r++) {
            for (int s = 0; s < square.rows(); s++) {
                pairs[index(r, s)] += square.get(r, s);
            }
        }
        return pairs;
    }
}
