package dev.polyad.core.internal.scan;

import dev.polyad.numerics.ErrorLevels;
import dev.polyad.spi.RankRules;
import java.util.List;

/**
 * One rank of a scan. A figure that could not be found is NaN.
 *
 * @param number counts from 1
 * @param misfit the relative error that was minimised, and at least {@link ErrorLevels#NEGLIGIBLE}
 * @param misfitBefore the least of the lower ranks
 * @param freedom the observed cells less the free parameters
 * @param overNoise what this rank explains beyond the lower ones, as a multiple of what a term fitted to noise would
 * @param heldOut the error on held-out cells
 * @param heldOutBefore the least of the lower ranks
 * @param flaw empty if there is none
 */
record ScannedRank(
        int number,
        double misfit,
        double misfitBefore,
        double freedom,
        double overNoise,
        double heldOut,
        double heldOutBefore,
        List<RankRules.Check> checks,
        String flaw) {
    /** The logarithm of the ratio by which this rank lowers the misfit. */
    double gain() {
        return Math.log(misfitBefore / misfit);
    }

    /** The share of the data's sum of squares that this rank explains and no lower one does. */
    double explained() {
        return misfitBefore * misfitBefore - misfit * misfit;
    }
}
