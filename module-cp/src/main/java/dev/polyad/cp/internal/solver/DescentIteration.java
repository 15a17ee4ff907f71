package dev.polyad.cp.internal.solver;

import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.numerics.CpObjective;
import dev.polyad.numerics.Products;
import dev.polyad.spi.Configured;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.StepSize;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A first-order method on all factors at once, or on the square roots of their entries. */
final class DescentIteration implements Iteration {
    private final CpProblem problem;
    private final boolean squared;
    private final LineSearch search;
    private final Directions directions;
    private final double largestWeight;
    private Matrix[] variables;
    private double cost;
    private boolean freshDirection = true;
    private boolean mayConverge;

    DescentIteration(
            CpProblem problem, Matrix[] start, boolean squared, Configured<StepSize> rule, Directions directions) {
        this.problem = problem;
        this.squared = squared;
        this.directions = directions;
        search = new LineSearch(problem, rule, squared);
        largestWeight = problem.context
                .data()
                .weights()
                .map(w -> w.blocks().stream()
                        .flatMapToDouble(Arrays::stream)
                        .max()
                        .orElseThrow())
                .orElse(1.0);
        variables = start;
        cost = problem.objective.cost(factors());
    }

    private Matrix[] factors() {
        return squared ? LineSearch.squares(variables) : CpProblem.copy(variables);
    }

    @Override
    public double step() {
        Matrix gradient = row(
                squared
                        ? LineSearch.squaredGradient(problem.objective, variables)
                        : problem.objective.gradient(variables));
        double safeStep = safeStep();
        Matrix direction = directions.next(row(variables), gradient, safeStep);
        if (!(direction.dot(gradient) < 0)) {
            directions.reset();
            direction = directions.next(row(variables), gradient, safeStep);
        }
        Matrix[] move = CpObjective.unflatten(direction.data(), variables);
        LineSearch.Segment path = search.along(variables, cost, move).withSlope(direction.dot(gradient));
        double step = search.choose(path);
        double before = cost;
        cost = search.requireBounded(path.value(step));
        variables = CpProblem.combine(variables, step, move);
        // No gain along another direction may only mean a poor direction, so convergence is tested along the gradient.
        mayConverge = freshDirection;
        freshDirection = before - cost <= 2 * problem.context.request().tolerance() * before;
        if (freshDirection) {
            directions.reset();
        }
        return Math.sqrt(cost);
    }

    /** The reciprocal of a bound on the Gauss-Newton curvature. */
    private double safeStep() {
        Matrix[] factors = factors();
        Matrix[] grams = Arrays.stream(factors).map(Products::gram).toArray(Matrix[]::new);
        double curvature = 0;
        for (int mode = 0; mode < factors.length; mode++) {
            int own = mode;
            Matrix block = IntStream.range(0, grams.length)
                    .filter(m -> m != own)
                    .mapToObj(m -> grams[m])
                    .reduce(Matrices::hadamard)
                    .orElseThrow();
            curvature += Math.sqrt(block.dot(block))
                    * (squared ? 4 * Arrays.stream(factors[mode].data()).max().orElseThrow() : 1);
        }
        return curvature > 0 ? problem.squaredNorm() / (2 * curvature * largestWeight) : 0;
    }

    private static Matrix row(Matrix[] matrices) {
        double[] values = CpObjective.flatten(matrices);
        return Matrix.wrap(1, values.length, values);
    }

    @Override
    public boolean mayConverge() {
        return mayConverge;
    }

    @Override
    public Model model() {
        return CpModel.of(factors());
    }
}
