package dev.polyad.core.internal.weights;

import dev.polyad.tensor.Matrix;

/** Weights W that offer exact products with the Gauss-Newton matrix of a CP model. */
public interface CurvedWeights {
    /** JᵀWJ at some factors, which must keep their values. */
    Curvature curvature(Matrix[] factors);

    /** The work of one product with {@link #curvature}. */
    double curvatureWork(int rank);
}
