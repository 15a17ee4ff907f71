package dev.polyad.btd.internal;

import dev.polyad.numerics.NormalEquations;
import dev.polyad.tensor.Matrix;
import java.util.SplittableRandom;

/** Alternating least squares: each stacked factor in turn, then all cores. */
final class Sweeps {
    /** The size, beside the rest of its factor, that lets a column of zeros come back without changing the fit. */
    private static final double ZERO_COLUMN_FILL = 1e-13;

    private Sweeps() {}

    /** The weight that pulls a factor towards its previous value. */
    interface Pull {
        Pull NONE = (mode, equations) -> 0;

        double weight(int mode, NormalEquations equations);
    }

    /** Updates the unknowns in place, and returns the relative error. */
    static double sweep(BlockProblem problem, Matrix[] unknowns, Pull pull) {
        Layout layout = problem.layout;
        int last = TermRank.ORDER - 1;
        for (int mode = 0; mode < last; mode++) {
            update(problem, mode, unknowns, pull);
        }
        NormalEquations cp = update(problem, last, unknowns, pull);
        if (layout.hasCores()) {
            if (layout.coreMode != last) {
                last = layout.coreMode;
                cp = problem.cpEquations(last, unknowns);
            }
            new CoreEquations(layout, unknowns[last], cp).solve(unknowns[Layout.CORES]);
        }
        return Math.sqrt(problem.objective.cost(layout.cpFactors(unknowns), last, cp));
    }

    private static NormalEquations update(BlockProblem problem, int mode, Matrix[] unknowns, Pull pull) {
        Matrix factor = unknowns[mode];
        NormalEquations cp = problem.cpEquations(mode, unknowns);
        NormalEquations own = cp.tiedBy(problem.layout.expansion(mode, unknowns[Layout.CORES]));
        NormalEquations damped = own.damped(pull.weight(mode, own), factor);
        if (problem.nonnegative[mode]) {
            damped.solveNonnegative(factor);
            reviveZeroColumns(factor);
        } else {
            damped.solve(factor, problem.context.parallel());
        }
        return cp;
    }

    /** Refills columns of zeros with tiny values. They give the other modes no gradient, and would otherwise stay zero. */
    private static void reviveZeroColumns(Matrix factor) {
        double[] norms = factor.columnNorms();
        double size = ZERO_COLUMN_FILL * Math.sqrt(factor.dot(factor) / factor.data().length);
        for (int column = 0; column < norms.length; column++) {
            if (norms[column] == 0) {
                factor.setColumn(
                        column,
                        new SplittableRandom(column)
                                .doubles(factor.rows())
                                .map(value -> value * size)
                                .toArray());
            }
        }
    }
}
