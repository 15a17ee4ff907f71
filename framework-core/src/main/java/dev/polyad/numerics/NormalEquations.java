package dev.polyad.numerics;

import dev.polyad.spi.Parallel;
import dev.polyad.spi.RowUpdate;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The least-squares problem of one factor U: minimise the sum over rows i of ½ uᵢᵀ Gᵢ uᵢ − mᵢᵀ uᵢ. Without weights,
 * every row has the same Gram matrix.
 *
 * <p>U and the right-hand side M have the same size, and their number of columns is the rank. Each Gᵢ is rank × rank,
 * symmetric and positive semidefinite. All values must be finite: a missing cell is left out of Gᵢ and mᵢ, and never
 * appears as NaN. None of this is checked when a problem is made. No method changes the problem, so threads may share
 * one.
 *
 * @since 1.0
 */
public final class NormalEquations {
    /**
     * Above this rank, {@link #solveNonnegative} costs more than the passes of coordinate descent that it saves.
     *
     * @since 1.1
     */
    public static final int EXACT_RANK_LIMIT = 16;

    private static final int MANY_ROWS_PER_COLUMN = 8;

    private final Matrix rightHandSide;

    /** One flattened Gram matrix per row, or a single one for all. */
    private final double[][] grams;

    private final boolean shared;

    private NormalEquations(double[][] grams, boolean shared, Matrix rightHandSide) {
        this.grams = grams;
        this.shared = shared;
        this.rightHandSide = rightHandSide;
    }

    /**
     * One Gram matrix for every row. The arguments are shared, not copied.
     *
     * @param gram G, rank × rank
     * @param rightHandSide M, of the factor's size
     * @return a problem that {@link #isShared()}
     */
    public static NormalEquations of(Matrix gram, Matrix rightHandSide) {
        return new NormalEquations(new double[][] {gram.data()}, true, rightHandSide);
    }

    /**
     * A row-major Gram matrix for each row. The arguments are shared, not copied.
     *
     * @param grams an array of rank² values for each row of M
     * @param rightHandSide M, of the factor's size
     * @return a problem that does not count as shared, even if the matrices are equal
     */
    public static NormalEquations perRow(double[][] grams, Matrix rightHandSide) {
        return new NormalEquations(grams, false, rightHandSide);
    }

    /** {@return M, the MTTKRP; it is not a copy, so changing it changes the problem} */
    public Matrix rightHandSide() {
        return rightHandSide;
    }

    /** {@return whether one Gram matrix serves every row} */
    public boolean isShared() {
        return shared;
    }

    /**
     * The Gram matrix of one row.
     *
     * @param row counted from 0; ignored if the matrix is shared
     * @return a rank × rank view of the problem's own values, not a copy
     * @throws IndexOutOfBoundsException if the rows have their own matrices, and there is no such row
     */
    public Matrix gram(int row) {
        return Matrix.wrap(rank(), rank(), grams[shared ? 0 : row]);
    }

    /** {@return the mean diagonal entry of the Gram matrices, a scale for damping} */
    public double meanDiagonal() {
        double sum = 0;
        for (double[] gram : grams) {
            for (int r = 0; r < rank(); r++) {
                sum += gram[r * rank() + r];
            }
        }
        return sum / grams.length / rank();
    }

    /**
     * The gradient at a factor.
     *
     * @param factor U, of the size of M
     * @return a new matrix with Gᵢ uᵢ − mᵢ in each row
     */
    public Matrix gradient(Matrix factor) {
        Matrix result = shared ? Products.multiply(factor, gram(0)) : Matrix.zeros(factor.rows(), rank());
        int rank = rank();
        for (int i = 0; i < factor.rows() && !shared; i++) {
            RowSolver.multiply(grams[i], factor.data(), result.data(), i * rank, rank);
        }
        result.add(-1, rightHandSide);
        return result;
    }

