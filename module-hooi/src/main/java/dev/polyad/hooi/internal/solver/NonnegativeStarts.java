package dev.polyad.hooi.internal.solver;

import dev.polyad.hooi.internal.model.BareFactors;
import dev.polyad.hooi.internal.model.TuckerModels;
import dev.polyad.hooi.internal.nonnegative.GeometricStart;
import dev.polyad.hooi.internal.nonnegative.NonnegativeModels;
import dev.polyad.model.Model;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.spi.FitContext;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Nonnegative starts from chance, from a model that was given, and from an earlier fit. */
final class NonnegativeStarts {
    private NonnegativeStarts() {}

    /** Random entries, at the scale of the data. */
    static TuckerModel random(FitContext context) {
        TuckerModel model = NonnegativeModels.random(
                context.data().shape(), RandomStart.ranks(context), new SplittableRandom(context.seed()));
        return model.scaled(Math.sqrt(context.operator().squaredNorm() / Imputation.largestWeight(context))
                / TuckerModels.norm(TuckerModels.orthonormal(model).core()));
    }

    /** A nonnegative model is taken as it is. Factors without a core get one from the data, and signs are rotated away. */
    static TuckerModel from(FitContext context, Model start) {
        List<Matrix> factors = BareFactors.of(start);
        TuckerModel model = start instanceof TuckerModel whole && TuckerModels.norm(whole.core()) > 0
                ? whole
                : withCoreFromData(context, factors);
        if (NonnegativeModels.isNonnegative(model)) {
            return model;
        }
        if (NonnegativeModels.areNonnegative(factors)) {
            return TuckerModel.of(model.core().map(value -> Math.max(0, value)), factors.toArray(Matrix[]::new));
        }
        return rotated(context, model, TuckerModels.ranks(factors), 0, false);
    }

    /** A {@link GeometricStart}, filled up to the ranks. */
    static TuckerModel rotated(FitContext context, TuckerModel signed, int[] ranks, double noise, boolean varied) {
        SplittableRandom random = new SplittableRandom(context.seed());
        return NonnegativeModels.grown(
                GeometricStart.of(signed, noise, varied, random, context::cancelled), ranks, random);
    }

    /** The least-squares core, with gaps counted as 0. */
    private static TuckerModel withCoreFromData(FitContext context, List<Matrix> factors) {
        Matrix[] duals = factors.stream()
                .map(factor -> Factorizations.solve(Products.gram(factor), factor))
                .toArray(Matrix[]::new);
        return TuckerModel.of(context.operator().project(duals), factors.toArray(Matrix[]::new))
                .scaled(1 / Imputation.largestWeight(context));
    }

    /** Replaces one component of a mode by a random one. The modes take turns, and each begins with its weakest. */
    static TuckerModel repaired(TuckerModel best, int attempt, SplittableRandom random) {
        int[] ranks = best.core().shape().sizes();
        int mode = attempt % ranks.length;
        double[] shares = NonnegativeModels.shares(best, mode);
        int dropped = IntStream.range(0, shares.length)
                .boxed()
                .sorted(Comparator.comparingDouble(r -> shares[r]))
                .toList()
                .get(attempt / ranks.length % shares.length);
        Matrix factor = best.factor(mode).copy();
        factor.setColumn(
                dropped,
                NonnegativeModels.randomFactor(factor.rows(), 1, random).data());
        double mean = Math.sqrt(Tensors.inner(best.core(), best.core()))
                / best.core().shape().cells();
        DenseTensor core = best.core().map(value -> value + mean * random.nextDouble());
        factor.scaleColumns(
                Arrays.stream(factor.columnNorms()).map(length -> 1 / length).toArray());
        Matrix[] factors = best.withFactor(mode, factor).factors().toArray(Matrix[]::new);
        return TuckerModel.of(core, factors);
    }
}
