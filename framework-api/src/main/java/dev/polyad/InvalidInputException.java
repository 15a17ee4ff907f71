package dev.polyad;

/**
 * The data, a file or an option is at fault. The message names the cause and is meant for the user as it is.
 *
 * @since 1.0
 */
public class InvalidInputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /**
     * Reports bad input.
     *
     * @param message names the cause, in words for the user
     */
    public InvalidInputException(String message) {
        super(message);
    }

    /**
     * Reports bad input that another exception revealed.
     *
     * @param message names the cause, in words for the user; that of {@code cause} is not added
     * @param cause the exception that revealed it
     */
    public InvalidInputException(String message, Throwable cause) {
        super(message, cause);
    }
}
