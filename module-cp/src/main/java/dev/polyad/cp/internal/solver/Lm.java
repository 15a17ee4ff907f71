package dev.polyad.cp.internal.solver;

import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Solver;
import dev.polyad.tensor.Matrix;
import java.util.List;
import java.util.Set;

/** Levenberg-Marquardt with the structured Gauss-Newton matrix; nonnegative modes use an active set. */
public final class Lm implements Solver {
    @Override
    public String id() {
        return "lm";
    }

    @Override
    public String description() {
        return "Damped Gauss-Newton on all factors at once: few steps, even in a swamp.";
    }

    @Override
    public String family() {
        return "cp";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.real("damping", 1, "The first damping, relative to the Gauss-Newton matrix's diagonal.")
                        .strictlyWithin(0, 1e6));
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.NONNEGATIVE, Capability.WEIGHTS, Capability.STEP_SIZE);
    }

    @Override
    public Iteration start(FitContext context) {
        CpProblem problem = new CpProblem(context);
        problem.refuseNonnegativeMethod(id());
        Matrix[] start = problem.start();
        problem.project(start);
        return new LmIteration(problem, start, context.parameters().real("damping"), context.stepSize());
    }
}
