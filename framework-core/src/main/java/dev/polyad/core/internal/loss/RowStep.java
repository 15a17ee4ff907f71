package dev.polyad.core.internal.loss;

import dev.polyad.numerics.CpLoss;
import dev.polyad.numerics.RowSolver;
import java.util.Arrays;

/** One step on a row of a factor. For one thread. */
final class RowStep {
    private static final int MOST_HALVINGS = 30;
    private static final double MOST_GROWTH = 1e3;

    /** The share of its diagonal that is added to the Hessian, which a slice with few cells leaves singular. */
    private static final double DAMPING = 1e-10;

    /** A step that promises less than this share of the loss is too small to be checked, or to do harm. */
    private static final double LEAST_CHECKED_GAIN = 1e-13;

    private final SliceLoss slice;
    private final CpLoss.Step kind;
    private final int rank;
    private final RowSolver solver;
    private final double[] gradient;
    private final double[] hessian;
    private final double[] side;
    private final double[] trial;

    RowStep(SliceLoss slice, CpLoss.Step kind, int rank) {
        this.slice = slice;
        this.kind = kind;
        this.rank = rank;
        solver = new RowSolver(rank);
        gradient = new double[rank];
        hessian = new double[rank * rank];
        side = new double[rank];
        trial = new double[rank];
    }

    /** Improves the row in place, and returns its loss as {@link CpLoss#update} does. */
    double improve(double[] row) {
        if (kind == CpLoss.Step.MULTIPLICATIVE) {
            return multiply(row);
        }
        double before = slice.derivatives(row, gradient, hessian);
        newton(row);
        for (int halving = 0; halving < MOST_HALVINGS; halving++) {
            double promised = 0;
            for (int r = 0; r < rank; r++) {
                promised += gradient[r] * (row[r] - trial[r]);
            }
            if (!(promised > LEAST_CHECKED_GAIN * before)) {
                break;
            }
            double after = slice.value(trial);
            if (after <= before) {
                System.arraycopy(trial, 0, row, 0, rank);
                return after;
            }
            Arrays.setAll(trial, r -> (row[r] + trial[r]) / 2);
        }
        return before;
    }

    /** For the Poisson loss this is the update of Lee and Seung (2001), since the Hessian times the row is then its numerator. */
    private double multiply(double[] row) {
        double before = slice.firstOrder(row, gradient, side);
        for (int r = 0; r < rank; r++) {
            row[r] *= side[r] > 0
                    ? side[r] / Math.max(side[r] + gradient[r], side[r] / MOST_GROWTH)
                    : gradient[r] > 0 ? 0 : 1;
        }
        return before;
    }

    private void newton(double[] row) {
        for (int r = 0; r < rank; r++) {
            double diagonal = hessian[r * rank + r];
            // Along an entry with no curvature the loss is a line, which ends at the bound.
            boolean linear =
                    kind == CpLoss.Step.NONNEGATIVE && gradient[r] > 0 && diagonal * row[r] < DAMPING * gradient[r];
            hessian[r * rank + r] = linear && row[r] > 0 ? gradient[r] / row[r] / 2 : diagonal * (1 + DAMPING);
        }
        for (int r = 0; r < rank; r++) {
            side[r] = timesRow(r, row) - gradient[r];
            trial[r] = row[r];
        }
        if (kind == CpLoss.Step.NONNEGATIVE) {
            solver.solveNonnegative(hessian, side, trial);
        } else {
            solver.solve(hessian, side, trial);
        }
    }

    private double timesRow(int r, double[] row) {
        double sum = 0;
        for (int s = 0; s < rank; s++) {
            sum += hessian[r * rank + s] * row[s];
        }
        return sum;
    }
}
