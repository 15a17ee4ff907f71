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
 * @see ModelFamily#rankRules
 * @since 1.1
 */
public interface RankRules {
    /** The ranks to fit, each larger than the one before. The advice counts them from 1. */
    List<Rank> ranks();

    /** The number of values that determine a model of a rank. */
    double freeParameters(Rank rank);

    /** A start of the context's rank that is no worse than a model of the rank before, which is not modified. */
    Model grown(FitContext context, Model lower);

    /** The family's own checks of a fit. Each rank has the same ones, in the same order. */
    default List<Check> checks(Registry plugins, FitResult<?> fit) {
        return List.of();
    }

    /** A few words, such as {@code diverging}, if a fit has a flaw that rules its rank out. */
    default Optional<String> flaw(FitResult<?> fit) {
        return Optional.empty();
    }

    /** Whether the fits are CP models whose modes can each be cut in two, so that halves of the data can be compared. */
    default boolean comparesHalves() {
        return false;
    }

    /** One row-major position for all the cells that the model makes equal to this one, so that cross-validation holds them out together. */
    default long representative(long position) {
        return position;
    }

    /**
     * Advice of the family's own, in place of Polyad's, with its metrics, reasons and tables added to the findings.
     *
     * @param fits one for each of the first ranks, and at least one
     * @param observedCells the cells that are neither missing nor of weight 0
     * @return the place of the recommended fit in the list, from 0; by default nothing, for Polyad's advice
     */
    default OptionalInt advise(List<FitResult<?>> fits, long observedCells, Findings.Builder findings) {
        return OptionalInt.empty();
    }

    /** A remark on how the ranks were chosen, if one is needed. */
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
     */
    record Check(String name, String unit, double value, double failsBelow, double passesFrom, String warning) {
        /** Whether the value is known and too low. */
        public boolean fails() {
            return value < failsBelow;
        }
    }
}
