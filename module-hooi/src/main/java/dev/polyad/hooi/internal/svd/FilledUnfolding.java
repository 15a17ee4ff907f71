package dev.polyad.hooi.internal.svd;

import dev.polyad.numerics.FilledTensor;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensor;

/** An unfolding of a tensor whose gaps are filled as it is read. */
record FilledUnfolding(FilledTensor tensor, int mode, Parallel parallel) implements FullUnfolding {

    @Override
    public DenseUnfolding coordinates(Matrix basis) {
        return new DenseUnfolding(tensor.project(mode, basis), mode, parallel);
    }

    @Override
    public Matrix timesTransposed(DenseUnfolding coordinates) {
        return tensor.unfoldingProduct(coordinates.tensor(), mode);
    }

    @Override
    public Tensor project(Matrix basis) {
        return tensor.project(mode, basis);
    }

    @Override
    public double squaredNorm() {
        return dense().squaredNorm();
    }

    @Override
    public DenseUnfolding dense() {
        return new DenseUnfolding(tensor.toDense(), mode, parallel);
    }
}
