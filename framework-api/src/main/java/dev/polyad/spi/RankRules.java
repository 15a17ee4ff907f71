package dev.polyad.spi;

import dev.polyad.FitResult;
import dev.polyad.Rank;
import dev.polyad.Registry;
import dev.polyad.data.Findings;
import dev.polyad.model.Model;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * A family's part in a rank scan of one data set. Polyad does the rest: it fits each rank with the help of the one
 * before, so that the error never rises, cross-validates it, compares halves of the samples, and gives the advice.
 * Plugins implement this; later releases add only methods with defaults.
 *
 * <p>Cross-validation calls {@link #freeParameters}, {@link #grown} and {@link #representative} from several threads at
 * once.
 *
 * @see ModelFamily#rankRules
 * @since 1.1
 */
public interface RankRules {
    /**
     * {@return the ranks to fit: at least one, each larger than the one before, and the same at every call} The advice
     * counts them from 1.
     */
    List<Rank> ranks();

    /**
     * Counts the values that determine a model. The observed cells less these are a fit's degrees of freedom.
     *
     * @param rank one of {@link #ranks()}
     * @return the count, without what only scales or rotates the factors
     */
    double freeParameters(Rank rank);

    /**
     * Makes a start from a model of the rank before. It is called for each rank but the first, and again in folds of
     * the cross-validation.
     *
     * @param context gives the rank, the seed, and data that are not compressed but may have cells held out
     * @param lower in the units of the context's data; not to be modified
     * @return a start of the context's rank that is no worse than {@code lower}
     */
    Model grown(FitContext context, Model lower);

    /**
     * Makes the family's own checks of a fit, after each rank is fitted. Each becomes a column of the table of ranks.
     *
     * @param plugins for finding another service
     * @param fit of one of {@link #ranks()}, on the whole data
     * @return the same checks in the same order for each rank; by default none
     */
    default List<Check> checks(Registry plugins, FitResult<?> fit) {
        return List.of();
    }

    /**
     * Says whether a fit has a flaw that rules its rank out. Polyad's advice overlooks it only in an exact fit.
     *
     * @param fit of one of {@link #ranks()}, on the whole data
     * @return a few words that follow "its model is", such as {@code diverging}; by default nothing
     */
    default Optional<String> flaw(FitResult<?> fit) {
        return Optional.empty();
    }

    /**
     * {@return whether the fits are CP models whose modes can each be cut in two, so that halves of the data can be
     * compared; by default false} If not, a scan refuses data with groups of samples.
     */
    default boolean comparesHalves() {
        return false;
    }

    /**
     * Names one cell for all that the model makes equal to a cell, so that cross-validation holds them out together. It
     * is called for every cell in each fold, so it must be cheap.
     *
     * @param position a cell's row-major position, from 0
     * @return one position, the same for all those cells; by default the cell's own
     */
    default long representative(long position) {
        return position;
    }

    /**
     * Gives advice of the family's own, in place of Polyad's. It may be called twice in a scan, and only the last
     * call's findings are kept.
     *
     * @param fits one for each of the first ranks, and at least one
     * @param observedCells the cells that are neither missing nor of weight 0
     * @param findings for its metrics, reasons and tables; Polyad adds the metric {@code recommendedRank} only to its
     *     own advice
     * @return the place of the recommended fit in the list, from 0; by default nothing, for Polyad's advice
     */
    default OptionalInt advise(List<FitResult<?>> fits, long observedCells, Findings.Builder findings) {
        return OptionalInt.empty();
    }

    /**
     * {@return whether a scan warns if a lower rank predicts held-out cells better; by default true} It is false for models that
     * cannot be expected to predict single cells.
     */
    default boolean trustsHeldOutError() {
        return true;
    }

    /** {@return a remark on how the ranks were chosen, if one is needed; by default nothing} */
    default Optional<String> note() {
        return Optional.empty();
    }

    /**
     * A figure that is higher for a sounder fit.
     *
     * @param name in lower case, such as {@code core consistency}
     * @param unit {@code %}, or empty
     * @param value NaN where it could not be found
     * @param failsBelow below this it fails, and {@code warning} says so
     * @param passesFrom from this on it speaks for the rank
     * @param warning a sentence that the scan passes on if the recommended rank fails
     * @since 1.1
     */
    record Check(String name, String unit, double value, double failsBelow, double passesFrom, String warning) {
        /** {@return whether the value is known and too low; false for NaN} */
        public boolean fails() {
            return value < failsBelow;
        }
    }
}
