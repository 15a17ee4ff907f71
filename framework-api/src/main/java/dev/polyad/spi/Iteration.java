package dev.polyad.spi;

import dev.polyad.StopReason;
import dev.polyad.model.Model;
import java.util.Optional;
import java.util.OptionalDouble;

/** One start of a solver, in progress. Used by one thread at a time. */
public interface Iteration {
    /** Improves the model once, and returns its error relative to the data, both weighted as the operator is. */
    double step();

    /** The current model. Later steps must not modify what is returned. */
    Model model();

    /** Asked after each step: the solver's own reason to stop, if it has one. */
    default Optional<StopReason> finished() {
        return Optional.empty();
    }

    /** Asked after each step: false while a small change says nothing about convergence, as under heavy damping. */
    default boolean mayConverge() {
        return true;
    }

    /**
     * What is being minimised at the current model, where that is not the error alone: the cost with its penalties, or
     * another loss. It is not negative. Starts are ranked by it, and agree where it does. {@link #step} may then return its root in
     * place of the error, so that convergence is judged by it too.
     *
     * @since 1.1
     */
    default OptionalDouble objective() {
        return OptionalDouble.empty();
    }
}
