package dev.polyad.cp.internal.solver;

import dev.polyad.InvalidInputException;
import dev.polyad.PluginException;
import dev.polyad.numerics.CpObjective;
import dev.polyad.spi.Configured;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.StepSize;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;

/** Applies a step-size rule along one direction after another. */
final class LineSearch {
    private final CpProblem problem;
    private final Configured<StepSize> rule;
    private final boolean squared;
    private double previous = 1;
    private int iteration;

    /** With {@code squared}, the factors are the entrywise squares of the variables. */
    LineSearch(CpProblem problem, Configured<StepSize> rule, boolean squared) {
        if (problem.scalableModes().length == 0) {
            throw new InvalidInputException("a step size needs a mode whose scale no constraint fixes");
        }
        if (problem.any(Constraint.Trait.PENALTY)) {
            throw new InvalidInputException("the step size '" + rule.plugin().id()
                    + "' goes by the error alone, and would undo a penalty; use one or the other");
        }
        this.problem = problem;
        this.rule = rule;
        this.squared = squared;
    }

    /** Asks the rule for a step. */
    double choose(Segment path) {
        iteration++;
        double step = path.isStill() ? 0 : rule.plugin().choose(path, rule.parameters());
        if (!Double.isFinite(step)) {
            throw new PluginException("the step size '" + rule.plugin().id() + "' returned " + step);
        }
        previous = step;
        return step;
    }

    Segment along(Matrix[] from, double cost, Matrix[] direction) {
        return new Segment(from, cost, direction);
    }

    /** Refuses to go on from a cost that a step has blown up. */
    double requireBounded(double cost) {
        if (!(cost < 1e40)) {
            throw new InvalidInputException(
                    "the fit diverges with the step size " + rule + "; choose a shorter step or a search");
        }
        return cost;
    }

    static Matrix[] squares(Matrix[] variables) {
        return Arrays.stream(variables).map(x -> Matrices.hadamard(x, x)).toArray(Matrix[]::new);
    }

    /** The gradient in the variables whose squares are the factors. */
    static Matrix[] squaredGradient(CpObjective objective, Matrix[] variables) {
        Matrix[] gradient = objective.gradient(squares(variables));
        for (int mode = 0; mode < gradient.length; mode++) {
            gradient[mode] = Matrices.hadamard(gradient[mode], variables[mode]);
            gradient[mode].scale(2);
        }
        return gradient;
    }

    /** One line through the variables. */
    final class Segment implements StepSize.Line {
        private final Matrix[] from;
        private final Matrix[] direction;
        private final Map<Double, Double> values = new HashMap<>();
        private OptionalDouble slope = OptionalDouble.empty();

        private Segment(Matrix[] from, double cost, Matrix[] direction) {
            this.from = from;
            this.direction = direction;
            values.put(0.0, cost);
        }

        Segment withSlope(double known) {
            slope = OptionalDouble.of(known);
            return this;
        }

        Segment withValue(double step, double known) {
            values.put(step, known);
            return this;
        }

        private boolean isStill() {
            return !(CpProblem.dot(direction, direction) > 1e-32 * CpProblem.dot(from, from));
        }

        private Matrix[] unconstrained(double step) {
            Matrix[] variables = CpProblem.combine(from, step, direction);
            return squared ? squares(variables) : variables;
        }

        /** The factors at a step, within the constraints. */
        Matrix[] factors(double step) {
            Matrix[] factors = unconstrained(step);
            problem.project(factors);
            return factors;
        }

        @Override
        public double value(double step) {
            return values.computeIfAbsent(step, unused -> problem.objective.cost(factors(step)));
        }

        @Override
        public double slope() {
            if (slope.isEmpty()) {
                withSlope(CpProblem.dot(
                        direction,
                        squared ? squaredGradient(problem.objective, from) : problem.objective.gradient(from)));
            }
            return slope.getAsDouble();
        }

        @Override
        public double[] polynomial() {
            double reach = Math.sqrt(CpProblem.dot(from, from) / CpProblem.dot(direction, direction));
            // High powers of a very long reach would overflow, and are not needed to place so short a step.
            int degree = problem.order * (squared ? 2 : 1);
            double[] coefficients = problem.objective.polynomial(
                    this::unconstrained, degree, Math.min(reach, StrictMath.pow(1e200, 0.5 / degree)));
            coefficients[0] = value(0);
            return coefficients;
        }

        @Override
        public double previous() {
            return previous;
        }

        @Override
        public int iteration() {
            return iteration;
        }
    }
}
