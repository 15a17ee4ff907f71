package dev.polyad.tensor;

import dev.polyad.InvalidInputException;

/**
 * An array of real numbers with any number of modes, in which NaN means missing. Its values need not be in this
 * process: a plugin may bring its own kind, with a backend that opens it.
 */
public interface Tensor {
    /** The sizes of the modes. */
    Shape shape();

    /**
     * The values in this process's memory. A dense tensor returns itself.
     *
     * @throws InvalidInputException if they do not fit
     */
    DenseTensor toDense();
}
