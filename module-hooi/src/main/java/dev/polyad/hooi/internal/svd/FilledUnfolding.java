package dev.polyad.hooi.internal.svd;

import dev.polyad.numerics.FilledTensor;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensor;

/** An unfolding of a tensor whose gaps are filled as it is read. */
record FilledUnfolding(FilledTensor tensor, int mode, Parallel parallel) implements Unfolding {
    @Override
    public int rows() {
        return tensor.shape().size(mode);
    }

    @Override
    public long columns() {
        return tensor.shape().cells() / rows();
    }

    @Override
    public double work() {
        return (double) tensor.shape().cells();
    }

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
