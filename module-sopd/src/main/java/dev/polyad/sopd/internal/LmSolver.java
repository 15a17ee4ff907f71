package dev.polyad.sopd.internal;

import java.util.Set;

/** A solver that runs {@link LmIteration}. */
abstract class LmSolver extends SymmetricSolver {
    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.NONNEGATIVE, Capability.WEIGHTS, Capability.NON_MONOTONE);
    }

    @Override
    public int defaultMaxIterations() {
        return 1000;
    }
}
