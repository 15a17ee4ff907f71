package dev.polyad.tensor;

import dev.polyad.InvalidInputException;

/**
 * An array of numbers with any number of modes, in which NaN means missing. Its values need not be in this
 * process: a plugin may bring its own kind, with a backend that opens it.
 *
 * @since 1.0
 */
public interface Tensor {
    /** {@return the sizes of the modes} */
    Shape shape();

    /**
     * {@return the values in this process's memory} A dense tensor returns itself, and a sparse one a new copy.
     *
     * @throws InvalidInputException if they do not fit, or are {@linkplain ComplexTensor complex}
     */
    DenseTensor toDense();
}
