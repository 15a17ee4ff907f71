package dev.polyad;

import org.osgi.annotation.versioning.ProviderType;

/**
 * The state of a fit after one iteration. Only Polyad implements this. Immutable.
 *
 * @since 1.0
 */
@ProviderType
public interface Progress {
    /** {@return what is running, such as {@code als, start 2 of 4}} The text is for people to read. */
    String stage();

    /**
     * {@return the iteration within the stage, from 1} In a stage that has no error, it is the number of steps done.
     */
    int iteration();

    /** {@return the most iterations that the stage may take} */
    int maxIterations();

    /** {@return the error that the solver minimises, relative to the data; NaN in a stage that has none} */
    double relativeError();

    /** {@return the seconds of wall-clock time since the fit began} */
    double seconds();

    /**
     * {@return an estimate of the seconds left in this stage, from the rate of convergence; NaN while it is unknown}
     */
    double secondsLeft();
}
