package dev.polyad.cp.internal.solver;

import dev.polyad.model.Model;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Solver;
import dev.polyad.tensor.Matrix;
import java.util.Set;

/** Comon's ALS1: every factor is solved for from the same old ones. That overshoots, so it serves as a direction. */
public final class JacobiAls implements Solver {
    private static final int HALVINGS = 30;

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
                LineSearch.Segment path = search.along(from, cost, CpProblem.combine(solved, -1, from));
                double step = search.choose(path);
                // Projection can spoil a step that was best on the straight line.
                for (int halving = 0; halving < HALVINGS && path.value(step) > cost; halving++) {
                    step = Math.abs(step) / 2;
                }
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
