package dev.polyad.hooi.internal.svd;

import dev.polyad.numerics.FilledTensor;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.tensor.Tensor;

/** A tensor seen as the matrix X whose columns are the fibres of one mode. */
public interface Unfolding {
    /** The unfolding of a tensor in this process. */
    static Unfolding of(Tensor tensor, int mode, Parallel parallel) {
        if (tensor instanceof FilledTensor filled) {
            return new FilledUnfolding(filled, mode, parallel);
        }
        return tensor instanceof SparseTensor sparse
                ? new SparseUnfolding(sparse, mode, parallel)
                : new DenseUnfolding(tensor.toDense(), mode, parallel);
    }

    /** The size of the mode. */
    int rows();

    /** The number of fibres that hold anything. */
    long columns();

    /** The number of stored values, in units of what one value of a dense tensor costs to multiply. */
    double work();

    /** Bᵀ X, as a dense unfolding. */
    DenseUnfolding coordinates(Matrix basis);

    /** X Zᵀ for a Z that came from {@link #coordinates}. */
    Matrix timesTransposed(DenseUnfolding coordinates);

    /** Bᵀ X, folded into a tensor again. */
    Tensor project(Matrix basis);

    /** The sum of the squares of X. */
    double squaredNorm();

    /** The same matrix with every cell stored. */
    DenseUnfolding dense();
}
