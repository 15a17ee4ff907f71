package dev.polyad;

/** The data, a file or an option is at fault. The message names the cause and is meant for the user as it is. */
public class InvalidInputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Reports bad input. */
    public InvalidInputException(String message) {
        super(message);
    }

    /** Reports bad input that another exception revealed. */
    public InvalidInputException(String message, Throwable cause) {
        super(message, cause);
    }
}
