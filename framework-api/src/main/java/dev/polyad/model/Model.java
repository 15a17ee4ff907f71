package dev.polyad.model;

import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;

/** A low-rank description of a tensor. The built-in models share their matrices with the caller; nothing is copied. */
public interface Model {
    /** The shape of the tensor described. */
    Shape shape();

    /** Slices {@code from} (included) to {@code to} (excluded) of mode 0, so that a large tensor can be visited in parts. */
    DenseTensor reconstruct(int from, int to);

    /** The whole tensor described. */
    default DenseTensor reconstruct() {
        return reconstruct(0, shape().size(0));
    }

    /** The model of the same tensor multiplied by a positive number. */
    Model scaled(double factor);
}
