package dev.polyad.btd.internal;

import dev.polyad.spi.Solver;
import java.util.Set;

/** What every block term solver supports. */
abstract class BlockSolver implements Solver {
    @Override
    public String family() {
        return "btd";
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.NONNEGATIVE, Capability.WEIGHTS);
    }
}
