package dev.polyad.tensor;

import dev.polyad.InvalidInputException;

/**
 * Sizes that do not fit together were given for a shape, a matrix, a tensor or a model. Where a solver or another
 * plugin did that in its own work, Polyad reports a fault of that plugin and not of the user's input.
 *
 * @since 1.1
 */
public final class ShapeException extends InvalidInputException {
    private static final long serialVersionUID = 1L;

    /**
     * Reports a mismatch.
     *
     * @param message gives the sizes
     */
    public ShapeException(String message) {
        super(message);
    }
}
