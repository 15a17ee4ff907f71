package dev.polyad.hooi.internal.solver;

import dev.polyad.hooi.internal.model.BareFactors;
import dev.polyad.hooi.internal.model.TuckerModels;
import dev.polyad.hooi.internal.nonnegative.Descent;
import dev.polyad.hooi.internal.nonnegative.GeometricStart;
import dev.polyad.hooi.internal.nonnegative.NonnegativeModels;
import dev.polyad.model.Model;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.spi.FitContext;
import dev.polyad.tensor.Matrix;
import java.util.List;
import java.util.SplittableRandom;

/** Nonnegative starts from chance, from a model that was given, and from an earlier fit. */
final class NonnegativeStarts {
    private static final int GUIDED_STEPS = 8;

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

    /** Replaces one factor, or the core, by a random one. They take turns. */
    static TuckerModel repaired(FitContext context, TuckerModel best, int attempt) {
        TuckerModel random = random(context);
        int part = attempt % (best.factors().size() + 1);
        TuckerModel changed = part == best.factors().size()
                ? TuckerModel.of(random.core(), best.factors().toArray(Matrix[]::new))
                : best.withFactor(part, random.factor(part));
        return guided(context, changed, best);
    }

    /** With gaps, a start is first moved towards a good fit, since a poor fill fades only slowly. */
    static TuckerModel guided(FitContext context, TuckerModel start, TuckerModel guide) {
        return context.operator().weights().isEmpty()
                ? start
                : new Descent(NonnegativeSearch.FIRST_DAMPING)
                        .towards(TuckerModels.orthonormal(guide), start, GUIDED_STEPS, 0);
    }
}
