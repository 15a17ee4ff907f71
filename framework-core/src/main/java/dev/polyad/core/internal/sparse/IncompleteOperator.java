package dev.polyad.core.internal.sparse;

import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.core.internal.weights.Curvature;
import dev.polyad.core.internal.weights.CurvedWeights;
import dev.polyad.core.internal.weights.ListedCells;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.SparseTensor;
import java.util.Arrays;
import java.util.Optional;

/** A list of observed cells, with every other cell missing. Both the values and the weights are sparse tensors. */
public final class IncompleteOperator extends SparseOperator {
    private static final int CELLS_PER_TASK = 1 << 14;

    private final SparseTensor observed;
    private final Parallel parallel;
    private final Ones weights;

    /** For a list of finite values. */
    public IncompleteOperator(SparseTensor observed, Kernel kernel, Parallel parallel) {
        super(observed, kernel, parallel);
        this.observed = observed;
        this.parallel = parallel;
        weights = new Ones(observed, kernel, parallel);
    }

    @Override
    public Optional<TensorOperator> weights() {
        return Optional.of(weights);
    }

    @Override
    public double squaredResidual(Matrix[] factors) {
        int count = observed.values().length;
        double[] sums = new double[count / CELLS_PER_TASK + 1];
        parallel.forEach(
                sums.length,
                task -> sums[task] = squaredResidual(
                        factors, task * CELLS_PER_TASK, (int) Math.min(count, (task + 1L) * CELLS_PER_TASK)));
        return Arrays.stream(sums).sum();
    }

    private double squaredResidual(Matrix[] factors, int from, int to) {
        int rank = factors[0].columns();
        double[] terms = new double[rank];
        double sum = 0;
        for (int entry = from; entry < to; entry++) {
            System.arraycopy(factors[0].data(), observed.indices(0)[entry] * rank, terms, 0, rank);
            for (int mode = 1; mode < factors.length; mode++) {
                double[] factor = factors[mode].data();
                for (int r = 0, row = observed.indices(mode)[entry] * rank; r < rank; r++) {
                    terms[r] *= factor[row + r];
                }
            }
            double residual = observed.values()[entry];
            for (double term : terms) {
                residual -= term;
            }
            sum += residual * residual;
        }
        return sum;
    }

    private static final class Ones extends SparseOperator implements CurvedWeights {
        private final ListedCells cells;

        Ones(SparseTensor observed, Kernel kernel, Parallel parallel) {
            super(observed.map(value -> 1), kernel, parallel);
            cells = new ListedCells(observed, kernel, parallel);
        }

        @Override
        public Curvature curvature(Matrix[] factors) {
            return cells.curvature(factors);
        }

        @Override
        public double curvatureWork(int rank) {
            return cells.curvatureWork(rank);
        }
    }
}
