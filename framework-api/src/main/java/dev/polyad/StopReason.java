package dev.polyad;

import java.util.Locale;

/**
 * Why a fit ended. Later releases may add reasons.
 *
 * @since 1.0
 */
public enum StopReason {
    /** The error changed by less than the tolerance, or fell to rounding level. */
    TOLERANCE(true),
    /** The error reached the target. */
    TARGET_ERROR(true),
    /** The error reached the stated noise level. */
    DISCREPANCY(true),
    /** The solver's own rule was met, or it is a direct method. */
    SOLVER_FINISHED(true),
    /**
     * The solver could make no further step, though it is not at a solution. Also a start that was given up as too slow
     * to beat another, and a fit whose solver claimed an error that its model does not have.
     */
    STALLED(false),
    /** The iteration limit came first. */
    MAX_ITERATIONS(false),
    /** The caller cancelled it, or a plugin in use was removed. */
    CANCELLED(false);

    private final boolean converged;

    StopReason(boolean converged) {
        this.converged = converged;
    }

    /**
     * {@return whether this counts as convergence} All reasons do but {@link #STALLED}, {@link #MAX_ITERATIONS} and
     * {@link #CANCELLED}.
     */
    public boolean converged() {
        return converged;
    }

    /** {@return the name in JSON and model files, such as {@code max-iterations}} */
    public String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
