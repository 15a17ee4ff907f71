package dev.polyad.sopd.internal;

import dev.polyad.model.CpModel;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * Unit columns, each with its entry of largest magnitude positive, and the largest weight first. The first
 * unconstrained group with an odd number of modes takes the sign that is left; without one, a weight may be negative.
 */
final class CanonicalForm {
    private CanonicalForm() {}

    static CpModel of(CpModel model, TiedProblem problem) {
        CpModel unit = problem.tied(model);
        double[] weights = unit.weights();
        List<int[]> groups = problem.symmetry.groups();
        Matrix[] factors = groups.stream().map(group -> unit.factor(group[0])).toArray(Matrix[]::new);
        for (int r = 0; r < weights.length; r++) {
            int signTaker = -1;
            for (int g = groups.size() - 1; g >= 0; g--) {
                boolean odd = groups.get(g).length % 2 == 1;
                signTaker = odd && !problem.isNonnegative(groups.get(g)[0]) ? g : signTaker;
                DoubleSummaryStatistics range =
                        Arrays.stream(factors[g].column(r)).summaryStatistics();
                if (range.getMin() == 0 && range.getMax() == 0) {
                    factors[g].set(0, r, 1);
                } else if (-range.getMin() > range.getMax()) {
                    negate(factors[g], r);
                    weights[r] *= odd ? -1 : 1;
                }
            }
            if (weights[r] < 0 && signTaker >= 0) {
                negate(factors[signTaker], r);
                weights[r] = -weights[r];
            }
        }
        Integer[] terms = new Integer[weights.length];
        Arrays.setAll(terms, r -> r);
        Arrays.sort(terms, Comparator.comparingDouble(r -> -Math.abs(weights[r])));
        int[] order = Arrays.stream(terms).mapToInt(r -> r).toArray();
        return CpModel.of(
                Matrix.wrap(1, weights.length, weights).selectColumns(order).data(),
                Arrays.stream(problem.symmetry.expand(factors))
                        .map(factor -> factor.selectColumns(order))
                        .toArray(Matrix[]::new));
    }

    private static void negate(Matrix factor, int column) {
        factor.setColumn(
                column,
                Arrays.stream(factor.column(column)).map(value -> -value).toArray());
    }
}
