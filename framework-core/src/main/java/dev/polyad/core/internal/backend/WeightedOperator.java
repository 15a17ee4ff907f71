package dev.polyad.core.internal.backend;

import dev.polyad.core.internal.dense.Cells;
import dev.polyad.core.internal.dense.DenseOperator;
import dev.polyad.core.internal.dense.Observations;
import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.core.internal.weights.ListedCells;
import dev.polyad.core.internal.weights.SharedPatterns;
import dev.polyad.core.internal.weights.WeightOperator;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A dense tensor with gaps or weights. Beside the user's arrays it keeps a bit per cell, and lists of few cells. */
public final class WeightedOperator extends DenseOperator {
    /** Below this share of observed cells, a list of them beats a pass over all, and takes little memory. */
    private static final double MOST_OBSERVED_SHARE_TO_LIST = 0.06;

    /** Up to this many cells (a megabyte), W∘X is stored, since reading it from the cache is faster than recomputing it. */
    private static final long CACHED_CELLS = 1 << 17;

    private final Observations data;
    private final WeightOperator weights;
    private final @Nullable ListedCells observed;

    WeightedOperator(Observations data, Kernel kernel, Parallel parallel) {
        super(
                data.shape().cells() <= CACHED_CELLS
                        ? Cells.of(data.weightedValues().toDense())
                        : data.weightedValues(),
                data.squaredNorm(),
                kernel,
                parallel);
        this.data = data;
        weights = WeightOperator.of(data, kernel, parallel);
        long count = shape().cells() - data.gapCount();
        observed = count < MOST_OBSERVED_SHARE_TO_LIST * shape().cells()
                        && Double.isFinite(ListedCells.work(shape(), count, 1))
                ? new ListedCells(
                        shape(),
                        data.gaps().complement(),
                        at -> data.weight(at) * data.values().getFlat(at),
                        kernel,
                        parallel)
                : null;
    }

    /** The data with their gaps. */
    public Observations observations() {
        return data;
    }

    @Override
    protected Observations withGaps() {
        return data;
    }

    /** The patterns of weights that slices share, if they do. */
    public Optional<SharedPatterns> sharedPatterns() {
        return weights.sharedPatterns();
    }

    @Override
    public void mttkrp(int mode, Matrix[] factors, Matrix result) {
        if (observed == null) {
            super.mttkrp(mode, factors, result);
        } else {
            Arrays.fill(result.data(), 0);
            observed.addMttkrp(mode, factors, result);
        }
    }

    @Override
    public double squaredResidual(Matrix[] factors) {
        return tree(factors[0].columns()).squaredResidual(data, factors);
    }

    @Override
    public Optional<TensorOperator> weights() {
        return Optional.of(weights);
    }

    @Override
    public double work(int columns) {
        return observed == null ? super.work(columns) : observed.work(columns);
    }
}
