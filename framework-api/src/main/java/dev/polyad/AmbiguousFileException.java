package dev.polyad;

import java.nio.file.Path;

/**
 * A file holds several arrays or sheets that could be the data, and the caller must choose.
 *
 * @see dev.polyad.spi.Format#selector()
 * @since 1.1
 */
public final class AmbiguousFileException extends InvalidInputException {
    private static final long serialVersionUID = 1L;

    /** What is unclear. */
    private final String situation;

    /** The option that chooses. */
    private final String option;

    /** What there is to choose from. */
    private final String candidates;

    /**
     * Reports an open choice, as "SITUATION; choose one with --OPTION: CANDIDATES".
     *
     * @param situation such as {@code several arrays could be meant}
     * @param option the parameter that chooses, without dashes
     * @param candidates their names, as one text
     */
    public AmbiguousFileException(String situation, String option, String candidates) {
        super(situation + "; choose one with --" + option + ": " + candidates);
        this.situation = situation;
        this.option = option;
        this.candidates = candidates;
    }

    /**
     * The same report for a host in which another option makes the choice.
     *
     * @param other that option, without dashes
     * @return a new exception
     */
    public AmbiguousFileException settledBy(String other) {
        return new AmbiguousFileException(situation, other, candidates);
    }

    AmbiguousFileException in(Path file) {
        return situation.startsWith(file + ": ")
                ? this
                : new AmbiguousFileException(file + ": " + situation, option, candidates);
    }
}
