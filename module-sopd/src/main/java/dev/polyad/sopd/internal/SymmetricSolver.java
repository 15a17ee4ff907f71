package dev.polyad.sopd.internal;

import dev.polyad.spi.Solver;

/** A solver of the family sopd. */
abstract class SymmetricSolver implements Solver {
    @Override
    public String family() {
        return "sopd";
    }
}
