package dev.polyad.receptor.internal.refit;

import java.util.stream.IntStream;

/**
 * The best step on a quadratic model of the cost that keeps the variables nonnegative, by an active-set method. With a direction, that is the
 * one that goes furthest along it while the model rises by no more than some amount (after Venzon and Moolgavkar 1988). Without, it
 * is the model's minimum.
 */
final class Step {
    final double[] move;
    /** The Hessian times the move. */
    final double[] expected;
    /** What the model rises by. */
    double rise;
    /** The reward per unit of the direction under which the move is the model's minimum. */
    double force;

    private final double[] values;
    private final double[] gradient;
    private final Curvature curvature;
    private final double[] direction;

    /** The direction may be all zeros. A variable leaves 0 only to gain more than the tolerance. */
    Step(Objective.Point from, Curvature curvature, double[] direction, double room, double tolerance) {
        values = from.values();
        gradient = from.gradient().clone();
        this.curvature = curvature;
        this.direction = direction;
        move = new double[values.length];
        expected = new double[values.length];
        for (int k = 0; k < values.length; k++) {
            if (values[k] > 0 && !curvature.isFree(k)) {
                curvature.release(k);
            }
        }
        for (int change = 0; change < values.length + 10 && Double.isFinite(rise); change++) {
            int blocked = advance(room);
            int wanted = blocked < 0 ? mostWanted(tolerance) : -1;
            if (blocked >= 0) {
                curvature.hold(blocked);
            } else if (wanted >= 0) {
                curvature.release(wanted);
            } else {
                break;
            }
        }
        if (Double.isInfinite(force)) {
            // The direction ends at 0, where any force that is large enough holds it.
            force = 2
                    * IntStream.range(0, values.length)
                            .filter(k -> direction[k] < 0)
                            .mapToDouble(k -> gradient[k] / direction[k])
                            .reduce(0, Math::max);
        }
    }

    /** Goes to the best point for the free variables, or else to the first that reaches 0, which it returns. */
    private int advance(double room) {
        double[] downhill = curvature.solve(gradient);
        double[] along = curvature.solve(direction);
        double compliance = Curvature.dot(direction, along);
        double spare = room - rise + Curvature.dot(gradient, downhill) / 2;
        boolean aimless = Curvature.dot(direction, direction) == 0;
        force = aimless || spare <= 0
                ? 0
                : compliance > 0 ? Math.sqrt(2 * spare / compliance) : Double.POSITIVE_INFINITY;
        double[] step = new double[values.length];
        double share = 1;
        int blocked = -1;
        for (int k = 0; k < step.length; k++) {
            step[k] = (compliance > 0 ? force * along[k] : 0) - downhill[k];
            double left = Math.max(0, values[k] + move[k]);
            if (left + share * step[k] < 0) {
                share = left / -step[k];
                blocked = k;
            }
        }
        if (share > 0) {
            double[] change = curvature.times(step);
            rise += share * Curvature.dot(gradient, step) + share * share * Curvature.dot(step, change) / 2;
            Curvature.addMultiple(share, step, move);
            Curvature.addMultiple(share, change, expected);
            Curvature.addMultiple(share, change, gradient);
        }
        if (blocked >= 0) {
            move[blocked] = -values[blocked];
        }
        return blocked;
    }

    private int mostWanted(double tolerance) {
        int best = -1;
        double most = tolerance;
        for (int k = 0; k < values.length; k++) {
            double pull = (direction[k] == 0 ? 0 : force * direction[k]) - gradient[k];
            if (!curvature.isFree(k) && pull > 0 && pull * pull / curvature.diagonal(k) > most) {
                most = pull * pull / curvature.diagonal(k);
                best = k;
            }
        }
        return best;
    }

    /** The variables after a share of the move. */
    double[] valuesAfter(double share) {
        double[] after = new double[values.length];
        for (int k = 0; k < after.length; k++) {
            after[k] = Math.max(0, values[k] + share * move[k]);
        }
        return after;
    }
}
