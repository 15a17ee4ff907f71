package dev.polyad.receptor.internal;

import dev.polyad.data.Findings;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Chooses the number of sources from Q/Q(expected): at a sharp bend if there is one, and else at the last clear gain,
 * but not after Q has reached its expected value. A gain is the logarithm of the ratio of one value to the next.
 */
final class SourceAdvice {
    private static final double LEAST_GAIN = 0.05;
    private static final double ELBOW_RATIO = 3;

    /** Real campaigns often have no elbow; then a source has to gain this much. */
    private static final double GAIN_WITHOUT_ELBOW = 0.15;

    /** Below this share of the first Q, what is left is the solver's own error. */
    private static final double UNRESOLVED_SHARE = 1e-10;

    /** As the sources approach the number of species each gets one to itself, and Q collapses whatever the data. */
    private static final double SOURCES_PER_SPECIES = 0.75;

    /** How many of its standard deviations, √(2·Q(expected)), Q may lie above its expected value. */
    private static final double Q_DEVIATIONS = 3;

    /** With correct uncertainties and just enough sources, Q/Q(expected) is not this low. */
    private static final double LEAST_PLAUSIBLE_Q_RATIO = 0.5;

    /**
     * One fit of a scan.
     *
     * @param freedom Q(expected) with the weak species' cells, which unlike it is always positive
     */
    record Row(int sources, double qTrue, double qRobust, double qExpected, double freedom) {
        double ratio() {
            return qExpected > 0 ? qTrue / qExpected : Double.NaN;
        }

        double variance() {
            return qTrue / freedom;
        }

        boolean reachesExpectation() {
            return qExpected > 0 && qTrue <= qExpected + Q_DEVIATIONS * Math.sqrt(2 * qExpected);
        }
    }

    private final List<Row> rows;
    private final int most;

    /** The index of the last row that may be recommended. */
    private final int last;

    private final double floor;
    private final Findings.Builder findings;

    private SourceAdvice(List<Row> scanned, int dimension, Findings.Builder findings) {
        most = Math.max(scanned.get(0).sources, (int) (SOURCES_PER_SPECIES * dimension));
        rows = scanned;
        last = Math.min(rows.size() - 1, most - rows.get(0).sources);
        floor = Math.max(Double.MIN_NORMAL, UNRESOLVED_SHARE * rows.get(0).variance());
        this.findings = findings;
        if (last < rows.size() - 1) {
            findings.note("Fits of more than " + most + " sources are listed but never recommended: so near the number"
                    + " of species or samples, Q falls whatever the data.");
        }
    }

    /**
     * The number of sources, with its reasons and doubts added to the findings.
     *
     * @param scanned fits of consecutive numbers of sources, fewest first
     * @param dimension the number of sources that would fit any data of this shape exactly
     * @param calibrated whether there are uncertainties, without which the level of Q means nothing
     */
    static int recommend(List<Row> scanned, int dimension, boolean calibrated, Findings.Builder findings) {
        SourceAdvice advice = new SourceAdvice(scanned, dimension, findings);
        return advice.rows.get(advice.choose(calibrated)).sources;
    }

    private int choose(boolean calibrated) {
        int reached = IntStream.rangeClosed(0, last)
                .filter(i -> calibrated && rows.get(i).reachesExpectation())
                .findFirst()
                .orElse(rows.size());
        int clear = IntStream.rangeClosed(1, last)
                .filter(i -> gain(i) >= GAIN_WITHOUT_ELBOW)
                .max()
                .orElse(0);
        // A bend does not depend on the scale of the uncertainties, so a clear one outranks the level of Q.
        for (int i = Math.min(last, rows.size() - 2); i >= Math.max(1, clear); i--) {
            if (gain(i) >= (i > reached ? GAIN_WITHOUT_ELBOW : LEAST_GAIN)
                    && gain(i) >= ELBOW_RATIO * largestGainAfter(i)) {
                if (i > reached) {
                    findings.warn("Q is already as low as expected at " + sources(reached) + ", but bends sharply at "
                            + sources(i) + "; the uncertainties are probably too large.");
                }
                return i;
            }
        }
        if (reached <= clear) {
            remarkOnExpectation(reached);
            return reached;
        }
        if (rows.get(clear).variance() > floor) {
            remarkOnSlope(clear);
        }
        return clear;
    }

    private void remarkOnExpectation(int index) {
        double ratio = rows.get(index).ratio();
        String level = String.format(Locale.ROOT, "Q/Q(expected) is %.2g at %s", ratio, sources(index));
        if (ratio < LEAST_PLAUSIBLE_Q_RATIO && ratio > floor) {
            findings.warn(level + ", so the uncertainties are probably too large, and may hide further sources.");
        } else {
            findings.note(level + ". If the uncertainties are right, further sources would only fit noise.");
        }
    }

    private void remarkOnSlope(int index) {
        if (rows.get(index).sources == most) {
            findings.warn("Q/Q(expected) has not levelled off at " + sources(index)
                    + ", the most that so few species or samples can support.");
        } else if (index == last) {
            findings.warn("The last source scanned still lowers Q/Q(expected) clearly; scan further.");
        } else if (largestGainAfter(0) >= LEAST_GAIN) {
            findings.warn("Q/Q(expected) falls with no sharp bend, so choose among nearby ranks by their profiles.");
        }
    }

    private double gain(int index) {
        return Math.log(Math.max(floor, rows.get(index - 1).variance())
                / Math.max(floor, rows.get(index).variance()));
    }

    /** Gains past the last row are inflated, so only one is looked at, and only to tell a bend at that row. */
    private double largestGainAfter(int index) {
        return IntStream.rangeClosed(index + 1, Math.max(last, index + 1))
                .mapToDouble(this::gain)
                .reduce(0, Math::max);
    }

    private String sources(int index) {
        int count = rows.get(index).sources;
        return count == 1 ? "1 source" : count + " sources";
    }
}
