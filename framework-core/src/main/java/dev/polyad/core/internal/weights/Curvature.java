package dev.polyad.core.internal.weights;

import dev.polyad.tensor.Matrix;

/** The Gauss-Newton matrix JᵀWJ of a CP model, where J is the derivative of its cells by its factors. */
public interface Curvature {
    /** Adds the product with a direction to the result. Both have one matrix per mode. */
    void addProduct(Matrix[] direction, Matrix[] result);
}
