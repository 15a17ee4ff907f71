package dev.polyad.parafac2.internal;

import dev.polyad.numerics.LevenbergMarquardt;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrix;
import java.util.List;
import java.util.Optional;

/** Fits complete samples with free profiles: Levenberg-Marquardt steps, and changes of sign where those slow down. */
final class ProcrustesDescent implements Descent {
    /** The signs are searched once a step saves less than this share of the cost. */
    private static final double GAIN_FOR_SIGN_SEARCH = 0.05;

    /** After a search that found nothing, the next waits until the gains have shrunk by this factor, or for the most steps. */
    private static final double SLOWDOWN_FOR_NEXT_SEARCH = 1e-3;

    private static final int MOST_STEPS_BETWEEN_SEARCHES = 20;

    private final List<Matrix> slices;
    private final Bounds bounds;
    private final ProcrustesProblem problem;
    private LevenbergMarquardt steps;
    private double slow = GAIN_FOR_SIGN_SEARCH;
    private int sinceSignSearch;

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
        if (!bounds.scores() && (gain < slow * before || ++sinceSignSearch >= MOST_STEPS_BETWEEN_SEARCHES)) {
            Optional<LevenbergMarquardt> flipped = new SignSearch(factors())
                    .improved(slices)
                    .map(factors -> from(factors, steps.damping()))
                    .filter(other -> other.cost() < steps.cost());
            steps = flipped.orElse(steps);
            slow = flipped.isPresent() ? GAIN_FOR_SIGN_SEARCH : SLOWDOWN_FOR_NEXT_SEARCH * gain / before;
            sinceSignSearch = 0;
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