    /** For each column of the solution, twice the rise in the cost if it were set to zero and the others solved for again. */
    double[] columnLosses(Matrix factor) {
        int rank = rank();
        RowSolver solver = new RowSolver(rank);
        double[] losses = new double[rank];
        double[] inverse = {};
        for (int i = 0; i < factor.rows(); i++) {
            if (i < grams.length) {
                double[] gram = grams[i].clone();
                for (int r = 0; r < rank; r++) {
                    // Of two equal columns, each then counts as redundant.
                    gram[r * rank + r] *= 1 + 1e3 * RowSolver.PIVOT_TOLERANCE;
                }
                inverse = solver.inverse(gram, 1, 0, new boolean[rank], 0);
            }
            for (int r = 0; r < rank; r++) {
                double spread = inverse[r * rank + r];
                losses[r] += spread > 0 ? factor.get(i, r) * factor.get(i, r) / spread : 0;
            }
        }
        return losses;
    }

    /**
     * The problem with ½ λ ‖U − anchor‖² added.
     *
     * @param lambda λ, 0 or more; it is added to the Gram matrices' diagonals as it is
     * @param anchor of the size of M; null stands for zero
     * @return a new problem that shares no storage with this one
     * @throws IllegalArgumentException if the anchor has another size
     */
    public NormalEquations damped(double lambda, @Nullable Matrix anchor) {
        double[] lambdas = new double[rank()];
        Arrays.fill(lambdas, lambda);
        NormalEquations damped = ridged(lambdas);
        if (anchor != null) {
            damped.rightHandSide.add(lambda, anchor);
        }
        return damped;
    }

    /**
     * The problem that a row update solves, for rows whose old values are in {@code factor}. Its constraint is left to
     * the caller.
     *
     * @param rule gives λ, and whether it pulls towards the old values or towards zero
     * @param factor of the size of M; read only if the rule is proximal
     * @return this very problem if λ is 0, and otherwise a new one
     * @throws IllegalArgumentException if the factor is read and has another size
     */
    public NormalEquations damped(RowUpdate rule, Matrix factor) {
        return rule.damping() == 0 ? this : damped(rule.damping(), rule.isProximal() ? factor : null);
    }

    /**
     * The problem with ½ λᵣ ‖uᵣ‖² added for each column r.
     *
     * @param lambdas one for each column, 0 or more
     * @return a new problem that shares no storage with this one
     */
    public NormalEquations ridged(double[] lambdas) {
        double[][] damped = new double[grams.length][];
        for (int i = 0; i < grams.length; i++) {
            damped[i] = grams[i].clone();
            for (int r = 0; r < rank(); r++) {
                damped[i][r * rank() + r] += lambdas[r];
            }
        }
        return new NormalEquations(damped, shared, rightHandSide.copy());
    }

    /**
     * The problem in V, where U is V with its columns multiplied by {@code scales}, with the cost multiplied by
     * {@code weight}.
     *
     * @param scales one for each column
     * @param weight above 0; it does not move the minimum
     * @return a new problem that shares no storage with this one
     */
    public NormalEquations rescaled(double[] scales, double weight) {
        int rank = rank();
        double[][] scaled = new double[grams.length][rank * rank];
        for (int i = 0; i < grams.length; i++) {
            for (int r = 0; r < rank; r++) {
                for (int s = 0; s < rank; s++) {
                    scaled[i][r * rank + s] = grams[i][r * rank + s] * scales[r] * scales[s] * weight;
                }
            }
        }
        Matrix side = rightHandSide.copy();
        side.scaleColumns(scales);
        side.scale(weight);
        return new NormalEquations(scaled, shared, side);
    }

