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
    static final double OVERWHELMING = 30;

    private static final double STRONG = 10;
    private static final int FINDS_IF_OVERWHELMING = 2;
    private static final int FINDS_IF_STRONG = 4;
    private static final int FINDS = 3;

    /** A minimum that draws one start in eight escapes this many starts once in 25 searches. */
    private static final int STARTS = 24;

    private static final int STARTS_IF_UNANIMOUS = 8;

    /** Without repairs only chance leads to a rare minimum, so the best must come up this often, or twice in many starts. */
    private static final int FINDS_WITHOUT_REPAIRS = 8;

    /** A best fit that draws less than this share of the starts is one of many minima, and a rarer one may be better. */
    private static final double COMMON = 0.3;

    private static final int MANY_STARTS = 80;
    private static final int MOST_FRUITLESS_STARTS = 48;
    static final int FAILED_REPAIRS = 4;

    /** Whether nothing can be gained: the fit is perfect, or as good as was asked for. */
    boolean isFinal() {
        return minima.best().score() <= ErrorLevels.PERFECT || minima.best().stopReason() == StopReason.TARGET_ERROR;
    }

    /** Whether the model itself shows that it is the best. */
    boolean isSelfEvident() {
        return isFinal() || dominance >= OVERWHELMING || (onlyNoiseLeft && dominance >= 1);
    }

    boolean confirms() {
        double best = minima.best().score();
        int finds = minima.finding(best);
        if (isFinal()
                || (isSelfEvident() && finds >= FINDS_IF_OVERWHELMING)
                || (dominance >= STRONG && finds >= FINDS_IF_STRONG)) {
            return true;
        }

        if (minima.count() < (minima.isUnanimous(best) ? STARTS_IF_UNANIMOUS : STARTS)) {
            return false;
        }
        return repairable
                ? finds >= FINDS && minima.repairsOf(best) >= FAILED_REPAIRS
                : (finds >= FINDS_WITHOUT_REPAIRS && finds >= COMMON * minima.count())
                        || (finds >= 2 && minima.count() >= MANY_STARTS);
    }

    /** Whether the fit speaks for itself, and no start has ended elsewhere. */
    boolean isUndisputed() {
        return isSelfEvident() && minima.reaching(minima.best().score()) == minima.count();
    }

    /** Whether so many starts have gained nothing that more are unlikely to. */
    boolean isFruitless() {
        return minima.since(minima.best().score()) >= MOST_FRUITLESS_STARTS
                && (repairable || minima.count() >= MANY_STARTS);
    }

    /** Whether a repair has any prospect. */
    boolean invitesRepairs() {
        return repairable && !isSelfEvident() && dominance < STRONG;
    }
}
