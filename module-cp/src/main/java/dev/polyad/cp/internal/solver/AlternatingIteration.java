package dev.polyad.cp.internal.solver;

import dev.polyad.model.Model;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.RowUpdate;
import dev.polyad.tensor.Matrix;
import java.util.Optional;
import java.util.OptionalDouble;

/** A sweep per step, followed by a search along the sweep's own displacement if a step-size rule was asked for. */
class AlternatingIteration implements Iteration {
    final CpProblem problem;
    final Sweeps sweeps;
    private final Optional<LineSearch> search;
    private double cost = Double.NaN;

    AlternatingIteration(CpProblem problem) {
        this.problem = problem;
        sweeps = new Sweeps(problem, problem.start());
        search = problem.context.stepSize().map(rule -> new LineSearch(problem, rule, false));
    }

    /** The damping of a mode's next update. */
    RowUpdate damping(int mode) {
        return RowUpdate.plain();
    }

    @Override
    public double step() {
        // No line search after the first sweep, which mostly sets the scale and may start outside the constraints.
        if (search.isEmpty() || Double.isNaN(cost)) {
            cost = sweeps.sweep(this::damping);
            return Math.sqrt(cost);
        }
        Matrix[] before = CpProblem.copy(sweeps.factors());
        double swept = sweeps.sweep(this::damping);
        LineSearch.Segment path = search.get()
                .along(before, cost, CpProblem.combine(sweeps.factors(), -1, before))
                .withValue(1, swept);
        double step = search.get().choose(path);
        // A search that rounding or a projection has misled must not stall the sweeps.
        boolean misled = step == 0 || (path.value(step) > swept && (step < 0 || path.value(step) >= cost));
        if (step != 1 && !misled) {
            sweeps.moveTo(path.factors(step));
        }
        cost = misled ? swept : path.value(step);
        return Math.sqrt(cost);
    }

    /** Continues from factors that another method has found. */
    void resume(Matrix[] factors, double theirCost) {
        sweeps.moveTo(factors);
        cost = theirCost;
    }

    @Override
    public OptionalDouble objective() {
        return sweeps.penalisedCost();
    }

    @Override
    public Model model() {
        return sweeps.model();
    }
}
