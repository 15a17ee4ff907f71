package dev.polyad.hooi.internal;

import dev.polyad.FitResult;
import dev.polyad.Rank;
import dev.polyad.data.Findings;
import dev.polyad.hooi.internal.model.Nonnegativity;
import dev.polyad.hooi.internal.model.Ranks;
import dev.polyad.hooi.internal.model.TuckerModels;
import dev.polyad.hooi.internal.nonnegative.NonnegativeModels;
import dev.polyad.hooi.internal.svd.LeadingVectors;
import dev.polyad.model.Model;
import dev.polyad.model.TuckerModel;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.RankRules;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Scans cores of growing size, and recommends a rank for each mode from the singular values of the largest. A mode's
 * last component must stand above the noise; and it must cut the error by a third, or be three times as strong as the
 * next, or have nothing but noise after it.
 */
record TuckerRankRules(Shape shape, int maxRank) implements RankRules {
    private static final double LEAST_ERROR = 1e-12;
    private static final double NOISE_MARGIN = 1.3;
    private static final double LARGE_GAIN = 1.5;
    private static final double ELBOW_RATIO = 3;
    private static final double MOST_PARAMETERS = 0.9;

    @Override
    public List<Rank> ranks() {
        int[] largest = Ranks.atMost(maxRank, shape.sizes());
        return IntStream.rangeClosed(1, Arrays.stream(largest).max().orElseThrow())
                .mapToObj(limit -> Rank.of(Ranks.atMost(limit, largest)))
                .toList();
    }

    @Override
    public double freeParameters(Rank rank) {
        return Ranks.freeParameters(shape, Ranks.of(rank, shape));
    }

    /** The same tensor, with random further columns that its core does not use. */
    @Override
    public Model grown(FitContext context, Model lower) {
        int[] ranks = Ranks.of(context.request().rank(), shape);
        TuckerModel model = TuckerModels.require(lower);
        return Nonnegativity.isAsked(context)
                ? NonnegativeModels.grown(model, ranks, new SplittableRandom(context.seed()))
                : TuckerModels.grown(
                        model,
                        ranks,
                        mode -> LeadingVectors.random(shape.size(mode), ranks[mode], context.seed() + mode));
    }

    /** The advice rests on the largest fit that leaves enough degrees of freedom to tell the level of the noise. */
    @Override
    public OptionalInt advise(List<FitResult<?>> fits, long observedCells, Findings.Builder findings) {
        int last = fits.size() - 1;
        while (last > 0 && freeParameters(fits.get(last).request().rank()) > MOST_PARAMETERS * observedCells) {
            last--;
        }
        if (last < fits.size() - 1) {
            findings.note("Ranks above " + fits.get(last).request().rank()
                    + " have nearly as many parameters as the data have cells, and play no part in the advice.");
        }
        FitResult<?> fit = fits.get(last);
        TuckerModel model = TuckerModels.require(fit.model());
        double[][] spectra = TuckerModels.spectra(model);
        int[] sizes = model.shape().sizes();
        Shape core = model.core().shape();
        double error = Math.max(
                LEAST_ERROR, fit.findings().metrics().getOrDefault("weightedRelativeError", fit.relativeError()));
        double parameters = freeParameters(fit.request().rank());
        // White noise of this deviation per cell, relative to the model's norm, would leave that error.
        double deviation =
                error / Math.sqrt(Math.max(LEAST_ERROR, 1 - error * error) * Math.max(1, observedCells - parameters));
        double roots = Arrays.stream(sizes).mapToDouble(Math::sqrt).sum();
        int[] ranks = new int[sizes.length];
        for (int mode = 0; mode < sizes.length; mode++) {
            double noise =
                    deviation * (roots + Math.sqrt((double) core.with(mode, 1).cells()));
            ranks[mode] = Math.max(1, supportedRank(spectra[mode], error, Math.max(LEAST_ERROR, NOISE_MARGIN * noise)));
            if (ranks[mode] == core.size(mode) && ranks[mode] < sizes[mode] && error > LEAST_ERROR) {
                findings.warn("The highest rank scanned in mode " + mode + " still earns its place; scan further.");
            }
        }
        // No metric is called recommendedRank: a script would take that one number for the whole answer.
        for (int mode = 0; mode < ranks.length; mode++) {
            findings.metric("recommendedRankOfMode" + mode, ranks[mode]);
        }
        findings.metric("largestRecommendedRank", Arrays.stream(ranks).max().orElseThrow())
                .note("The recommended rank is " + Rank.of(ranks) + ".")
                .table(TuckerTables.spectra(spectra, fit.data().axes()).inSection("Rank"));
        return OptionalInt.of(Math.min(last, Arrays.stream(ranks).max().orElseThrow() - 1));
    }

    private static int supportedRank(double[] values, double error, double noise) {
        double errorAfter = error;
        for (int count = values.length; count > 0; count--) {
            double value = values[count - 1];
            double errorBefore = Math.hypot(errorAfter, value);
            boolean drop = count < values.length
                    && value >= (values[count] <= noise ? LARGE_GAIN : ELBOW_RATIO) * values[count];
            if (value > noise && (drop || errorBefore >= LARGE_GAIN * errorAfter)) {
                return count;
            }
            errorAfter = errorBefore;
        }
        return (int) Arrays.stream(values).filter(value -> value > noise).count();
    }
}
