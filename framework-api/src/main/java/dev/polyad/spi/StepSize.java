package dev.polyad.spi;

/** Picks how far to go along a solver's direction, which is scaled so that 1 is the solver's own step. */
public interface StepSize extends Plugin {
    /** Returns a finite step. */
    double choose(Line line, Parameters parameters);

    /** The squared relative error as a function of the step. Only solvers implement this. */
    interface Line {
        /** The cost at a step; at 0 it is free, elsewhere it takes a pass over the data. */
        double value(double step);

        /** The derivative of the cost at 0. */
        double slope();

        /** The cost as a polynomial in the step, constant term first. Constraints play no part in it. */
        double[] polynomial();

        /** The step taken in the iteration before; at first 1. */
        double previous();

        /** The iteration, from 1. */
        int iteration();
    }
}
