package dev.polyad.spi;

import dev.polyad.InvalidInputException;
import java.util.Optional;
import java.util.Set;

/** Fits one model family. It makes single steps; Polyad runs the loop, the stop rules, progress and the starts. */
public interface Solver extends Plugin {
    /** What a solver can honour. A request for anything else is refused before the solver is called. */
    enum Capability {
        /** The constraint {@code nonnegative}. */
        NONNEGATIVE,
        /** Any constraint. */
        CONSTRAINTS,
        /** Missing cells. */
        MISSING,
        /** Any weights, and so missing cells too. */
        WEIGHTS,
        /** A step-size rule. */
        STEP_SIZE,
        /** It is called once, and runs the requested starts itself through {@link FitContext#solve}. A {@link Search} is simpler. */
        OWN_STARTS,
        /** It needs no start, so a start, an initializer or several starts are refused. */
        DIRECT,
        /** Its error may rise, so Polyad keeps the best iterate, not the last. */
        NON_MONOTONE,
        /**
         * Its factors are nonnegative even where no constraint asks for it, and so are the scores of new samples.
         *
         * @since 1.1
         */
        ALWAYS_NONNEGATIVE
    }

    @Override
    String family();

    /** What it can honour; by default, complete and unconstrained data only. */
    default Set<Capability> capabilities() {
        return Set.of();
    }

    /** The iteration limit where the request has none. */
    default int defaultMaxIterations() {
        return 5000;
    }

    /**
     * Begins one start.
     *
     * @throws InvalidInputException for a request that it cannot honour, such as an order that it does not handle
     */
    Iteration start(FitContext context);

    /**
     * Offers a search among many starts, which Polyad then runs in place of {@link #start} unless the request gives a
     * start, or allows only one start from an initializer or only one iteration. By default there is none, and Polyad
     * calls {@link #start} once for each start that the request asks for.
     *
     * @since 1.1
     */
    default Optional<Search<?>> search(FitContext context) {
        return Optional.empty();
    }
}
