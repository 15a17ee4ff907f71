package dev.polyad.hooi.internal.solver;

import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Solver;
import java.util.Set;

/** The sequentially truncated HOSVD. */
public final class SequentialHosvd implements Solver {
    @Override
    public String id() {
        return "st-hosvd";
    }

    @Override
    public String description() {
        return "HOSVD that truncates each mode before it decomposes the next: cheaper, and usually a little closer.";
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
        return Truncation.asIteration(context, true);
    }
}
