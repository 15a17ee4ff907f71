package dev.polyad.sopd.internal;

import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import java.util.Set;

/** The hard constrained ALS of Comon, Luciani and de Almeida (2009). */
public final class Als5 extends SymmetricSolver {
    @Override
    public String id() {
        return "als5";
    }

    @Override
    public String description() {
        return "Comon's ALS5: each update of a shared factor has its latest iterate in all the other modes.";
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.NON_MONOTONE);
    }

    @Override
    public Iteration start(FitContext context) {
        return new ComonIteration(context, false);
    }
}
