package dev.polyad.sopd.internal;

import dev.polyad.model.CpModel;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
    private static final double RIDGE = 1e-10;

    private Repair() {}

    /** The repair at its cheapest. */
    static CpModel quick(CpModel fitted, TiedProblem problem, Random random) {
        CpModel model = problem.tied(fitted);
        return replace(model, leastMissed(model, model.weights()), problem, random);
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
                model, Arrays.stream(model.weights()).map(w -> bySize ? w : 1).toArray());
        int[] rest = IntStream.range(0, model.rank()).filter(r -> r != wasted).toArray();
        TiedLeastSquares refit = new TiedLeastSquares(problem, problem.withBestWeights(select(model, rest)), DAMPING);
        for (int step = 0; step < REFIT_STEPS; step++) {
            refit.step();
        }
        // A copy of the first term, with weight 0, holds the place.
        int[] padded =
                IntStream.range(0, model.rank()).map(r -> r % rest.length).toArray();
        CpModel closed =
                CpModel.of(Arrays.copyOf(refit.model().weights(), model.rank()), select(refit.model(), padded));
        return replace(closed, rest.length, problem, random);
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
        for (int sweep = 0; sweep < POWER_SWEEPS; sweep++) {
            for (int mode = 0; mode < probes.length; mode++) {
                Matrix pull = contractResidual(model, probes, mode, problem);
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

    /** The MTTKRP of the residual with the probes. */
    private static Matrix contractResidual(CpModel model, Matrix[] probes, int mode, TiedProblem problem) {
        if (problem.context.operator().weights().isPresent()) {
            return contractWeightedResidual(model, probes, mode, problem);
        }
        Matrix overlaps = IntStream.range(0, probes.length)
                .filter(other -> other != mode)
                .mapToObj(other -> Products.transposeMultiply(probes[other], model.factor(other)))
                .reduce(Matrices::hadamard)
                .orElseThrow();
        overlaps.scaleColumns(model.weights());
        Matrix pull = probes[mode].copy();
        problem.context.operator().mttkrp(mode, probes, pull);
        pull.add(-1, Products.multiply(model.factor(mode), overlaps.transpose()));
        return pull;
    }

    /** It is minus the gradient at the probes, when they join the model with weight 0. */
    private static Matrix contractWeightedResidual(CpModel model, Matrix[] probes, int mode, TiedProblem problem) {
        Matrix[] weighted = model.factorsWithWeightsIn(mode);
        Matrix[] joined = new Matrix[probes.length];
        for (int m = 0; m < joined.length; m++) {
            joined[m] = Matrix.zeros(probes[m].rows(), model.rank() + PROBES);
            for (int r = 0; r < model.rank() + (m == mode ? 0 : PROBES); r++) {
                joined[m].setColumn(r, r < model.rank() ? weighted[m].column(r) : probes[m].column(r - model.rank()));
            }
        }
        Matrix pull = problem.objective
                .normalEquations(mode, joined)
                .gradient(joined[mode])
                .selectColumns(
                        IntStream.range(model.rank(), model.rank() + PROBES).toArray());
        pull.scale(-1);
        return pull;
    }

    /**
     * Without term r, and with one mode's factor refitted, the cost rises by w² / (G⁻¹)ᵣᵣ, where G is the Gram matrix of
     * the other modes. Each term is judged by the mode that makes up for it best.
     */
    private static int leastMissed(CpModel model, double[] weights) {
        List<Matrix> grams = model.factors().stream().map(Products::gram).toList();
        double[] ease = new double[weights.length];
        for (int mode = 0; mode < grams.size(); mode++) {
            List<Matrix> others = new ArrayList<>(grams);
            others.remove(mode);
            Matrix gram = Matrix.identity(model.rank());
            gram.scale(RIDGE);
            gram.add(1, others.stream().reduce(Matrices::hadamard).orElseThrow());
            double[] spread = Factorizations.inverseRoot(gram).transpose().columnNorms();
            Arrays.setAll(ease, r -> Math.max(ease[r], spread[r] / Math.abs(weights[r])));
        }
        return largest(ease);
    }

    private static int largest(double[] values) {
        return IntStream.range(0, values.length).reduce(0, (best, i) -> values[i] > values[best] ? i : best);
    }
}
