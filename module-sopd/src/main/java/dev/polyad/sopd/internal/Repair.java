package dev.polyad.sopd.internal;

import dev.polyad.model.CpModel;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A way out of a false minimum. There, some term is wasted on a copy of another or on cancelling one, while a true term
 * is still in the residual. So the term that would be missed least gives way to the residual's leading one.
 */
final class Repair {
    /** For a model that is close to a minimum but for one term. */
    static final double DAMPING = 1e-3;

    private static final int REFIT_STEPS = 4;
    private static final int PROBES = 4;
    private static final int POWER_SWEEPS = 12;

    private Repair() {}

    /** The repair at its cheapest. */
    static CpModel quick(CpModel fitted, TiedProblem problem, Random random) {
        CpModel model = problem.tied(fitted);
        return replace(model, leastMissed(model, model.weights(), problem), problem, random);
    }

    /**
     * The other terms close the gap first. Otherwise a weak new term would be drawn into it.
     *
     * @param bySize false to judge the terms by their directions alone, which finds large ones that cancel each other
     */
    static CpModel thorough(CpModel fitted, boolean bySize, TiedProblem problem, Random random) {
        CpModel model = problem.tied(fitted);
        if (model.rank() == 1) {
            return replace(model, 0, problem, random);
        }
        int wasted = leastMissed(
                model, Arrays.stream(model.weights()).map(w -> bySize ? w : 1).toArray(), problem);
        int[] rest = IntStream.range(0, model.rank()).filter(r -> r != wasted).toArray();
        TiedLeastSquares refit = new TiedLeastSquares(problem, problem.withBestWeights(select(model, rest)), DAMPING);
        for (int step = 0; step < REFIT_STEPS; step++) {
            refit.step();
        }
        return withOneMore(refit.model(), problem, random);
    }

    /** The model with the residual's leading term as its last. */
    static CpModel withOneMore(CpModel model, TiedProblem problem, Random random) {
        int rank = model.rank();
        // A copy of the first term, with weight 0, holds the place.
        int[] padded = IntStream.rangeClosed(0, rank).map(r -> r % rank).toArray();
        return replace(
                CpModel.of(Arrays.copyOf(model.weights(), rank + 1), select(model, padded)), rank, problem, random);
    }

    private static Matrix[] select(CpModel model, int[] terms) {
        return model.factors().stream()
                .map(factor -> factor.selectColumns(terms))
                .toArray(Matrix[]::new);
    }

    /** Overwrites a term of the model's own factors. */
    private static CpModel replace(CpModel model, int wasted, TiedProblem problem, Random random) {
        Matrix[] probes = RandomStart.factors(random, model.shape(), PROBES, problem.symmetry, problem::isNonnegative);
        double[] gains = new double[PROBES];
        Matrix[] fitted = model.factorsWithWeightsIn(0);
        for (int sweep = 0; sweep < POWER_SWEEPS; sweep++) {
            for (int mode = 0; mode < probes.length; mode++) {
                Matrix pull = problem.objective.residualMttkrp(mode, fitted, probes);
                if (problem.isNonnegative(mode)) {
                    Arrays.setAll(pull.data(), i -> Math.max(0, pull.data()[i]));
                }
                gains = pull.columnNorms();
                probes[mode] = TiedProblem.directions(pull, probes[mode]);
            }
        }
        CpModel found = problem.tied(CpModel.of(probes));
        int best = largest(gains);
        Matrix[] factors = model.factors().toArray(Matrix[]::new);
        for (int mode = 0; mode < factors.length; mode++) {
            factors[mode].setColumn(wasted, found.factor(mode).column(best));
        }
        for (int[] group : problem.symmetry.groups()) {
            if (group.length == 1) {
                factors[group[0]] = TiedProblem.directions(problem.bestFactor(group[0], factors), factors[group[0]]);
            }
        }
        return problem.withBestWeights(factors);
    }

    private static int leastMissed(CpModel model, double[] weights, TiedProblem problem) {
        CpModel weighted = CpModel.of(weights, model.factors().toArray(Matrix[]::new));
        return largest(Arrays.stream(problem.objective.termLosses(weighted.factorsWithWeightsIn(0)))
                .map(loss -> -loss)
                .toArray());
    }

    private static int largest(double[] values) {
        return IntStream.range(0, values.length).reduce(0, (best, i) -> values[i] > values[best] ? i : best);
    }
}
