package dev.polyad.cp.internal.solver;

import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Solver;
import java.util.Set;

/** Steepest descent on all factors at once (Comon, Luciani and de Almeida 2009, section 3.1). */
public final class GradientDescent implements Solver {
    @Override
    public String id() {
        return "gradient";
    }

    @Override
    public String description() {
        return "Gradient descent; the default step size is backtracking.";
    }

    @Override
    public String family() {
        return "cp";
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.WEIGHTS, Capability.STEP_SIZE, Capability.NON_MONOTONE);
    }

    @Override
    public Iteration start(FitContext context) {
        CpProblem problem = new CpProblem(context);
        return new DescentIteration(
                problem, problem.start(), false, problem.stepSize("backtracking"), Directions.steepest());
    }
}
