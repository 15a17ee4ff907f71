package dev.polyad.cp.internal;

import dev.polyad.model.CpModel;
import dev.polyad.numerics.FactorUpdate;
import dev.polyad.spi.Constraint.Trait;
import dev.polyad.spi.FitContext;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Unit columns, the largest weight first, and each column's entry of largest magnitude positive, with the first mode
 * that is free to do so taking the sign that is left. A factor whose scale or sign a constraint fixes keeps it, and a
 * fixed factor keeps the order too.
 */
final class CanonicalForm {
    private CanonicalForm() {}

    static CpModel of(CpModel model, FitContext context) {
        int order = model.factors().size();
        double[] weights = model.weights();
        Matrix[] factors = new Matrix[order];
        FactorUpdate[] constraints = new FactorUpdate[order];
        for (int mode = 0; mode < order; mode++) {
            factors[mode] = model.factor(mode).copy();
            constraints[mode] = FactorUpdate.of(context.constraints(mode), mode, factors[mode].rows(), model.rank());
            if (!constraints[mode].has(Trait.FIXES_SCALE)) {
                normalize(factors[mode], weights, constraints[mode].isFree() || constraints[mode].isOnlyNonnegative());
            }
        }
        int[] flippable = IntStream.range(0, order)
                .filter(mode -> !constraints[mode].has(Trait.FIXES_SIGN))
                .toArray();
        for (int k = flippable.length - 1; k >= 0; k--) {
            Matrix factor = factors[flippable[k]];
            boolean takesTheRest = k == 0;
            double[] signs = IntStream.range(0, weights.length)
                    .mapToDouble(r -> (takesTheRest ? weights[r] : peak(factor.column(r))) < 0 ? -1 : 1)
                    .toArray();
            factor.scaleColumns(signs);
            Arrays.setAll(weights, r -> weights[r] * signs[r]);
        }
        boolean keepOrder = Arrays.stream(constraints).anyMatch(update -> update.has(Trait.FROZEN));
        int[] sorted = IntStream.range(0, weights.length)
                .boxed()
                .sorted(Comparator.comparingDouble(r -> keepOrder ? 0 : -Math.abs(weights[r])))
                .mapToInt(r -> r)
                .toArray();
        return CpModel.of(
                Arrays.stream(sorted).mapToDouble(r -> weights[r]).toArray(),
                Arrays.stream(factors)
                        .map(factor -> factor.selectColumns(sorted))
                        .toArray(Matrix[]::new));
    }

    /** A zero column has weight 0, and becomes a flat unit one where no constraint forbids that. */
    private static void normalize(Matrix factor, double[] weights, boolean fillZeros) {
        double[] norms = factor.columnNorms();
        for (int r = 0; r < norms.length; r++) {
            weights[r] *= norms[r];
            for (int i = 0; i < factor.rows(); i++) {
                double empty = fillZeros ? 1 / Math.sqrt(factor.rows()) : 0;
                factor.set(i, r, norms[r] > 0 ? factor.get(i, r) / norms[r] : empty);
            }
        }
    }

    private static double peak(double[] column) {
        return Arrays.stream(column).reduce(0, (best, value) -> Math.abs(value) > Math.abs(best) ? value : best);
    }
}
