package dev.polyad.numerics;

import dev.polyad.core.internal.dense.Split;
import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.core.internal.kernel.Kernels;
import dev.polyad.core.internal.kernel.Panel;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;

/**
 * Solves the small problems of many rows at once, with one row in each lane of the vector kernel: an LDLᵀ
 * factorisation of each row's Gram matrix, and Newton's correction. Under nonnegativity the entries that are zero are
 * guessed to stay so, as they mostly do from one sweep to the next. A row whose guess fails, or whose matrix is
 * singular, is left to {@link RowSolver}.
 */
final class RowBatch {
    private static final int ROWS = 64;

    /** Below this rank, or number of rows, laying the rows side by side costs more than it saves. */
    private static final int LEAST_RANK = 3;

    private static final int FEWEST_ROWS = 8;
    private static final int MOST_RANK = 64;

    private final double[][] grams;
    private final double[] sides;
    private final double[] values;
    private final int rank;
    private final boolean nonnegative;
    private final Kernel kernel = Kernels.best();
    private final RowSolver single;
    private final double[] b;
    private final double[] x;
    private final int width;

    // Each of these holds one matrix or vector entry after another, with the batch's rows side by side in each.
    private final Panel lower;
    private final Panel scaled;
    private final Panel correction;
    private final Panel reciprocals;
    private final boolean[] failed;

    private RowBatch(double[][] grams, Matrix rightHandSide, Matrix factor, boolean nonnegative, int rows) {
        this.grams = grams;
        this.nonnegative = nonnegative;
        sides = rightHandSide.data();
        values = factor.data();
        rank = factor.columns();
        single = new RowSolver(rank);
        b = new double[rank];
        x = new double[rank];
        width = rank < LEAST_RANK || rank > MOST_RANK || rows < FEWEST_ROWS ? 0 : kernel.padded(Math.min(ROWS, rows));
        lower = entries(triangle(rank));
        scaled = entries(rank);
        correction = entries(rank);
        reciprocals = entries(rank);
        failed = new boolean[width];
    }

    private Panel entries(int count) {
        return Panel.rows(new double[count * width], 0, width);
    }

    private static int triangle(int row) {
        return row * (row + 1) / 2;
    }

    /**
     * Solves in place in the factor. A row whose right-hand side is zero becomes zero.
     *
     * @param grams one for each row, or one for all
     */
    static void solve(double[][] grams, Matrix rightHandSide, Matrix factor, boolean nonnegative, Parallel parallel) {
        double work = 20.0 * factor.data().length * factor.columns();
        Split parts = new Split(factor.rows(), Split.threads(parallel, work), 1);
        parallel.forEach(parts.parts(), part -> {
            int from = (int) parts.start(part);
            int to = (int) parts.end(part);
            RowBatch batch = new RowBatch(grams, rightHandSide, factor, nonnegative, factor.rows());
            for (int first = from; first < to; first += ROWS) {
                batch.solve(first, Math.min(ROWS, to - first));
            }
        });
    }

    private void solve(int first, int count) {
        if (width > 0) {
            for (int lane = 0; lane < count; lane++) {
                load(first + lane, lane);
            }
            for (int k = 0; k < rank; k++) {
                eliminate(k, count);
            }
            substituteBack(count);
        }
        for (int lane = 0; lane < count; lane++) {
            int row = first + lane;
            System.arraycopy(sides, row * rank, b, 0, rank);
            System.arraycopy(values, row * rank, x, 0, rank);
            if (isZero(b)) {
                Arrays.fill(x, 0);
            } else if (width == 0 || failed[lane] || !correct(gram(row), lane)) {
                solveAlone(gram(row));
            }
            System.arraycopy(x, 0, values, row * rank, rank);
        }
    }

    private double[] gram(int row) {
        return grams[grams.length == 1 ? 0 : row];
    }

    /** An entry that is held at zero gets a row and column of the identity. */
    private void load(int row, int lane) {
        double[] gram = gram(row);
        double[] matrix = lower.data();
        for (int k = 0; k < rank; k++) {
            x[k] = nonnegative ? Math.max(0, values[row * rank + k]) : values[row * rank + k];
            b[k] = nonnegative && x[k] == 0 ? 0 : 1;
        }
        for (int k = 0, at = lane; k < rank; k++, at += width) {
            for (int j = 0; j < k; j++, at += width) {
                matrix[at] = b[k] * b[j] * gram[k * rank + j];
            }
            matrix[at] = b[k] == 0 ? 1 : gram[k * rank + k];
            double descent = sides[row * rank + k];
            for (int j = 0; j < rank; j++) {
                descent -= gram[k * rank + j] * x[j];
            }
            correction.data()[k * width + lane] = b[k] * descent;
        }
        failed[lane] = false;
    }

    /** Finishes row k of the factorisation, which is kept as −L, and of the forward substitution. */
    private void eliminate(int k, int count) {
        Panel row = lower.from(triangle(k), 0);
        double[] matrix = lower.data();
        for (int j = 1; j < k; j++) {
            kernel.hadamardPadded(j, count, row, lower.from(triangle(j), 0), repeated(row, j));
        }
        System.arraycopy(matrix, row.offset(), scaled.data(), 0, (k + 1) * width);
        for (int at = 0; at < k * width; at++) {
            matrix[row.offset() + at] *= -reciprocals.data()[at];
        }
        kernel.hadamardPadded(k, count, row, scaled, repeated(row, k));
        for (int at = k * width, lane = 0; lane < count; lane++, at++) {
            double pivot = matrix[row.offset() + at];
            boolean sound = pivot > Math.max(Double.MIN_NORMAL, RowSolver.PIVOT_TOLERANCE * scaled.data()[at]);
            reciprocals.data()[at] = sound ? 1 / pivot : 0;
            failed[lane] |= !sound;
        }
        kernel.hadamardPadded(k, count, row, correction, repeated(correction, k));
    }

    private void substituteBack(int count) {
        for (int at = 0; at < rank * width; at++) {
            correction.data()[at] *= reciprocals.data()[at];
        }
        for (int k = rank - 1; k > 0; k--) {
            kernel.hadamardPadded(k, count, lower.from(triangle(k), 0), repeated(correction, k), correction);
        }
    }

    private static Panel repeated(Panel panel, int entry) {
        return Panel.rows(panel.data(), panel.offset() + entry * panel.rowStride(), 0);
    }

    /** Applies a lane's correction if it keeps the signs, and says whether x is then the solution. */
    private boolean correct(double[] gram, int lane) {
        for (int k = 0; k < rank && nonnegative; k++) {
            if (Math.max(0, x[k]) + correction.data()[k * width + lane] < 0) {
                return false;
            }
        }
        for (int k = 0; k < rank; k++) {
            x[k] = (nonnegative ? Math.max(0, x[k]) : x[k]) + correction.data()[k * width + lane];
        }
        return !nonnegative || single.isSettledAtZero(gram, b, x);
    }

    private void solveAlone(double[] gram) {
        if (nonnegative) {
            single.solveNonnegative(gram, b, x);
        } else {
            single.solve(gram, b, x);
        }
    }

    private static boolean isZero(double[] values) {
        for (double value : values) {
            if (value != 0) {
                return false;
            }
        }
        return true;
    }
}
