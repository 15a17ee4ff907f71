package dev.polyad.cp.internal.solver;

import dev.polyad.model.Model;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Solver;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.Set;

/** Comon's ALS1: every factor is solved for from the same old ones. Each then makes the whole correction, so together they overshoot by the order of the tensor; a step of 1 is their mean. */
public final class JacobiAls implements Solver {

    @Override
    public String id() {
        return "jacobi-als";
    }

    @Override
    public String description() {
        return "Solves for all factors at once and searches along the result; the default step size is els.";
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
        CpProblem problem = new CpProblem(context);
        LineSearch search = new LineSearch(problem, problem.stepSize("els"), false);
        Sweeps state = new Sweeps(problem, problem.start());
        problem.project(state.factors());
        return new Iteration() {
            private double cost = problem.objective.cost(state.factors());

            @Override
            public double step() {
                Matrix[] from = CpProblem.copy(state.factors());
                Matrix[] solved = CpProblem.copy(from);
                for (int mode = 0; mode < solved.length; mode++) {
                    state.solve(mode, problem.objective.normalEquations(mode, from), solved[mode]);
                }
                Matrix[] direction = CpProblem.combine(solved, -1, from);
                Arrays.stream(direction).forEach(part -> part.scale(1.0 / problem.order));
                LineSearch.Segment path = search.along(from, cost, direction);
                double step = search.choose(path);

                cost = search.requireBounded(path.value(step));
                state.moveTo(path.factors(step));
                return Math.sqrt(cost);
            }

            @Override
            public Model model() {
                return state.model();
            }
        };
    }
}
