package dev.polyad;

import java.nio.file.Path;

/**
 * An option names something, such as a column, that a file does not have. A host that passes its input's options on to further files, such as
 * the uncertainties, may read those again without it.
 *
 * @since 1.1
 */
public final class UnmatchedOptionException extends InvalidInputException {
    private static final long serialVersionUID = 1L;

    /** The option's name. */
    private final String option;

    /**
     * Makes one.
     *
     * @param option its name, without dashes
     * @param cause what the file lacks
     */
    public UnmatchedOptionException(String option, String cause) {
        super("--" + option + ": " + cause);
        this.option = option;
    }

    UnmatchedOptionException(Path file, UnmatchedOptionException cause) {
        super(file + ": " + cause.getMessage(), cause);
        option = cause.option;
    }

    /** {@return the option's name, without dashes} */
    public String option() {
        return option;
    }
}
