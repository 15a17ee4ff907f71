package dev.polyad.complex.internal.solver;

import dev.polyad.model.Model;
import dev.polyad.spi.Iteration;
import dev.polyad.tensor.Matrix;

/** Alternating least squares on a complex CP model, which may be pulled towards the previous factors by a fading weight. */
final class Alternation implements Iteration {
    /** While the weight is above this share of the curvature, a small change says nothing about convergence. */
    private static final double HEAVY_DAMPING_SHARE = 1e-3;

    private final TermProblem problem;
    private final double decay;
    private Matrix[] unknowns;
    private double weight;
    private boolean heavilyDamped;

    Alternation(TermProblem problem, double firstWeight, double decay) {
        this.problem = problem;
        this.decay = decay;
        unknowns = problem.start;
        weight = firstWeight * StrictMath.pow(decay, problem.context.resumedIterations());
    }

    @Override
    public double step() {
        heavilyDamped = false;
        double error = problem.sweep(unknowns, (equations, factor) -> {
            heavilyDamped |= decay < 1 && weight > HEAVY_DAMPING_SHARE * equations.meanDiagonal();
            return weight == 0 ? equations : equations.damped(weight, factor);
        });
        weight *= decay;
        unknowns = weight == 0 ? problem.balanced(unknowns) : unknowns;
        return error;
    }

    @Override
    public boolean mayConverge() {
        return !heavilyDamped;
    }

    @Override
    public Model model() {
        return problem.form.modelOf(unknowns);
    }
}
