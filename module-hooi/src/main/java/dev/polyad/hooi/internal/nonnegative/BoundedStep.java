package dev.polyad.hooi.internal.nonnegative;

import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * One damped Gauss-Newton step that keeps every variable nonnegative, by Mehrotra's (1992) interior-point method.
 * Rotating the factors against the core costs nothing until bounds are met, so a step crosses many of them at once.
 * Holding all those at 0, as an active set does, gives steps that raise the error.
 */
final class BoundedStep {
    private static final int MOST_ITERATIONS = 20;

    /** The step is good enough when the best one would gain at most this share more. */
    private static final double DUALITY_GAP_TOLERANCE = 0.3;

    /** The share of the first residual of the optimality conditions that may be left. */
    private static final double RESIDUAL_TOLERANCE = 0.1;

    private static final double FRACTION_TO_BOUNDARY = 0.995;

    private final Curvature curvature;
    private final double[] point;
    private final double[] gradient;
    private final double[] diagonal;
    private final double damping;
    private final double[] end;
    private final double[] multipliers;

    /** Starts so far inside the bounds that they cost about as much as the step is expected to gain. */
    BoundedStep(Curvature curvature, double[] gradient, double damping, double expectedGain) {
        this.curvature = curvature;
        this.gradient = gradient;
        this.damping = damping;
        point = curvature.variables().pack(curvature.model());
        diagonal = curvature.diagonal();
        end = new double[point.length];
        multipliers = new double[point.length];
        double product = expectedGain / point.length;
        for (int i = 0; i < point.length; i++) {
            double slope = Math.max(gradient[i], Math.sqrt(product * diagonal[i] * Math.sqrt(damping)));
            end[i] = Math.max(point[i], product / slope);
            multipliers[i] = product / end[i];
        }
    }

    /** Finds the step, and returns the gain in squared distance that it predicts. A gain below the least is not resolved. */
    double solve(DirectSystem system, double leastGain) {
        double unsolved = 1;
        for (int iteration = 0; ; iteration++) {
            double[] step = end.clone();
            Vectors.add(step, -1, point);
            double[] slope = curvature.times(step);
            double gain = -2 * Vectors.dot(gradient, step) - Vectors.dot(step, slope);
            double gap = Vectors.dot(end, multipliers);
            if (iteration == MOST_ITERATIONS
                    || !Double.isFinite(gain)
                    || (unsolved < RESIDUAL_TOLERANCE
                            && 2 * gap <= Math.max(DUALITY_GAP_TOLERANCE * gain, leastGain))) {
                return gain;
            }
            for (int i = 0; i < slope.length; i++) {
                slope[i] += gradient[i] + damping * diagonal[i] * step[i];
            }
            unsolved *= 1 - improve(system, slope, gap);
        }
    }

    /** Where the step ends, with exact zeros for the variables that press on their bound. */
    double[] end() {
        double[] result = new double[end.length];
        Arrays.setAll(result, i -> multipliers[i] > diagonal[i] * end[i] ? 0 : end[i]);
        return result;
    }

    /** Takes a predictor and a corrector, and returns the share of the latter that stays inside the bounds. */
    private double improve(DirectSystem system, double[] slope, double gap) {
        int count = end.length;
        double[] added = new double[count];
        for (int i = 0; i < count; i++) {
            added[i] = damping * diagonal[i] + multipliers[i] / end[i];
        }
        UnaryOperator<double[]> inverse = system.inverse(added);
        double[] products = new double[count];
        Direction predictor = direction(inverse, slope, products);
        double left = 0;
        for (int i = 0; i < count; i++) {
            left += (end[i] + predictor.reach * predictor.ofEnd[i])
                    * (multipliers[i] + predictor.reach * predictor.ofMultipliers[i]);
        }
        double centre = Math.pow(left / gap, 3) * gap / count;
        for (int i = 0; i < count; i++) {
            products[i] = centre - predictor.reach * predictor.ofEnd[i] * predictor.ofMultipliers[i];
        }
        Direction corrector = direction(inverse, slope, products);
        double length = FRACTION_TO_BOUNDARY * corrector.reach;
        Vectors.add(end, length, corrector.ofEnd);
        Vectors.add(multipliers, length, corrector.ofMultipliers);
        return length;
    }

    /** Changes of the variables and their multipliers, and the share of them, up to 1, that keeps both nonnegative. */
    private record Direction(double[] ofEnd, double[] ofMultipliers, double reach) {}

    /** Newton's direction towards these products of each variable and its multiplier. */
    private Direction direction(UnaryOperator<double[]> inverse, double[] slope, double[] products) {
        double[] rightHandSide = new double[end.length];
        for (int i = 0; i < end.length; i++) {
            rightHandSide[i] = products[i] / end[i] - slope[i];
        }
        double[] ofEnd = inverse.apply(rightHandSide);
        double[] ofMultipliers = new double[end.length];
        double steepest = 1;
        for (int i = 0; i < end.length; i++) {
            ofMultipliers[i] = (products[i] - multipliers[i] * ofEnd[i]) / end[i] - multipliers[i];
            steepest = Math.max(steepest, Math.max(-ofEnd[i] / end[i], -ofMultipliers[i] / multipliers[i]));
        }
        return new Direction(ofEnd, ofMultipliers, 1 / steepest);
    }
}
