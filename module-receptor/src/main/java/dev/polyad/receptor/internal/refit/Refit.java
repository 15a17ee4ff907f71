package dev.polyad.receptor.internal.refit;

import dev.polyad.receptor.internal.fit.Factors;
import dev.polyad.receptor.internal.fit.Problem;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.function.BooleanSupplier;

/** A model that is moved with everything refitted: to the nearest minimum, or as far in one direction as a rise in Q allows. Used by one thread at a time. */
public final class Refit {
    private static final int MOST_STEPS = 600;
    private static final int STEPS_PER_HESSIAN = 50;
    private static final int MOST_POOR_PREDICTIONS = 3;
    private static final double LEAST_DAMPING = 1e-6;
    private static final double DAMPING_GROWTH = 30;
    /** The end of a push is found to this share of its rise in Q. */
    private static final double RISE_TOLERANCE = 2e-4;

    private static final double TARGET_TOLERANCE = 0.01;

    private final Objective objective;
    private final BooleanSupplier cancelled;
    private Objective.Point point;
    private Curvature curvature;
    private int age;
    private double damping = LEAST_DAMPING;
    private double lowest;

    private Refit(Objective objective, Objective.Point point, Curvature curvature, BooleanSupplier cancelled) {
        this.objective = objective;
        this.point = point;
        this.curvature = curvature;
        this.cancelled = cancelled;
        lowest = point.cost();
    }

    /** At the minimum nearest to a model, to within a tolerance in Q. */
    public static Refit settled(
            Problem problem, Pulls pulls, Factors start, double tolerance, BooleanSupplier cancelled) {
        Objective objective = new Objective(problem, pulls);
        Factors unit = start.withUnitMeans();
        Objective.Point point = objective.at(objective.variables.of(unit.profiles()), unit.contributions());
        Refit refit = new Refit(objective, point, curvatureAt(objective, point, LEAST_DAMPING), cancelled);
        refit.run(new double[objective.variables.count], Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, tolerance);
        return refit;
    }

    private static Curvature curvatureAt(Objective objective, Objective.Point point, double damping) {
        return Curvature.of(objective.hessian(point, false), point.values(), damping, true)
                .or(() -> Curvature.of(objective.hessian(point, true), point.values(), damping, false))
                .orElseThrow();
    }

    /** Makes ready for many {@linkplain #branch branches}. */
    public Refit refreshed() {
        if (age > 3) {
            renew();
        }
        return this;
    }

    /** A copy for another thread. */
    public Refit branch() {
        return new Refit(objective.copy(), point, curvature.copy(), cancelled);
    }

    /** The model, whose contributions average 1. */
    public Factors factors() {
        return point.factors();
    }

    /** What is minimised, with any pulls. */
    public double cost() {
        return point.cost();
    }

    /** The cost without the pulls. */
    public double q() {
        return point.q();
    }

    /** The lowest cost that was met. */
    public double lowest() {
        return lowest;
    }

    /**
     * Raises Σ coefficient·entry of the profiles until the cost is so much above a base, and returns that sum.
     *
     * @return NaN if the end was not found
     */
    public double push(Matrix coefficients, double base, double rise) {
        return run(objective.variables.gathered(coefficients), base + rise, rise, RISE_TOLERANCE * rise);
    }

    private double run(double[] direction, double target, double rise, double tolerance) {
        double origin = Curvature.dot(direction, point.values());
        double agreement = 0;
        double share = 1;
        double furthest = Double.NEGATIVE_INFINITY;
        int poorPredictions = 0;
        for (int steps = 0; steps < MOST_STEPS && !cancelled.getAsBoolean(); steps++) {
            double reached = Curvature.dot(direction, point.values());
            furthest = point.cost() <= target ? Math.max(furthest, reached) : furthest;
            Step step = new Step(point, curvature, direction, target - point.cost(), tolerance / 100);
            double ahead = Curvature.dot(direction, step.move);
            double gain = step.force * ahead - step.rise;
            // The best step never raises the model, so rounding has made the Hessian estimate and its inverse disagree.
            if (!(gain >= -tolerance && Double.isFinite(gain))) {
                damping *= age == 0 ? DAMPING_GROWTH : 1;
                if (damping > 1) {
                    break;
                }
                renew();
                agreement = 0;
                continue;
            }
            // A step that was less curved than expected may be the start of a long, flat valley.
            boolean trusted = agreement > 0.5 || gain < tolerance / 1000;
            if (gain < tolerance
                    && trusted
                    && point.cost() - target < TARGET_TOLERANCE * rise
                    && Math.abs(ahead) <= TARGET_TOLERANCE * Math.abs(reached - origin)) {
                if (poorPredictions < MOST_POOR_PREDICTIONS) {
                    return Math.max(furthest, Curvature.dot(direction, step.valuesAfter(1)));
                }
                // Bounds met on the way have inflated the Hessian estimate, which may hide a path round them.
                renew();
                poorPredictions = 0;
                agreement = 0;
                continue;
            }
            Objective.Point trial =
                    objective.at(step.valuesAfter(share), point.factors().contributions());
            lowest = Math.min(lowest, trial.cost());
            double[] change = trial.gradient().clone();
            Curvature.addMultiple(-1, point.gradient(), change);
            double stretch = 1 / share;
            Arrays.setAll(change, k -> stretch * change[k]);
            agreement = curvature.learn(step.move, step.expected, change);
            poorPredictions += agreement > 3 ? 1 : 0;
            boolean gains = step.force * share * ahead > trial.cost() - point.cost()
                    && trial.cost() <= Math.max(point.cost(), target + rise);
            if (gains || (trial.cost() <= target && reached + share * ahead > furthest)) {
                point = trial;
                share = Math.min(1, 4 * share);
            } else {
                share = Math.max(1e-6, share / 2);
            }
            if (++age >= Math.max(STEPS_PER_HESSIAN, direction.length / 4) || curvature.hasTooManyTerms()) {
                renew();
                agreement = 0;
            }
        }
        return Double.NaN;
    }

    private void renew() {
        curvature = curvatureAt(objective, point, damping);
        age = 0;
    }
}
