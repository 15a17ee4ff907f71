package dev.polyad.parafac2.internal;

import dev.polyad.numerics.LevenbergMarquardt;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrix;
import java.util.List;
import java.util.Optional;

/** Fits complete samples with free profiles: Levenberg-Marquardt steps, and changes of sign where those slow down. */
final class ProcrustesDescent implements Descent {
    /** Signs are looked at once a step saves less than this share of the cost. */
    private static final double SLOW = 0.05;

    /** After a look that found nothing, the next waits until the steps are this much slower, or for so many steps. */
    private static final double SLOWER = 1e-3;

    private static final int PATIENCE = 20;

    private final List<Matrix> slices;
    private final Bounds bounds;
    private final ProcrustesProblem problem;
    private LevenbergMarquardt steps;
    private double slow = SLOW;
    private int sinceLook;

    /** The start must be within the bounds. */
    ProcrustesDescent(List<Matrix> slices, Factors start, Bounds bounds, double damping, Parallel parallel) {
        this.slices = slices;
        this.bounds = bounds;
        problem = new ProcrustesProblem(slices, start, parallel);
        steps = from(start, damping);
    }

    private LevenbergMarquardt from(Factors start, double damping) {
        double[] vector = start.toVector();
        return new LevenbergMarquardt(problem, vector, bounds.mask(start, vector.length), damping);
    }

    @Override
    public double step() {
        double before = steps.cost();
        double gain = before - steps.step();
        if (!bounds.scores() && (gain < slow * before || ++sinceLook >= PATIENCE)) {
            Optional<LevenbergMarquardt> flipped = new SignSearch(factors())
                    .improved(slices)
                    .map(factors -> from(factors, steps.damping()))
                    .filter(other -> other.cost() < steps.cost());
            steps = flipped.orElse(steps);
            slow = flipped.isPresent() ? SLOW : SLOWER * gain / before;
            sinceLook = 0;
        }
        return steps.cost();
    }

    @Override
    public double cost() {
        return steps.cost();
    }

    Factors factors() {
        return problem.factors();
    }

    @Override
    public Terms terms() {
        return new Terms(factors().scores(), problem.profiles(), factors().loadings());
    }
}
