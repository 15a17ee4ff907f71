package dev.polyad.core.internal.constraint;

import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.NormalEquations;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Two iterative ways to lower ½ tr(U G Uᵀ) − tr(Uᵀ M) over U ≥ 0, in place. */
final class NonnegativeLeastSquares {
    private static final int HALS_PASSES = 10;
    private static final double LARGEST_CONDITION_NUMBER = 100;

    /** Enough steps to shrink the excess cost by e to about this power. */
    private static final double NESTEROV_LOG_REDUCTION = 4.5;

    /** HALS stops once a pass has shrunk to this share of the first, in squared length. */
    private static final double HALS_TOLERANCE = 1e-4;

    private NonnegativeLeastSquares() {}

    /** Coordinate descent (Cichocki and Phan 2009), repeated while it pays (Gillis and Glineur 2012). */
    static void hals(Matrix gram, Matrix mttkrp, Matrix factor) {
        int rank = factor.columns();
        double[] g = gram.data();
        double[] u = factor.data();
        double[] gradient = NormalEquations.of(gram, mttkrp).gradient(factor).data();
        for (int row = 0; row < u.length; row += rank) {
            double first = 0;
            for (int pass = 0; pass < HALS_PASSES; pass++) {
                double moved = 0;
                for (int r = 0; r < rank; r++) {
                    double curvature = g[r * rank + r];
                    double next = Math.max(0, curvature > 0 ? u[row + r] - gradient[row + r] / curvature : 0);
                    double change = next - u[row + r];
                    u[row + r] = next;
                    for (int s = 0; change != 0 && s < rank; s++) {
                        gradient[row + s] += change * g[r * rank + s];
                    }
                    moved += change * change * curvature;
                }
                first = pass == 0 ? moved : first;
                if (moved <= HALS_TOLERANCE * first) {
                    break;
                }
            }
        }
    }

    /**
     * Nesterov's method with a proximal term (Kolomvakis 2019, algorithm 2). The term's weight is the least that brings
     * the condition number down to about 100, so a well-conditioned problem gets none.
     */
    static void nesterov(Matrix gram, Matrix mttkrp, Matrix factor) {
        double[] lengths = IntStream.range(0, gram.rows())
                .mapToDouble(r -> Math.sqrt(gram.get(r, r)))
                .toArray();
        double[] back = Arrays.stream(lengths)
                .map(length -> length > 0 ? 1 / length : 0)
                .toArray();
        NormalEquations unit = NormalEquations.of(gram, mttkrp).rescaled(back, 1);
        factor.scaleColumns(lengths);
        double[] eigenvalues = Factorizations.eigen(unit.gram(0)).values();
        double largest = Math.max(1, eigenvalues[0]);
        double smallest = Math.max(0, eigenvalues[eigenvalues.length - 1]);
        double lambda = Math.max(0, largest / LARGEST_CONDITION_NUMBER - smallest);
        accelerate(unit.damped(lambda, factor), largest + lambda, smallest + lambda, factor);
        factor.scaleColumns(back);
    }

    /** The number of steps follows from the conditioning alone, so a row's result does not depend on the other rows. */
    private static void accelerate(NormalEquations problem, double largest, double smallest, Matrix factor) {
        double q = smallest / largest;
        double[] current = factor.data();
        Matrix ahead = factor.copy();
        double alpha = 1;
        for (int k = 0; k < NESTEROV_LOG_REDUCTION / Math.sqrt(q); k++) {
            double[] gradient = problem.gradient(ahead).data();
            double gap = alpha * alpha - q;
            double nextAlpha = (Math.sqrt(gap * gap + 4 * alpha * alpha) - gap) / 2;
            double beta = alpha * (1 - alpha) / (alpha * alpha + nextAlpha);
            for (int i = 0; i < current.length; i++) {
                double next = Math.max(0, ahead.data()[i] - gradient[i] / largest);
                ahead.data()[i] = next + beta * (next - current[i]);
                current[i] = next;
            }
            alpha = nextAlpha;
        }
    }
}
