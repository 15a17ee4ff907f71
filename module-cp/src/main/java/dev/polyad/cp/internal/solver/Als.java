package dev.polyad.cp.internal.solver;

import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Solver;
import java.util.Set;

/** Alternating least squares (Harshman 1970; Carroll and Chang 1970): Comon's ALS2. */
public final class Als implements Solver {
    @Override
    public String id() {
        return "als";
    }

    @Override
    public String description() {
        return "Plain alternating least squares.";
    }

    @Override
    public String family() {
        return "cp";
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.CONSTRAINTS, Capability.WEIGHTS, Capability.STEP_SIZE);
    }

    @Override
    public Iteration start(FitContext context) {
        AlternatingIteration iteration = new AlternatingIteration(new CpProblem(context));
        iteration.sweeps.beginRoughly();
        return iteration;
    }
}
