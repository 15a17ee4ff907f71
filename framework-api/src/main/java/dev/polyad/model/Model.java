package dev.polyad.model;

import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;

/**
 * A low-rank description of a tensor. The built-in models share their matrices with the caller; nothing is copied. So a
 * change to a matrix changes the model, and threads may share a built-in model as long as none makes such a change.
 *
 * @since 1.0
 */
public interface Model {
    /** {@return the shape of the tensor described} */
    Shape shape();

    /**
     * Builds consecutive slices of mode 0, so that a large tensor can be visited in parts.
     *
     * @param from the first slice, counted from 0
     * @param to the slice after the last, above {@code from}
     * @return a new tensor of the model's shape, but with size {@code to - from} in mode 0
     * @throws IndexOutOfBoundsException if the range is reversed, or not within mode 0
     * @throws dev.polyad.InvalidInputException if the range is empty, or the heap cannot hold the result
     */
    DenseTensor reconstruct(int from, int to);

    /**
     * {@return the whole tensor described, newly built}
     *
     * @throws dev.polyad.InvalidInputException if the heap cannot hold it
     */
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

    /**
     * {@return the model of the same tensor multiplied by a number} This model is unchanged, but may share matrices
     * with the result.
     *
     * @param factor positive; the built-in models do not check that
     */
    Model scaled(double factor);
}
