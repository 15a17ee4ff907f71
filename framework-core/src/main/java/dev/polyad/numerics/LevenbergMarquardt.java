package dev.polyad.numerics;

import dev.polyad.spi.TensorOperator;
import java.util.function.UnaryOperator;

/**
 * Damped Gauss-Newton steps with Nielsen's (1999) rule for the damping, for a cost ‖r(x)‖² whose Jacobian is never
 * formed. Chosen variables may be kept nonnegative. The cost never rises. There is no stop rule: the caller takes steps
 * for as long as they gain. Not thread-safe.
 *
 * <p>Up to 64 variables, the damped system is solved directly. Above that it gets at most 150 iterations of conjugate
 * gradients, which stop once the residual, in the preconditioner's norm, is down to 1e-3 of the first. Variables that
 * would cross their bound are held at 0 and the rest are solved for again, up to three times.
 *
 * @since 1.0
 */
public final class LevenbergMarquardt {
    private static final int TRIALS_PER_STEP = 12;
    private static final double SMALLEST_DAMPING = 1e-15;
    private static final double LARGEST_DAMPING = 1e6;

    /** A predicted gain below this share of the cost may be lost in rounding, so its failure ends the step. */
    private static final double LEAST_PREDICTED_GAIN = 1e-10;

    /**
     * A least-squares problem. Every vector has the length of the start, and only {@link #rebalance} may modify one.
     *
     * @since 1.0
     */
    public interface Problem {
        /**
         * The cost at a point.
         *
         * @param x the start, or a point on trial
         * @return ‖r(x)‖²; NaN or positive infinity rejects a point on trial
         */
        double cost(double[] x);

        /**
         * The problem near a point. It is asked for once in each step.
         *
         * @param x the current point, which never changes afterwards and so may be kept
         * @return the model there
         */
        Linearization linearize(double[] x);

        /**
         * May rescale a point in place, without changing its cost, to keep the steps well conditioned. It is called on
         * the start and on every point on trial, before {@link #cost}. By default it does nothing.
         *
         * @param x may be overwritten; bounded variables must stay at or above 0
         */
        default void rebalance(double[] x) {}

        /**
         * How far to go along a step that has just been computed. Bounded variables are clipped at 0 afterwards.
         *
         * @param x the current point
         * @param step the damped Gauss-Newton step, for which the model predicts a gain
         * @return the multiple of the step to try; 1 unless a step-size rule is in use
         */
        default double stepLength(double[] x, double[] step) {
            return 1;
        }
    }

    /**
     * The first-order model of the residual r at one point, where its Jacobian is J. Every vector has an entry for each
     * variable.
     *
     * @since 1.0
     */
    public interface Linearization {
        /**
         * Jᵀr, which is half the gradient of the cost. It is asked for many times in a step, so compute it once.
         *
         * @return an array that the caller must not modify
         */
        double[] gradient();

        /**
         * JᵀJ times a vector.
         *
         * @param vector not to be modified
         * @return a new array, which the caller may keep and overwrite
         */
        double[] apply(double[] vector);

        /** {@return the size of JᵀJ's larger diagonal entries, which the damping is measured against} */
        double curvature();

        /**
         * A cheap, symmetric approximation of multiplying by (JᵀJ + damping·I)⁻¹. It must be positive definite, and
         * only conjugate gradients use it.
         *
         * @param damping absolute: the relative damping times {@link #curvature()}
         * @return a function that leaves its argument alone and returns a new array; by default a copy
         */
        default UnaryOperator<double[]> preconditioner(double damping) {
            return double[]::clone;
        }

        /**
         * The same for the matrix without some variables, which a bound holds. Their entries are 0 in the vector, and
         * do not matter in the result.
         *
         * @param damping absolute, as for {@link #preconditioner(double)}
         * @param held for each variable, whether it is left out; not to be modified
         * @return such a function; by default the one for the whole matrix
         * @since 1.1
         */
        default UnaryOperator<double[]> preconditioner(double damping, boolean[] held) {
            return preconditioner(damping);
        }

        /**
         * What {@link #apply} and the preconditioner cost together, as in {@link TensorOperator#work}.
         *
         * @return multiply-adds; by default 0, for not known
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
     * Starts at a point, which is copied and rebalanced, and takes its cost.
     *
     * @param problem what to minimise
     * @param start a point of finite cost
     * @param nonnegative for each variable, whether it must stay at or above 0, as it is at the start; copied
     * @param damping the first damping, above 0 and relative to {@link Linearization#curvature()}
     */
    public LevenbergMarquardt(Problem problem, double[] start, boolean[] nonnegative, double damping) {
        this.problem = problem;
        this.nonnegative = nonnegative.clone();
        this.damping = damping;
        point = start.clone();
        problem.rebalance(point);
        cost = problem.cost(point);
    }

    /**
     * Takes one step, raising the damping until the cost falls. At a minimum it stays put: it gives up after 12 trials,
     * or after a failed one whose predicted change is at most 1e-10 of the cost. A failed trial raises the relative
     * damping to at most 1e6, and a successful one leaves it at 1e-15 or more.
     *
     * @return the cost after the step; the same as before if no trial lowered it
     */
    public double step() {
        Linearization model = problem.linearize(point);
        DampedSystem system = new DampedSystem(model, point, nonnegative);
        double growth = 2;
        for (int trial = 0; trial < TRIALS_PER_STEP; trial++) {
            double[] step = system.solve(damping * model.curvature());
            double predicted =
                    -2 * DampedSystem.dot(model.gradient(), step) - DampedSystem.dot(step, model.apply(step));
            if ((predicted > 0 && tryStep(step, predicted)) || Math.abs(predicted) <= LEAST_PREDICTED_GAIN * cost) {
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
     * {@return the cost at the current point, without evaluating it again}
     *
     * @since 1.1
     */
    public double cost() {
        return cost;
    }

    /** {@return a copy of the current point} */
    public double[] point() {
        return point.clone();
    }

    /** {@return the current relative damping, for resuming from another point} */
    public double damping() {
        return damping;
    }
}
