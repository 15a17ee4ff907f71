package dev.polyad.numerics;

import java.util.Arrays;

/**
 * Minimises ½ xᵀG x − bᵀx for many small problems of one size, without allocating. It improves the x that it is given
 * and never raises the cost: a variable that the others make redundant keeps its value. Not thread-safe.
 *
 * <p>A variable is redundant if its pivot, after the variables before it are eliminated, is at most 1e-13 of its
 * diagonal entry of G. All values must be finite; neither they nor the arrays' lengths are checked.
 *
 * @since 1.0
 */
public final class RowSolver {
    /** A pivot below this share of its diagonal entry marks a redundant variable. */
    static final double PIVOT_TOLERANCE = 1e-13;

    private final int size;
    private final double[] lower;
    private final double[] correction;
    private final int[] free;
    private final boolean[] tried;

    /**
     * Makes the working space, of about size² values.
     *
     * @param size the number of variables of every problem, 0 or more
     */
    public RowSolver(int size) {
        this.size = size;
        lower = new double[size * size];
        correction = new double[size];
        free = new int[size];
        tried = new boolean[size];
    }

    /**
     * Solves without constraints, in place in x.
     *
     * @param gram G: size² values, row-major, symmetric and positive semidefinite
     * @param b the right-hand side, with a value for each variable
     * @param x holds the start, and receives the solution
     */
    public void solve(double[] gram, double[] b, double[] x) {
        Arrays.setAll(free, i -> i);
        correct(gram, b, x, size);
        for (int i = 0; i < size; i++) {
            x[i] += correction[i];
        }
    }

    /**
     * Solves exactly for x ≥ 0, in place, by Lawson and Hanson's (1974) active set, started from x. A variable leaves 0
     * only if the cost falls along it with a slope above 1e-13 of its |b|. After 10·size + 10 rounds, the point reached
     * is returned without notice.
     *
     * @param gram G: size² values, row-major, symmetric and positive semidefinite
     * @param b the right-hand side, with a value for each variable
     * @param x holds the start, whose negative entries are first set to 0, and receives the solution
     */
    public void solveNonnegative(double[] gram, double[] b, double[] x) {
        int count = 0;
        for (int i = 0; i < size; i++) {
            x[i] = Math.max(0, x[i]);
            tried[i] = false;
            if (x[i] > 0) {
                free[count++] = i;
            }
        }
        for (int round = 0; round < 10 * size + 10; round++) {
            correct(gram, b, x, count);
            int remaining = advance(x, count);
            if (remaining == count) {
                int entering = steepestAtZero(gram, b, x);
                if (entering < 0) {
                    return;
                }
                tried[entering] = true;
                free[remaining++] = entering;
            }
            count = remaining;
        }
    }

    /** Moves as far along the correction as keeps x nonnegative, and returns how many variables stay free. */
    private int advance(double[] x, int count) {
        double step = 1;
        int blocking = -1;
        for (int k = 0; k < count; k++) {
            if (x[free[k]] + step * correction[k] < 0) {
                step = -x[free[k]] / correction[k];
                blocking = k;
            }
        }
        int kept = 0;
        for (int k = 0; k < count; k++) {
            int i = free[k];
            x[i] = k == blocking ? 0 : Math.max(0, x[i] + step * correction[k]);
            if (x[i] > 0) {
                // Only a variable that could not leave zero stays barred, which stops rounding from cycling.
                tried[i] = false;
                free[kept++] = i;
            }
        }
        return kept;
    }

    /** Whether no variable that is zero would gain by growing. */
    boolean isSettledAtZero(double[] gram, double[] b, double[] x) {
        Arrays.fill(tried, false);
        return steepestAtZero(gram, b, x) < 0;
    }

    private int steepestAtZero(double[] gram, double[] b, double[] x) {
        int best = -1;
        double bestGain = 0;
        for (int i = 0; i < size; i++) {
            if (x[i] == 0 && !tried[i] && gram[i * size + i] > 0) {
                double descent = descent(gram, b, x, i);
                double gain = descent * descent / gram[i * size + i];
                if (descent > PIVOT_TOLERANCE * Math.abs(b[i]) && gain > bestGain) {
                    best = i;
                    bestGain = gain;
                }
            }
        }
        return best;
    }

    private double descent(double[] gram, double[] b, double[] x, int i) {
        double sum = b[i];
        for (int j = 0; j < size; j++) {
            sum -= gram[i * size + j] * x[j];
        }
        return sum;
    }

    /** Newton's correction on the free variables, by a Cholesky factor that stores each pivot's reciprocal. */
    private void correct(double[] gram, double[] b, double[] x, int count) {
        for (int k = 0; k < count; k++) {
            int row = free[k] * size;
            double pivot = gram[row + free[k]];
            double forward = descent(gram, b, x, free[k]);
            for (int j = 0; j < k; j++) {
                double entry = gram[row + free[j]];
                for (int p = 0; p < j; p++) {
                    entry -= lower[k * size + p] * lower[j * size + p];
                }
                entry *= lower[j * size + j];
                lower[k * size + j] = entry;
                pivot -= entry * entry;
                forward -= entry * correction[j];
            }
            lower[k * size + k] = pivot > Math.max(Double.MIN_NORMAL, PIVOT_TOLERANCE * gram[row + free[k]])
                    ? 1 / Math.sqrt(pivot)
                    : 0;
            correction[k] = forward * lower[k * size + k];
        }
        for (int k = count - 1; k >= 0; k--) {
            correction[k] *= lower[k * size + k];
            for (int j = 0; j < k; j++) {
                correction[j] -= lower[k * size + j] * correction[k];
            }
        }
    }

    /** The inverse of scale·G + damping·I, with zeros for a variable that is redundant, or held from {@code at} on. */
    double[] inverse(double[] gram, double scale, double damping, boolean[] held, int at) {
        double[] result = new double[size * size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                result[i * size + j] =
                        held[at + i] || held[at + j] ? 0 : scale * gram[i * size + j] + (i == j ? damping : 0);
            }
            free[i] = i;
        }
        Arrays.fill(correction, 0);
        correct(result, correction, correction, size);
        // L⁻¹ takes the place of L, row by row.
        for (int k = 0; k < size; k++) {
            for (int j = 0; j < k; j++) {
                double sum = 0;
                for (int p = j; p < k; p++) {
                    sum += lower[k * size + p] * lower[p * size + j];
                }
                lower[k * size + j] = -sum * lower[k * size + k];
            }
        }
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                double sum = 0;
                for (int k = i; k < size; k++) {
                    sum += lower[k * size + i] * lower[k * size + j];
                }
                result[i * size + j] = sum;
                result[j * size + i] = sum;
            }
        }
        return result;
    }

    /** Multiplies the row of {@code size} values that starts {@code at} by a symmetric matrix. */
    static void multiply(double[] matrix, double[] source, double[] target, int at, int size) {
        // Two independent sums, which the processor can add at once.
        for (int r = 0; r < size; r += 2) {
            int next = Math.min(r + 1, size - 1);
            double first = 0;
            double second = 0;
            for (int s = 0; s < size; s++) {
                first += matrix[r * size + s] * source[at + s];
                second += matrix[next * size + s] * source[at + s];
            }
            target[at + r] = first;
            target[at + next] = second;
        }
    }
}
