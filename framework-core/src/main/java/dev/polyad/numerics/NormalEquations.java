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

    /** One Gram matrix for every row. The arguments are shared, not copied. */
    public static NormalEquations of(Matrix gram, Matrix rightHandSide) {
        return new NormalEquations(new double[][] {gram.data()}, true, rightHandSide);
    }

    /** A row-major Gram matrix for each row. The arguments are shared, not copied. */
    public static NormalEquations perRow(double[][] grams, Matrix rightHandSide) {
        return new NormalEquations(grams, false, rightHandSide);
    }

    /** M, the MTTKRP. */
    public Matrix rightHandSide() {
        return rightHandSide;
    }

    /** Whether every row has the same Gram matrix. */
    public boolean isShared() {
        return shared;
    }

    /** The Gram matrix of one row. */
    public Matrix gram(int row) {
        return Matrix.wrap(rank(), rank(), grams[shared ? 0 : row]);
    }

    /** The mean diagonal entry of the Gram matrices. */
    public double meanDiagonal() {
        double sum = 0;
        for (double[] gram : grams) {
            for (int r = 0; r < rank(); r++) {
                sum += gram[r * rank() + r];
            }
        }
        return sum / grams.length / rank();
    }

    /** The gradient at a factor: Gᵢ uᵢ − mᵢ in each row. */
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
                    // Of two columns that repeat each other, neither is then taken for needed.
                    gram[r * rank + r] *= 1 + 1e3 * RowSolver.REDUNDANT;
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

    /** The problem with ½ λ ‖U − anchor‖² added; a null anchor stands for zero. */
    public NormalEquations damped(double lambda, @Nullable Matrix anchor) {
        double[] lambdas = new double[rank()];
        Arrays.fill(lambdas, lambda);
        NormalEquations damped = ridged(lambdas);
        if (anchor != null) {
            damped.rightHandSide.add(lambda, anchor);
        }
        return damped;
    }

    /** The problem that a row update solves, for rows whose old values are in {@code factor}. Its constraint is left to the caller. */
    public NormalEquations damped(RowUpdate rule, Matrix factor) {
        return rule.damping() == 0 ? this : damped(rule.damping(), rule.isProximal() ? factor : null);
    }

    /** The problem with ½ λᵣ ‖uᵣ‖² added for each column r. */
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

    /** The problem in V, where U is V with its columns multiplied by {@code scales}, with the cost multiplied by {@code weight}. */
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

    /** Solves without constraints, in place in the factor. A row with no observed cell becomes zero. */
    public void solve(Matrix factor, Parallel parallel) {
        if (shared) {
            Factorizations.solve(gram(0), rightHandSide, factor, parallel);
        } else {
            RowBatch.solve(grams, rightHandSide, factor, false, parallel);
        }
    }

    /** Solves exactly for a nonnegative factor, in place. A row with no observed cell becomes zero. */
    public void solveNonnegative(Matrix factor) {
        solveNonnegative(factor, Parallel.sequential());
    }

    /**
     * As {@link #solveNonnegative(Matrix)}, with the rows shared among threads.
     *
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
}
