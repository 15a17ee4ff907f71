package dev.polyad.core.internal.engine;

import dev.polyad.StopReason;
import dev.polyad.numerics.ErrorLevels;
import dev.polyad.spi.Search;

/**
 * Whether the best fit so far can be taken for the best there is.
 *
 * @param dominance see {@link Search#dominance}
 * @param onlyNoiseLeft whether the residual is known to be no more than white noise
 * @param repairable whether the family has repairs
 */
record Evidence(Minima minima, double dominance, boolean onlyNoiseLeft, boolean repairable) {
    /** With this dominance, any better model would lie so close that it has the same components. */
    static final double HIGH_DOMINANCE = 30;

    private static final double MEDIUM_DOMINANCE = 10;
    private static final int FINDS_AT_HIGH_DOMINANCE = 2;
    private static final int FINDS_AT_MEDIUM_DOMINANCE = 4;
    private static final int FINDS_WITH_REPAIRS = 3;

    /** In this many starts, a minimum that attracts one start in eight is missed with a probability of 4%. */
    private static final int FEWEST_STARTS = 24;

    private static final int FEWEST_STARTS_IF_ALL_AGREE = 8;

    /** Without repairs only chance leads to a rare minimum, so the best must come up this often, or twice in many starts. */
    private static final int FINDS_WITHOUT_REPAIRS = 8;

    /** A best fit that draws less than this share of the starts is one of many minima, and a rarer one may be better. */
    private static final double LEAST_SHARE_OF_STARTS = 0.3;

    private static final int STARTS_FOR_TWO_FINDS = 80;
    private static final int MOST_STARTS_WITHOUT_GAIN = 48;
    static final int FAILED_REPAIRS = 4;

    /** Whether nothing can be gained: the fit is perfect, or as good as was asked for. */
    boolean isFinal() {
        return minima.best().score() <= ErrorLevels.PERFECT || minima.best().stopReason() == StopReason.TARGET_ERROR;
    }

    /** Whether the fit is exact, or dominant enough that no better one is likely. */
    boolean isDominant() {
        return isFinal() || dominance >= HIGH_DOMINANCE || (onlyNoiseLeft && dominance >= 1);
    }

    boolean confirms() {
        double best = minima.best().score();
        int finds = minima.finding(best);
        if (isFinal()
                || (isDominant() && finds >= FINDS_AT_HIGH_DOMINANCE)
                || (dominance >= MEDIUM_DOMINANCE && finds >= FINDS_AT_MEDIUM_DOMINANCE)) {
            return true;
        }

        if (minima.count() < (minima.isUnanimous(best) ? FEWEST_STARTS_IF_ALL_AGREE : FEWEST_STARTS)) {
            return false;
        }
        return repairable
                ? finds >= FINDS_WITH_REPAIRS && minima.repairsOf(best) >= FAILED_REPAIRS
                : (finds >= FINDS_WITHOUT_REPAIRS && finds >= LEAST_SHARE_OF_STARTS * minima.count())
                        || (finds >= 2 && minima.count() >= STARTS_FOR_TWO_FINDS);
    }

    /** Whether the fit is dominant, and no start has ended at another minimum. */
    boolean isDominantAndUnanimous() {
        return isDominant() && minima.reaching(minima.best().score()) == minima.count();
    }

    /** Whether so many starts have run without gain that the search should give up. */
    boolean hasStoppedGaining() {
        return minima.since(minima.best().score()) >= MOST_STARTS_WITHOUT_GAIN
                && (repairable || minima.count() >= STARTS_FOR_TWO_FINDS);
    }

    /** Whether a repair could still find a better fit. */
    boolean needsRepairs() {
        return repairable && !isDominant() && dominance < MEDIUM_DOMINANCE;
    }
}
