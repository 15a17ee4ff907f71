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

    /**
     * The value of one cell. The built-in models need no slice for it; the default builds one.
     *
     * @param index one entry for each mode, counted from 0
     * @return the value
     * @throws IllegalArgumentException for the wrong number of entries
     * @throws IndexOutOfBoundsException for a cell outside the shape
     * @since 1.1
     */
    default double valueAt(int... index) {
        shape().offset(index);
        int[] inSlice = index.clone();
        inSlice[0] = 0;
        return reconstruct(index[0], index[0] + 1).get(inSlice);
    }

    /** The model of the same tensor multiplied by a positive number. */
    Model scaled(double factor);
}
