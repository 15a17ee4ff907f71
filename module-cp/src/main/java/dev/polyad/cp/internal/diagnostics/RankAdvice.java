package dev.polyad.cp.internal.diagnostics;

import dev.polyad.StopReason;
import dev.polyad.data.Findings;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * Recommends the highest rank whose last component earns its place. It must gain more than fitting noise would and not
 * diverge; and it must cut the error by a third, or gain three times what any later one does, or be validated by core
 * consistency and the split-half check.
 */
final class RankAdvice {
    static final double EXACT = 1e-7;

    private static final double NOISE_MARGIN = 3;
    private static final double LARGE_GAIN = Math.log(1.5);
    private static final double ELBOW = 3;
    private static final double CONSISTENT = 90;
    private static final double REPRODUCIBLE = 0.95;

    /** Below this share of the data's sum of squares, what a model leaves out is not worth a warning. */
    private static final double MATERIAL = 0.01;

    private RankAdvice() {}

    /**
     * One fit of a scan. A check that could not be made is NaN.
     *
     * @param error the relative error, unweighted
     * @param misfit the relative error that was minimised, and at least {@link #EXACT}
     * @param gain the log of the ratio of the least misfit of the lower ranks to this one
     * @param noiseGain the gain of a component that fits white noise
     */
    record Row(
            int rank,
            double error,
            double misfit,
            double gain,
            double noiseGain,
            double consistency,
            double agreement,
            boolean diverges,
            StopReason stop) {
        boolean aboveNoise() {
            return gain > NOISE_MARGIN * noiseGain;
        }

        /**
         * Both figures vary from one sample of data to the next, so a near miss in one is no veto: a clear pass in
         * either will do, unless the other is so low that a diagnosis would warn of it.
         */
        boolean validated() {
            return consistency >= Diagnosis.LOW_CONSISTENCY
                    && agreement >= Diagnosis.LOW_AGREEMENT
                    && (consistency >= CONSISTENT || agreement >= REPRODUCIBLE);
        }

        /** The share of the data's sum of squares that this rank explains and no lower one does. */
        double explained() {
            return misfit * misfit * Math.expm1(2 * gain);
        }
    }

    /** The rank, given the fits of ranks 1, 2 and so on. Doubts are added to the findings. */
    static int recommend(List<Row> rows, Findings.Builder findings) {
        int best = rows.stream()
                .filter(row -> earnsItsPlace(row, rows))
                .mapToInt(Row::rank)
                .max()
                .orElse(0);
        Row chosen = rows.get(Math.max(1, best) - 1);
        if (rows.stream().noneMatch(Row::aboveNoise) && best == 0) {
            findings.warn("No component stands out from the noise.");
        } else if (best == 0) {
            findings.warn("No rank passes the tests, so rank 1 is only a fallback. If the data hold many components"
                    + " of like size, scan further.");
        } else if (best == rows.size() && chosen.misfit > EXACT) {
            findings.warn("The highest rank scanned still earns its place; scan further.");
        }
        shortfall(chosen, rows.subList(chosen.rank, rows.size())).ifPresent(findings::warn);
        return chosen.rank;
    }

    private static boolean earnsItsPlace(Row row, List<Row> rows) {
        List<Row> later = rows.subList(row.rank, rows.size());
        boolean elbow = !later.isEmpty() && later.stream().allMatch(next -> row.gain >= ELBOW * next.gain);
        boolean exact = row.error <= EXACT && row.gain > 0;
        return exact || (row.aboveNoise() && !row.diverges && (row.gain >= LARGE_GAIN || elbow || row.validated()));
    }

    /** A warning, if higher ranks explain most of what the chosen one leaves, or more than it explains itself. */
    private static Optional<String> shortfall(Row chosen, List<Row> later) {
        List<Row> candidates = later.stream().filter(Row::aboveNoise).toList();
        double left = chosen.misfit * chosen.misfit;
        double missed = candidates.stream().mapToDouble(Row::explained).sum();
        if (missed < MATERIAL || missed < Math.min(left / 2, 1 - left)) {
            return Optional.empty();
        }
        return candidates.stream()
                .max(Comparator.comparing((Row row) -> !row.diverges)
                        .thenComparingDouble(RankAdvice::nearness)
                        .thenComparingDouble(Row::gain))
                .map(nearest -> String.format(
                        Locale.ROOT,
                        "Rank %d leaves %.0f%% of the sum of squares unexplained, and higher ranks explain %.0f%% of"
                                + " that, so it may be too low. The nearest candidate is rank %d, but %s. The usual"
                                + " causes are outlying samples, scatter or other structure that is not multilinear,"
                                + " and too few samples: leave out or mask such data, and scan again.",
                        chosen.rank,
                        100 * left,
                        100 * missed / left,
                        nearest.rank,
                        failure(nearest)));
    }

    /** The worse of the two checks, as a share of the least that is accepted. */
    private static double nearness(Row row) {
        double share = Math.min(row.consistency / Diagnosis.LOW_CONSISTENCY, row.agreement / Diagnosis.LOW_AGREEMENT);
        return Double.isNaN(share) ? Double.NEGATIVE_INFINITY : share;
    }

    private static String failure(Row row) {
        if (row.diverges) {
            return "its components diverge";
        } else if (row.agreement < Diagnosis.LOW_AGREEMENT) {
            return String.format(
                    Locale.ROOT, "its split-half agreement is %.4f, below %s", row.agreement, Diagnosis.LOW_AGREEMENT);
        } else if (row.consistency < Diagnosis.LOW_CONSISTENCY) {
            return String.format(
                    Locale.ROOT,
                    "its core consistency is %.1f%%, below %.0f%%",
                    row.consistency,
                    Diagnosis.LOW_CONSISTENCY);
        } else if (Double.isNaN(row.consistency) || Double.isNaN(row.agreement)) {
            return "it cuts the error by less than a third, and its "
                    + (Double.isNaN(row.agreement) ? "split-half agreement" : "core consistency")
                    + " could not be found";
        }
        return String.format(
                Locale.ROOT,
                "neither does its core consistency (%.1f%%) reach %.0f%%, nor its split-half agreement (%.4f) %s",
                row.consistency,
                CONSISTENT,
                row.agreement,
                REPRODUCIBLE);
    }
}
