package dev.polyad.cp.internal.solver;

import dev.polyad.model.CpModel;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Solver;
import java.util.List;
import java.util.Set;

/** Extrapolated ALS while it gains fast, and Levenberg-Marquardt wherever that gains more for its work. */
public final class Hybrid implements Solver {
    /** The sweeps that a random start needs to find its bearings. */
    public static final int DEFAULT_WARMUP = 10;

    @Override
    public String id() {
        return "als-lm";
    }

    @Override
    public String description() {
        return "One start of accelerated ALS that turns to Levenberg-Marquardt when it slows down.";
    }

    @Override
    public String family() {
        return "cp";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.integer("warmup", DEFAULT_WARMUP, "The ALS sweeps before Levenberg-Marquardt may take over.")
                        .atLeast(1));
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.CONSTRAINTS, Capability.WEIGHTS, Capability.STEP_SIZE);
    }

    @Override
    public Iteration start(FitContext context) {
        return from(context, (CpModel) context.start(), context.parameters().integer("warmup"));
    }

    /** Begins at a model other than the context's own start. */
    public static Iteration from(FitContext context, CpModel start, int warmup) {
        return new HybridIteration(new CpProblem(context, start), warmup);
    }
}
