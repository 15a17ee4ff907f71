package dev.polyad.hooi.internal.svd;

import dev.polyad.tensor.Matrix;

/** A tensor seen as the matrix X whose columns are the fibres of one mode. */
public interface Unfolding {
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

    /** The same matrix with every cell stored. */
    DenseUnfolding dense();
}
