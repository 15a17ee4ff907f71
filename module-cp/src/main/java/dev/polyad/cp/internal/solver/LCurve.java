package dev.polyad.cp.internal.solver;

import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.Matrix;

/** Hansen's (1992) L-curve for one damped update: the log of the residual against the log of the update's length. */
final class LCurve {
    private static final int POINTS = 60;
    private static final double LEAST_RELATIVE_EIGENVALUE = 1e-10;

    private LCurve() {}

    /**
     * The damping of greatest curvature, among those between the Gram matrix's extreme eigenvalues.
     *
     * @param residual the squared residual before the update
     */
    static double corner(Matrix gram, Matrix gradient, double residual) {
        Factorizations.Spectrum spectrum = Factorizations.eigen(gram);
        double[] values = spectrum.values();
        double[] pulls = Products.multiply(gradient, spectrum.left()).columnNorms();
        double lowest = Math.max(values[values.length - 1], LEAST_RELATIVE_EIGENVALUE * values[0]);
        double best = Math.max(0, lowest);
        double sharpest = Double.NEGATIVE_INFINITY;
        for (int point = 0; point <= POINTS && lowest > 0; point++) {
            double lambda = lowest * StrictMath.pow(values[0] / lowest, (double) point / POINTS);
            double rho = residual;
            double eta = 0;
            double etaSlope = 0;
            for (int j = 0; j < values.length; j++) {
                double damped = Math.max(0, values[j]) + lambda;
                double move = pulls[j] / damped;
                rho -= move * move * (damped + lambda);
                eta += move * move;
                etaSlope -= 2 * move * move / damped;
            }
            // From dρ/dλ = −λ dη/dλ; t is minus the reciprocal of the curve's slope.
            double t = lambda * eta / rho;
            double curvature = (-eta / (lambda * etaSlope) - 1 - t) * t / StrictMath.pow(1 + t * t, 1.5);
            if (rho > 0 && curvature > sharpest) {
                sharpest = curvature;
                best = lambda;
            }
        }
        return best;
    }
}
