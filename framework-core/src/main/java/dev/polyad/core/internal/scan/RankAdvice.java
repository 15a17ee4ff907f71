package dev.polyad.core.internal.scan;

import dev.polyad.data.Findings;
import dev.polyad.numerics.ErrorLevels;
import dev.polyad.spi.RankRules;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Recommends the highest rank whose last component passes these tests. It must leave some degrees of freedom, gain more than fitting
 * noise would, predict held-out cells and have no flaw; and it must cut the error by a third, or gain three times what any later one
 * does, or pass the checks.
 */
final class RankAdvice {

    private static final double NOISE_MARGIN = 3;

    /** A gain this many times that of fitting noise counts even if the held-out error rises, which a few influential cells can cause. */
    private static final double NOISE_MARGIN_TO_IGNORE_HELD_OUT = 10;

    private static final double LARGE_GAIN = Math.log(1.5);
    private static final double ELBOW_RATIO = 3;

    /** Below this share of the data's sum of squares, what a model leaves out is not worth a warning. */
    private static final double LEAST_SHARE_TO_WARN = 0.01;

    /** If a model leaves this share of the sum of squares and higher ranks still gain, its rank may be too low. */
    private static final double POOR_FIT_RESIDUAL_SHARE = 0.25;

    private RankAdvice() {}

    /** The number of the rank, given the fits of ranks 1, 2 and so on. Doubts are added to the findings. */
    static int recommend(List<ScannedRank> rows, Findings.Builder findings) {
        int best = rows.stream()
                .filter(row -> passes(row, rows))
                .mapToInt(ScannedRank::number)
                .max()
                .orElse(0);
        ScannedRank chosen = rows.get(Math.max(1, best) - 1);
        if (rows.stream().noneMatch(RankAdvice::isAboveNoise) && best == 0) {
            findings.warn("No component stands out from the noise.");
        } else if (best == 0) {
            findings.warn(
                    "No rank passes the tests, so rank 1 is only a fallback. If the data hold many components of like size, scan further.");
        } else if (best == rows.size() && chosen.misfit() > ErrorLevels.NEGLIGIBLE) {
            findings.warn("The highest rank scanned still earns its place; scan further.");
        }
        rows.stream()
                .filter(row -> row.freedom() <= 0)
                .findFirst()
                .ifPresent(row -> findings.note("From rank " + row.number()
                        + " on, the model has as many parameters as the data have cells, and would fit any data."));
        shortfall(chosen, rows.subList(chosen.number(), rows.size())).ifPresent(findings::warn);
        return chosen.number();
    }

    private static boolean isAboveNoise(ScannedRank row) {
        boolean mispredicts = row.heldOut() >= row.heldOutBefore() && row.overNoise() < NOISE_MARGIN_TO_IGNORE_HELD_OUT;
        return row.freedom() > 0 && row.overNoise() > NOISE_MARGIN && !mispredicts;
    }

    private static boolean passes(ScannedRank row, List<ScannedRank> rows) {
        List<ScannedRank> later = rows.subList(row.number(), rows.size());
        boolean elbow = !later.isEmpty()
                && later.stream().allMatch(next -> row.gain() >= ELBOW_RATIO * next.gain() || isMostlyParameters(next));
        boolean exact = row.misfit() <= ErrorLevels.NEGLIGIBLE && row.gain() > 0 && row.freedom() > 0;
        return exact
                || (isAboveNoise(row)
                        && row.flaw().isEmpty()
                        && (row.gain() >= LARGE_GAIN || elbow || isValidated(row)));
    }

    /** Where few degrees of freedom are left, a term that fits noise has a large gain too. */
    private static boolean isMostlyParameters(ScannedRank row) {
        return !isAboveNoise(row) && (row.freedom() <= 0 || row.gain() >= LARGE_GAIN / ELBOW_RATIO);
    }

    /**
     * Whether any check passes clearly and none fails; checks vary by chance, so a near miss is tolerated. Without checks, the
     * held-out cells must gain half as much as the fitted ones.
     */
    private static boolean isValidated(ScannedRank row) {
        if (row.checks().isEmpty()) {
            return Math.log(row.heldOutBefore() / row.heldOut()) >= row.gain() / 2;
        }
        return row.checks().stream().allMatch(check -> check.value() >= check.failsBelow())
                && row.checks().stream().anyMatch(check -> check.value() >= check.passesFrom());
    }

    /** A warning, if higher ranks explain most of what the chosen one leaves, or more than it explains itself, or if the last still explains much. */
    private static Optional<String> shortfall(ScannedRank chosen, List<ScannedRank> later) {
        List<ScannedRank> candidates =
                later.stream().filter(RankAdvice::isAboveNoise).toList();
        double left = chosen.misfit() * chosen.misfit();
        double missed = candidates.stream().mapToDouble(ScannedRank::explained).sum();
        ScannedRank last = later.isEmpty() ? chosen : later.get(later.size() - 1);
        boolean unfinished =
                left >= POOR_FIT_RESIDUAL_SHARE && isAboveNoise(last) && last.explained() >= LEAST_SHARE_TO_WARN;
        if (missed < LEAST_SHARE_TO_WARN || (!unfinished && missed < Math.min(left / 2, 1 - left))) {
            return Optional.empty();
        }
        return candidates.stream()
                .max(Comparator.comparing((ScannedRank row) -> row.flaw().isEmpty())
                        .thenComparingDouble(RankAdvice::nearness)
                        .thenComparingDouble(ScannedRank::gain))
                .map(nearest -> String.format(
                        Locale.ROOT,
                        "Rank %d leaves %.0f%% of the sum of squares unexplained, and higher ranks explain %.0f%% of"
                                + " that, so it may be too low. The nearest candidate is rank %d, but %s. The usual"
                                + " causes are outlying samples, scatter or other structure that is not multilinear,"
                                + " and too few samples: leave out or mask such data, and scan again.",
                        chosen.number(),
                        100 * left,
                        100 * missed / left,
                        nearest.number(),
                        failure(nearest)));
    }

    /** The worst of the checks, as a share of the least that is accepted. */
    private static double nearness(ScannedRank row) {
        double share = row.checks().stream()
                .mapToDouble(check -> check.value() / check.failsBelow())
                .min()
                .orElse(0);
        return Double.isNaN(share) ? Double.NEGATIVE_INFINITY : share;
    }

    private static String failure(ScannedRank row) {
        if (!row.flaw().isEmpty()) {
            return "its model is " + row.flaw();
        }
        for (RankRules.Check check : row.checks()) {
            if (check.fails()) {
                return "its " + check.name() + " is " + figure(check) + ", below " + limit(check, check.failsBelow());
            }
        }
        for (RankRules.Check check : row.checks()) {
            if (Double.isNaN(check.value())) {
                return "it cuts the error by less than a third, and its " + check.name() + " could not be found";
            }
        }
        return row.checks().isEmpty()
                ? "it cuts the error by less than a third, and held-out cells do not bear that out"
                : row.checks().stream()
                        .map(check -> "does its " + check.name() + " (" + figure(check) + ") reach "
                                + limit(check, check.passesFrom()))
                        .collect(Collectors.joining(", nor ", "neither ", ""));
    }

    private static String figure(RankRules.Check check) {
        return String.format(Locale.ROOT, check.unit().isEmpty() ? "%.4f" : "%.1f", check.value()) + check.unit();
    }

    private static String limit(RankRules.Check check, double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString() + check.unit();
    }
}
