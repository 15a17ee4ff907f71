package dev.polyad.core.internal.weights;

import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.Matrix;

/** One of the tensors that add up to W. Work is counted as in {@link TensorOperator#work}. */
interface WeightTerm {
    /** Adds this term's MTTKRP to the result. */
    void addMttkrp(int mode, Matrix[] factors, Matrix result);

    /** The work of one MTTKRP in every mode. */
    double work(int columns);

    /** This term's part of JᵀWJ at some factors, which must keep their values. */
    Curvature curvature(Matrix[] factors);

    /** The work of one product with {@link #curvature}. */
    double curvatureWork(int rank);
}
