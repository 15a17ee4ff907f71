package dev.polyad.sopd.internal;

import dev.polyad.model.CpModel;
import dev.polyad.numerics.CpModels;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A way out of a false minimum. There, some term is wasted on a copy of another or on cancelling one, while a true term
 * is still in the residual. So the term that would be missed least gives way to the residual's leading one.
 */
final class Repair {
    private static final int PROBES = 4;
    private static final int POWER_SWEEPS = 12;
    private static final double RIDGE = 1e-10;

    private Repair() {}

    static CpModel of(CpModel fitted, TiedProblem problem, Random random) {
        CpModel model = problem.tied(fitted);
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
        int wasted = leastMissed(model);
        Matrix[] factors = model.factors().toArray(Matrix[]::new);
        for (int mode = 0; mode < factors.length; mode++) {
            factors[mode].setColumn(wasted, found.factor(mode).column(best));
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

    /** Without term r, and with the other weights refitted, the cost rises by w² / (G⁻¹)ᵣᵣ for the terms' Gram matrix G. */
    private static int leastMissed(CpModel model) {
        Matrix gram = CpModels.congruence(model, model);
        gram.add(RIDGE, Matrix.identity(model.rank()));
        double[] spread = Factorizations.inverseRoot(gram).transpose().columnNorms();
        double[] weights = model.weights();
        return largest(IntStream.range(0, weights.length)
                .mapToDouble(r -> -Math.abs(weights[r]) / spread[r])
                .toArray());
    }

    private static int largest(double[] values) {
        return IntStream.range(0, values.length).reduce(0, (best, i) -> values[i] > values[best] ? i : best);
    }
}
