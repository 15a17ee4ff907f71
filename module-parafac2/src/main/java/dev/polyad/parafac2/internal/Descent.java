package dev.polyad.parafac2.internal;

/** A local solver, on samples whose sum of squares is at most 1. Its cost never rises. */
interface Descent {
    /** Takes a step, and returns the cost after it. */
    double step();

    /** The sum of squared residuals. */
    double cost();

    /** Whether the last step failed for another reason than a minimum. */
    default boolean isStalled() {
        return false;
    }

    /** The model now, which later steps leave alone. */
    Terms terms();
}
