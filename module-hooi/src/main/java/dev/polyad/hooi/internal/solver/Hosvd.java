package dev.polyad.hooi.internal.solver;

import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Solver;
import java.util.Set;

/** The higher-order singular value decomposition, full or truncated. */
public final class Hosvd implements Solver {
    @Override
    public String id() {
        return "hosvd";
    }

    @Override
    public String description() {
        return "Each mode's leading singular vectors; with neither a rank nor a target error, all of them.";
    }

    @Override
    public String family() {
        return "tucker";
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.DIRECT);
    }

    @Override
    public Iteration start(FitContext context) {
        return Truncation.asIteration(context, false);
    }
}
