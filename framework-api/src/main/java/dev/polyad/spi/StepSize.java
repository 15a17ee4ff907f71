package dev.polyad.spi;

/**
 * Picks how far to go along a solver's direction, which is scaled so that 1 is the solver's own step. Only solvers with
 * {@link Solver.Capability#STEP_SIZE} use one, usually once in an iteration. A rule keeps no state: what it may know of
 * earlier steps is in the {@link Line}.
 *
 * @since 1.0
 */
public interface StepSize extends Plugin {
    /**
     * Picks a step. The solver may overrule one that does not help.
     *
     * @param line valid for this call; it need not go downhill
     * @param parameters this rule's
     * @return a finite step; 0 stays in place, and a negative one goes backwards
     */
    double choose(Line line, Parameters parameters);

    /**
     * The squared relative error as a function of the step. Only solvers implement this. Used by one thread at a time.
     *
     * @since 1.0
     */
    interface Line {
        /**
         * Evaluates the cost. At 0 it is free; elsewhere it takes a pass over the data.
         *
         * @param step any finite multiple of the solver's own
         * @return the cost there, once the factors have been moved within any constraints
         */
        double value(double step);

        /** {@return the derivative of the cost at 0, which is negative if the line goes downhill} */
        double slope();

        /**
         * {@return the cost as a polynomial in the step, constant term first, in a new array} Constraints play no part
         * in it. It may take several passes over the data.
         */
        double[] polynomial();

        /** {@return the step chosen on the line before, which may be 0 or negative; at first 1} */
        double previous();

        /** {@return the number of this line within its start, from 1} */
        int iteration();
    }
}
