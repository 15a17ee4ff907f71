package dev.polyad.cp.internal.solver;

import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.numerics.CpObjective;
import dev.polyad.numerics.LevenbergMarquardt;
import dev.polyad.spi.Configured;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.StepSize;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Levenberg-Marquardt steps on a CP model, which also count their own work. */
final class LmIteration implements Iteration {
    private final CpProblem problem;
    private final Matrix[] layout;
    private final Optional<LineSearch> search;
    private final LevenbergMarquardt method;
    private double productWork;
    private long costs;

    LmIteration(CpProblem problem, Matrix[] start, double damping, Optional<Configured<StepSize>> rule) {
        this.problem = problem;
        layout = start;
        search = rule.map(chosen -> new LineSearch(problem, chosen, false));
        double[] point = CpObjective.flatten(start);
        boolean[] nonnegative = new boolean[point.length];
        for (int mode = 0, at = 0; mode < start.length; at += start[mode++].data().length) {
            Arrays.fill(nonnegative, at, at + start[mode].data().length, problem.updates[mode].isOnlyNonnegative());
        }
        method = new LevenbergMarquardt(new LeastSquares(), point, nonnegative, damping);
    }

    @Override
    public double step() {
        productWork = 0;
        costs = 0;
        return Math.sqrt(method.step());
    }

    /** Roughly how many ALS sweeps the last step was worth. */
    double lastStepInSweeps() {
        return 1 + costs / 2.0 + productWork / problem.objective.sweepWork(problem.rank);
    }

    double error() {
        return Math.sqrt(method.cost());
    }

    double damping() {
        return method.damping();
    }

    Matrix[] factors() {
        return CpObjective.unflatten(method.point(), layout);
    }

    @Override
    public Model model() {
        return CpModel.of(factors());
    }

    private final class LeastSquares implements LevenbergMarquardt.Problem {
        @Override
        public double cost(double[] x) {
            costs++;
            return problem.objective.cost(CpObjective.unflatten(x, layout));
        }

        @Override
        public LevenbergMarquardt.Linearization linearize(double[] x) {
            return new Counted(problem.objective.linearize(CpObjective.unflatten(x, layout)));
        }

        @Override
        public void rebalance(double[] x) {
            Matrix[] factors = CpObjective.unflatten(x, layout);
            CpProblem.balance(factors);
            System.arraycopy(CpObjective.flatten(factors), 0, x, 0, x.length);
        }

        @Override
        public double stepLength(double[] x, double[] step) {
            return search.map(s -> s.choose(
                            s.along(CpObjective.unflatten(x, layout), cost(x), CpObjective.unflatten(step, layout))))
                    .orElse(1.0);
        }
    }

    private final class Counted implements LevenbergMarquardt.Linearization {
        private final LevenbergMarquardt.Linearization model;

        Counted(LevenbergMarquardt.Linearization model) {
            this.model = model;
        }

        @Override
        public double[] gradient() {
            return model.gradient();
        }

        @Override
        public double[] apply(double[] vector) {
            productWork += model.productWork();
            return model.apply(vector);
        }

        @Override
        public double curvature() {
            return model.curvature();
        }

        @Override
        public UnaryOperator<double[]> preconditioner(double damping, boolean[] held) {
            return model.preconditioner(damping, held);
        }
    }
}