    /**
     * Solves without constraints, in place in the factor. A row with no observed cell becomes zero.
     *
     * <p>A shared Gram matrix is solved as by {@link Factorizations#solve(Matrix, Matrix)}, whatever the factor held.
     * Otherwise each row is corrected as by {@link RowSolver#solve}, so a redundant variable keeps its value; but a row
     * whose mᵢ is zero becomes zero.
     *
     * @param factor of the size of M; receives the solution, and must be finite unless the Gram matrix is shared
     * @param parallel the threads that share the rows
     * @throws IllegalArgumentException if the Gram matrix is shared and the factor has another size
     * @throws dev.polyad.PluginException if the Gram matrix is shared and not finite
     */
    public void solve(Matrix factor, Parallel parallel) {
        if (shared) {
            Factorizations.solve(gram(0), rightHandSide, factor, parallel);
        } else {
            RowBatch.solve(grams, rightHandSide, factor, false, parallel);
        }
    }

    /**
     * Solves exactly for a nonnegative factor, in place. A row with no observed cell becomes zero. The tolerances are
     * those of {@link RowSolver#solveNonnegative}, or of {@link #solve} for rows that one unbounded solve with a shared
     * Gram matrix leaves nonnegative.
     *
     * @param factor of the size of M; holds a finite start, whose negative entries count as 0, and receives the
     *     solution. It is fastest where the start has the solution's zeros
     * @throws dev.polyad.PluginException if a shared Gram matrix that has to be factorised is not finite
     */
    public void solveNonnegative(Matrix factor) {
        solveNonnegative(factor, Parallel.sequential());
    }

    /**
     * As {@link #solveNonnegative(Matrix)}, with the rows shared among threads.
     *
     * @param factor of the size of M; holds a finite start, and receives the solution
     * @param parallel the threads; a small problem does not use them all
     * @throws dev.polyad.PluginException if a shared Gram matrix that has to be factorised is not finite
     * @since 1.1
     */
    public void solveNonnegative(Matrix factor, Parallel parallel) {
        if (!shared || factor.rows() < MANY_ROWS_PER_COLUMN * rank() || zeros(factor) > factor.rows() / 2) {
            RowBatch.solve(grams, rightHandSide, factor, true, parallel);
            return;
        }
        // One product solves every row without bounds, and most of them are then within the bounds already.
        Matrix free = factor.copy();
        solve(free, parallel);
        int[] bounded = IntStream.range(0, factor.rows())
                .filter(row -> hasNegative(free, row))
                .toArray();
        if (bounded.length > 0) {
            Matrix rest = Matrix.of(Tensors.select(factor.asTensor(), 0, bounded));
            RowBatch.solve(
                    grams, Matrix.of(Tensors.select(rightHandSide.asTensor(), 0, bounded)), rest, true, parallel);
            for (int i = 0; i < bounded.length; i++) {
                System.arraycopy(rest.data(), i * rank(), free.data(), bounded[i] * rank(), rank());
            }
        }
        factor.assign(free);
    }

    private static int zeros(Matrix matrix) {
        int count = 0;
        for (double value : matrix.data()) {
            count += value > 0 ? 0 : 1;
        }
        return count;
    }

    private static boolean hasNegative(Matrix matrix, int row) {
        for (int at = row * matrix.columns(); at < (row + 1) * matrix.columns(); at++) {
            if (matrix.data()[at] < 0) {
                return true;
            }
        }
        return false;
    }

    private int rank() {
        return rightHandSide.columns();
    }

    /**
     * The problem in V, where U is V times a fixed matrix, as where columns of a factor are repeated or mixed.
     *
     * @param expansion with a row for each column of V, and a column for each of U
     * @return a new problem
     * @since 1.1
     */
    public NormalEquations tiedBy(Matrix expansion) {
        Matrix transposed = expansion.transpose();
        Matrix side = Products.multiply(rightHandSide(), transposed);
        double[][] own = new double[isShared() ? 1 : side.rows()][];
        Arrays.setAll(
                own,
                row -> Products.multiply(expansion, Products.multiply(gram(row), transposed))
                        .data());
        return isShared() ? of(Matrix.wrap(side.columns(), side.columns(), own[0]), side) : perRow(own, side);
    }
}
