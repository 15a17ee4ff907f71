package dev.polyad.hooi.internal;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.Rank;
import dev.polyad.StopReason;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import dev.polyad.hooi.internal.model.Ranks;
import dev.polyad.hooi.internal.model.TuckerModels;
import dev.polyad.model.TuckerModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * Fits cores of growing size, and recommends a rank for each mode from the singular values of the largest. A mode's
 * last component must stand above the noise; and it must cut the error by a third, or be three times as strong as the
 * next, or have nothing but noise after it.
 */
final class RankScan {
    private static final double EXACT = 1e-12;
    private static final double NOISE_MARGIN = 1.3;
    private static final double LARGE_GAIN = 1.5;
    private static final double ELBOW = 3;

    private RankScan() {}

    static Findings run(Polyad polyad, Dataset data, FitRequest<?> request, int maxRank) {
        if (request.start().isPresent()) {
            throw new InvalidInputException("a rank scan takes no given start, which has one rank only");
        }
        int[] largest = Ranks.atMost(maxRank, data.shape().sizes());
        Findings.Builder findings = Findings.builder().addAll(data.findings());
        List<String> ranks = new ArrayList<>();
        List<Double> errors = new ArrayList<>();
        FitResult<?> last = null;
        for (int limit = 1; limit <= Arrays.stream(largest).max().orElseThrow(); limit++) {
            Rank rank = Rank.of(Ranks.atMost(limit, largest));
            FitResult<?> result = polyad.fit(data, request.rank(rank));
            if (result.stopReason() == StopReason.CANCELLED) {
                if (last == null) {
                    return findings.warn("The scan was cancelled before any rank was done, so none is recommended.")
                            .build();
                }
                findings.warn("The scan was cancelled, so the recommendation rests only on ranks up to "
                        + ranks.get(ranks.size() - 1) + " of the " + Rank.of(largest) + " asked for.");
                break;
            }
            if (!result.converged()) {
                findings.warn("The fit of rank " + rank + " did not converge.");
            }
            ranks.add(rank.toString());
            errors.add(result.relativeError());
            last = result;
        }
        double[] errorColumn = errors.stream().mapToDouble(e -> e).toArray();
        findings.table(Table.titled("Ranks")
                        .inSection("Rank")
                        .column("rank", ranks)
                        .column("relative error", errorColumn))
                .table(Table.titled("Error by rank")
                        .inSection("Rank")
                        .column("rank", ranks)
                        .column("relative error", errorColumn)
                        .as(Table.View.LOG_LINES, "relative error"));
        recommend(Objects.requireNonNull(last), findings);
        return findings.build();
    }

    private static void recommend(FitResult<?> fit, Findings.Builder findings) {
        TuckerModel model = TuckerModels.require(fit.model());
        double[][] spectra = TuckerModels.spectra(model);
        int[] sizes = model.shape().sizes();
        Shape core = model.core().shape();
        double error = Math.max(EXACT, fit.relativeError());
        double parameters = (double) core.cells();
        for (int mode = 0; mode < sizes.length; mode++) {
            parameters += (double) (sizes[mode] - core.size(mode)) * core.size(mode);
        }
        // White noise of this deviation per cell, relative to the model's norm, would leave that error.
        double deviation = error
                / Math.sqrt(Math.max(EXACT, 1 - error * error) * Math.max(1, observedCells(fit.data()) - parameters));
        double roots = Arrays.stream(sizes).mapToDouble(Math::sqrt).sum();
        int[] ranks = new int[sizes.length];
        for (int mode = 0; mode < sizes.length; mode++) {
            double noise =
                    deviation * (roots + Math.sqrt((double) core.with(mode, 1).cells()));
            ranks[mode] = Math.max(1, earned(spectra[mode], error, Math.max(EXACT, NOISE_MARGIN * noise)));
            if (ranks[mode] == core.size(mode) && ranks[mode] < sizes[mode] && error > EXACT) {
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
    }

    private static int earned(double[] values, double error, double noise) {
        double errorAfter = error;
        for (int count = values.length; count > 0; count--) {
            double value = values[count - 1];
            double errorBefore = Math.hypot(errorAfter, value);
            boolean drop =
                    count < values.length && value >= (values[count] <= noise ? LARGE_GAIN : ELBOW) * values[count];
            if (value > noise && (drop || errorBefore >= LARGE_GAIN * errorAfter)) {
                return count;
            }
            errorAfter = errorBefore;
        }
        return (int) Arrays.stream(values).filter(value -> value > noise).count();
    }

    private static double observedCells(Dataset data) {
        return data.tensor() instanceof DenseTensor dense
                ? (double) dense.blocks().stream()
                        .flatMapToDouble(Arrays::stream)
                        .filter(value -> !Double.isNaN(value))
                        .count()
                : (double) data.shape().cells();
    }
}
