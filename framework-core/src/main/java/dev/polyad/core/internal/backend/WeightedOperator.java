package dev.polyad.core.internal.backend;

import dev.polyad.core.internal.dense.Sums;
import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A dense tensor with missing cells or weights. It keeps W and W∘X beside the data. */
final class WeightedOperator implements TensorOperator {
    /** With fewer missing cells than this share, listing them beats a dense pass over W. */
    private static final double SPARSE_GAPS = 0.01;

    private final DenseTensor values;
    private final DenseTensor cellWeights;
    private final DenseOperator weighted;
    private final TensorOperator weights;

    WeightedOperator(DenseTensor values, @Nullable DenseTensor given, Kernel kernel, Parallel parallel) {
        this.values = values;
        Shape shape = values.shape();
        cellWeights = DenseTensor.zeros(shape);
        DenseTensor product = DenseTensor.zeros(shape);
        long gaps = 0;
        double squaredNorm = 0;
        double compensation = 0;
        for (long cell = 0, cells = shape.cells(); cell < cells; cell++) {
            double value = values.getFlat(cell);
            if (Double.isNaN(value)) {
                gaps++;
                continue;
            }
            double weight = given == null ? 1 : given.getFlat(cell);
            cellWeights.setFlat(cell, weight);
            product.setFlat(cell, weight * value);
            double term = weight * value * value - compensation;
            double sum = squaredNorm + term;
            compensation = Double.isFinite(sum) ? (sum - squaredNorm) - term : 0;
            squaredNorm = sum;
        }
        weighted = new DenseOperator(product, squaredNorm, kernel, parallel);
        weights = given == null && gaps < SPARSE_GAPS * shape.cells()
                ? new GapOperator(cellWeights, (int) gaps, kernel, parallel)
                : new DenseOperator(cellWeights, Sums.squares(cellWeights, parallel), kernel, parallel);
    }

    @Override
    public Shape shape() {
        return values.shape();
    }

    @Override
    public double squaredNorm() {
        return weighted.squaredNorm();
    }

    @Override
    public void mttkrp(int mode, Matrix[] factors, Matrix result) {
        weighted.mttkrp(mode, factors, result);
    }

    @Override
    public double squaredResidual(Matrix[] factors) {
        return weighted.tree(factors[0].columns()).squaredResidual(values, cellWeights, factors);
    }

    @Override
    public Optional<TensorOperator> weights() {
        return Optional.of(weights);
    }

    @Override
    public DenseTensor project(@Nullable Matrix[] factors) {
        return weighted.project(factors);
    }

    @Override
    public String kernel() {
        return weighted.kernel();
    }
}
