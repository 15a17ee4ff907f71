package dev.polyad;

import org.osgi.annotation.versioning.ProviderType;

/** The state of a fit after one iteration. Only Polyad implements this. */
@ProviderType
public interface Progress {
    /** What is running, such as {@code als, start 2 of 4}. */
    String stage();

    /** The iteration within the stage, from 1. */
    int iteration();

    /** The most iterations that the stage may take. */
    int maxIterations();

    /** The error that the solver minimises, relative to the data; NaN in a stage that has none. */
    double relativeError();

    /** Seconds since the fit began. */
    double seconds();

    /** An estimate of the seconds left in this stage, from the rate of convergence; NaN while it is unknown. */
    double secondsLeft();
}
