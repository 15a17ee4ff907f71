package dev.polyad.spi;

import dev.polyad.StopReason;
import dev.polyad.model.Model;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * One start of a solver, in progress. Used by one thread at a time. The engine calls {@link #step} at least once, and
 * until the target error, the solver's own reason, the tolerance, cancellation or the iteration limit ends the start. A
 * search also gives up a start that is too slow to beat the best one.
 *
 * @since 1.0
 */
public interface Iteration {
    /**
     * Improves the model once. Under a tolerance above 0, the start has converged when the result changes by no more
     * than the tolerance times its last value, or falls to rounding level. The engine measures the final error itself,
     * and warns if this figure was false.
     *
     * @return the norm of the residual over that of the data, both weighted as the operator is, or the root of the
     *     {@link #objective}. One that is negative or not finite ends the fit with a {@link dev.polyad.PluginException}
     */
    double step();

    /**
     * {@return the current model} Later steps must not modify what is returned. It is asked for after the last step and
     * for checkpoints, and under {@link Solver.Capability#NON_MONOTONE} at each new lowest error. The final one must be
     * finite, and have the data's shape and the request's rank.
     */
    Model model();

    /**
     * {@return the solver's own reason to stop, if it has one; by default none} It is asked after each step that has
     * not reached the target error, before the tolerance is tested.
     */
    default Optional<StopReason> finished() {
        return Optional.empty();
    }

    /**
     * {@return false while a small change says nothing about convergence, as under heavy damping; by default true} It
     * is asked after a step whose change was within the tolerance.
     */
    default boolean mayConverge() {
        return true;
    }

    /**
     * {@return what is being minimised at the current model, where that is not the error alone; by default nothing}
     * That is the cost with its penalties, or another loss. It must be finite and not negative. Starts are ranked by
     * it, and agree where it does. {@link #step} may then return its root in place of the error, so that convergence is
     * judged by it too.
     *
     * @since 1.1
     */
    default OptionalDouble objective() {
        return OptionalDouble.empty();
    }
}
