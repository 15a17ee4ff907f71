package dev.polyad.core.internal.weights;

import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Chosen rows K of the Khatri-Rao product of some modes' factors, with their derivative dK along a direction.
 *
 * @param indices for each of those modes, the index of each chosen row
 */
record TangentRows(Matrix[] factors, int[] modes, int[][] indices) {
    /** Rows that stay in the cache together. */
    static final int ROWS_PER_BLOCK = 240;

    /** Some consecutive rows of the whole product of the modes {@code from} to {@code to}. */
    static TangentRows consecutive(Matrix[] factors, int from, int to, long first, int count) {
        int[][] indices = new int[to - from][count];
        for (int row = 0; row < count; row++) {
            long rest = first + row;
            for (int mode = to - 1; mode >= from; mode--) {
                indices[mode - from][row] = (int) (rest % factors[mode].rows());
                rest /= factors[mode].rows();
            }
        }
        return new TangentRows(factors, IntStream.range(from, to).toArray(), indices);
    }

    /** Writes a row of K and then that of dK side by side, for each of some rows. */
    void write(Matrix[] direction, int from, int to, double[] target) {
        int rank = factors[0].columns();
        for (int m = 0; m < modes.length; m++) {
            double[] values = factors[modes[m]].data();
            double[] changes = direction[modes[m]].data();
            for (int row = from, at = 0; row < to; row++, at += 2 * rank) {
                int source = indices[m][row] * rank;
                if (m == 0) {
                    System.arraycopy(values, source, target, at, rank);
                    System.arraycopy(changes, source, target, at + rank, rank);
                } else {
                    extend(values, changes, source, target, at, rank);
                }
            }
        }
    }

    private static void extend(double[] values, double[] changes, int source, double[] target, int at, int rank) {
        for (int r = 0; r < rank; r++) {
            double product = target[at + r];
            target[at + r] = product * values[source + r];
            target[at + rank + r] = target[at + rank + r] * values[source + r] + product * changes[source + r];
        }
    }

    /** The transpose of the map from a direction to dK: adds what some rows Z of that size pull back to. */
    void addPulledBack(double[] z, int from, int to, Matrix[] result) {
        int rank = factors[0].columns();
        double[] ones = new double[rank];
        Arrays.fill(ones, 1);
        for (int m = 0; m < modes.length; m++) {
            double[] product = modes.length > 2 ? Arrays.copyOf(z, (to - from) * rank) : z;
            int last = m == modes.length - 1 ? m - 1 : modes.length - 1;
            for (int other = 0; other < last; other++) {
                for (int row = from; other != m && row < to; row++) {
                    for (int r = 0, source = indices[other][row] * rank; r < rank; r++) {
                        product[(row - from) * rank + r] *=
                                factors[modes[other]].data()[source + r];
                    }
                }
            }
            double[] values = last < 0 ? ones : factors[modes[last]].data();
            double[] sums = result[modes[m]].data();
            for (int row = from, at = 0; row < to; row++, at += rank) {
                int source = last < 0 ? 0 : indices[last][row] * rank;
                for (int r = 0, target = indices[m][row] * rank; r < rank; r++) {
                    sums[target + r] += product[at + r] * values[source + r];
                }
            }
        }
    }
}
