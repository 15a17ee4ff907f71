package dev.polyad.numerics;

import dev.polyad.spi.TensorOperator;
import java.util.function.UnaryOperator;

/**
 * Damped Gauss-Newton steps with Nielsen's (1999) rule for the damping, for a cost ‖r(x)‖² whose Jacobian is never
 * formed. Chosen variables may be kept nonnegative. The cost never rises.
 */
public final class LevenbergMarquardt {
    private static final int TRIALS_PER_STEP = 12;
    private static final double SMALLEST_DAMPING = 1e-15;
    private static final double LARGEST_DAMPING = 1e6;

    /** A predicted gain below this share of the cost may be lost in rounding, so its failure ends the step. */
    private static final double ROUNDING = 1e-10;

    /** A least-squares problem. */
    public interface Problem {
        /** ‖r(x)‖². */
        double cost(double[] x);

        /** The problem near a point. */
        Linearization linearize(double[] x);

        /** May rescale an accepted point in place, without changing its cost, to keep the steps well conditioned. */
        default void rebalance(double[] x) {}

        /** How far to go along a step that has just been computed; 1 unless a step-size rule is in use. */
        default double stepLength(double[] x, double[] step) {
            return 1;
        }
    }

    /** The first-order model of the residual at one point. */
    public interface Linearization {
        /** Jᵀr, which is half the gradient of the cost. */
        double[] gradient();

        /** JᵀJ times a vector. */
        double[] apply(double[] vector);

        /** The size of JᵀJ's larger diagonal entries, which the damping is measured against. */
        double curvature();

        /** A cheap, symmetric approximation of multiplying by (JᵀJ + damping·I)⁻¹. */
        default UnaryOperator<double[]> preconditioner(double damping) {
            return double[]::clone;
        }

        /**
         * The same for the matrix without some variables, which a bound holds. Their entries are 0 in the vector, and
         * do not matter in the result.
         *
         * @since 1.1
         */
        default UnaryOperator<double[]> preconditioner(double damping, boolean[] held) {
            return preconditioner(damping);
        }

        /**
         * What {@link #apply} and the preconditioner cost together, as in {@link TensorOperator#work}; 0 if not known.
         *
         * @since 1.1
         */
        default double productWork() {
            return 0;
        }
    }

    private final Problem problem;
    private final boolean[] nonnegative;
    private double[] point;
    private double cost;
    private double damping;

    /**
     * Starts at a point, which is copied.
     *
     * @param nonnegative for each variable, whether it must stay at or above 0, as it is at the start
     * @param damping the first damping, relative to {@link Linearization#curvature()}
     */
    public LevenbergMarquardt(Problem problem, double[] start, boolean[] nonnegative, double damping) {
        this.problem = problem;
        this.nonnegative = nonnegative.clone();
        this.damping = damping;
        point = start.clone();
        problem.rebalance(point);
        cost = problem.cost(point);
    }

    /** Takes one step, raising the damping until the cost falls, and returns the cost. At a minimum it stays put. */
    public double step() {
        Linearization model = problem.linearize(point);
        DampedSystem system = new DampedSystem(model, point, nonnegative);
        double growth = 2;
        for (int trial = 0; trial < TRIALS_PER_STEP; trial++) {
            double[] step = system.solve(damping * model.curvature());
            double predicted =
                    -2 * DampedSystem.dot(model.gradient(), step) - DampedSystem.dot(step, model.apply(step));
            if ((predicted > 0 && tryStep(step, predicted)) || Math.abs(predicted) <= ROUNDING * cost) {
                break;
            }
            damping = Math.min(LARGEST_DAMPING, damping * growth);
            growth *= 2;
        }
        return cost;
    }

    private boolean tryStep(double[] step, double predicted) {
        double length = problem.stepLength(point, step);
        double[] candidate = new double[point.length];
        for (int i = 0; i < candidate.length; i++) {
            double value = point[i] + length * step[i];
            candidate[i] = nonnegative[i] ? Math.max(0, value) : value;
        }
        problem.rebalance(candidate);
        double candidateCost = problem.cost(candidate);
        if (!(candidateCost < cost)) {
            return false;
        }
        double excess = 2 * (cost - candidateCost) / predicted - 1;
        damping = Math.max(SMALLEST_DAMPING, damping * Math.max(1.0 / 3, 1 - excess * excess * excess));
        point = candidate;
        cost = candidateCost;
        return true;
    }

    /**
     * The cost at the current point.
     *
     * @since 1.1
     */
    public double cost() {
        return cost;
    }

    /** A copy of the current point. */
    public double[] point() {
        return point.clone();
    }

    /** The current relative damping, for resuming from another point. */
    public double damping() {
        return damping;
    }
}
