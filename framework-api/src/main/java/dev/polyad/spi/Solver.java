package dev.polyad.spi;

import dev.polyad.InvalidInputException;
import java.util.Optional;
import java.util.Set;

/**
 * Fits one model family. It makes single steps; Polyad runs the loop, the stop rules, progress and the starts. One
 * instance serves every fit and start at once, so all state belongs in the {@link Iteration}.
 *
 * @since 1.0
 */
public interface Solver extends Plugin {
    /**
     * What a solver can honour. A request for anything else is refused before the solver is called.
     *
     * @since 1.0
     */
    enum Capability {
        /** The constraint {@code nonnegative}, and any other with {@link Constraint.Trait#NONNEGATIVITY}. */
        NONNEGATIVE,
        /** Any constraint. The solver must convert factors to the standard units of {@link Constraint}. */
        CONSTRAINTS,
        /** Missing cells, which are NaN in the data and have weight 0 in the operator. */
        MISSING,
        /** Any weights, and so missing cells too. */
        WEIGHTS,
        /** A step-size rule, which it gets from {@link FitContext#stepSize()}. */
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
        ALWAYS_NONNEGATIVE,
        /**
         * Any {@link Loss}, which it gets from {@link FitContext#loss()}. Its steps then return the root of their objective.
         *
         * @since 1.1
         */
        LOSS
    }

    @Override
    String family();

    /** {@return what it can honour; by default, complete and unconstrained data only} */
    default Set<Capability> capabilities() {
        return Set.of();
    }

    /** {@return the iteration limit of a start where the request has none, 1 or more; by default 5000} */
    default int defaultMaxIterations() {
        return 5000;
    }

    /**
     * Begins one start. It is called once for each, after the request has been checked against the
     * {@link #capabilities}, and from several threads at once where starts run side by side.
     *
     * @param context this start's own, which the iteration may keep
     * @return a new iteration, which must modify neither the data nor the context's start
     * @throws InvalidInputException for a request that it cannot honour, such as an order that it does not handle
     */
    Iteration start(FitContext context);

    /**
     * Offers a search among many starts, which Polyad then runs in place of {@link #start} unless the request gives a
     * start, or allows only one start from an initializer or only one iteration. By default there is none, and Polyad
     * calls {@link #start} once for each start that the request asks for. A fit that is resumed after its search had
     * ended goes on with {@link #start} too.
     *
     * @param context on the fit's own data; it is asked once before the starts, even if no search can run, and its
     *     findings are not kept
     * @return the search for these data and this request, or nothing
     * @since 1.1
     */
    default Optional<Search<?>> search(FitContext context) {
        return Optional.empty();
    }
}
