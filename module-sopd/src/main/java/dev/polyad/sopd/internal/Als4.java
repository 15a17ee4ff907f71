package dev.polyad.sopd.internal;

import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import java.util.Set;

/** The softly constrained ALS of Comon, Luciani and de Almeida (2009). */
public final class Als4 extends SymmetricSolver {
    @Override
    public String id() {
        return "als4";
    }

    @Override
    public String description() {
        return "Comon's ALS4: each update of a shared factor has its previous iterates in the other modes.";
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.NON_MONOTONE);
    }

    @Override
    public Iteration start(FitContext context) {
        return new ComonIteration(context, true);
    }
}
