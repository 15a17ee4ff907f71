package dev.polyad.numerics;

import dev.polyad.InvalidInputException;
import dev.polyad.core.internal.loss.LossSums;
import dev.polyad.data.Dataset;
import dev.polyad.spi.Configured;
import dev.polyad.spi.Loss;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrix;

/**
 * A {@link Loss} of a CP model on some data, and steps that lower it: one damped Newton step for each row of a factor (Hansen, Plantenga and
 * Kolda 2015). The cost follows the listed cells of an incomplete tensor, and under {@link Loss.Trait#LINEAR_AT_ZERO} the cells that are not
 * zero. Immutable, so the starts of a search can share one.
 *
 * <p>A model is given as its factors, as for {@link CpObjective}.
 *
 * @since 1.1
 */
public final class CpLoss {
    private static final int MOST_ADAPTATIONS = 100;
    private static final double ADAPTATION_TOLERANCE = 1e-6;

    private final LossSums sums;
    private final Loss.Cellwise initial;

    /**
     * A kind of step on a factor.
     *
     * @since 1.1
     */
    public enum Step {
        /** Newton's. */
        FREE,
        /** Newton's, within nonnegative values. */
        NONNEGATIVE,
        /** Each entry of a nonnegative factor is multiplied by a number. It is cheap and gains slowly, but sets no entry to 0 too early. */
        MULTIPLICATIVE
    }

    /**
     * The loss at one model.
     *
     * @param function the loss as it was evaluated
     * @param meanExcess the weighted mean over the cells of what {@link Loss.Cellwise#evaluate} gives
     * @param meanSquaredSlope the same for the square of the slope
     * @since 1.1
     */
    public record Value(Loss.Cellwise function, double meanExcess, double meanSquaredSlope) {
        /** {@return what starts are ranked by} */
        public double objective() {
            return function.objective(meanExcess, meanSquaredSlope);
        }

        /** {@return the function for the next step, with any estimate of its own brought up to date} */
        public Loss.Cellwise adapted() {
            return function.adapted(meanSquaredSlope);
        }
    }

    /**
     * Prepares data, which takes a pass over them, and sorts a list of cells by each mode.
     *
     * @param data dense, sparse or incomplete, and in this process; they must not change while this is in use
     * @param loss with its parameters
     * @throws InvalidInputException for a value that the loss refuses, or if the heap is too small
     */
    public CpLoss(Dataset data, Configured<Loss> loss) {
        sums = new LossSums(data, loss);
        initial = loss.plugin().cellwise(loss.parameters());
    }

    /**
     * {@return the loss at a model, with any estimates of the loss's own made for that model}
     *
     * @param factors not modified
     * @param parallel the threads
     */
    public Value value(Matrix[] factors, Parallel parallel) {
        Value value = value(factors, initial, parallel);
        for (int round = 0; round < MOST_ADAPTATIONS && !value.adapted().equals(value.function); round++) {
            double before = value.objective();
            value = value(factors, value.adapted(), parallel);
            if (Math.abs(value.objective() - before) <= ADAPTATION_TOLERANCE * before) {
                break;
            }
        }
        return value;
    }

    /**
     * {@return the loss at a model, under a given function}
     *
     * @param factors not modified
     * @param function that of an earlier {@link Value}
     * @param parallel the threads
     */
    public Value value(Matrix[] factors, Loss.Cellwise function, Parallel parallel) {
        double[] means = sums.means(0, factors, function, null, parallel);
        return new Value(function, means[0], means[1]);
    }

    /**
     * Takes one step on each row of a factor, in place. Newton's steps never raise the loss.
     *
     * @param mode the one whose factor changes
     * @param factors the model
     * @param function that of an earlier {@link Value}
     * @param step the kind of step; the factor must be nonnegative for any but {@link Step#FREE}
     * @param parallel the threads
     * @return the loss after the step; for a multiplicative one, which is not checked, the loss before it
     */
    public Value update(int mode, Matrix[] factors, Loss.Cellwise function, Step step, Parallel parallel) {
        double[] means = sums.means(mode, factors, function, step, parallel);
        return new Value(function, means[0], means[1]);
    }

    /**
     * {@return the weighted sum of the loss over the observed cells, as it is usually stated}
     *
     * @param value from this object
     */
    public double total(Value value) {
        return value.meanExcess * sums.totalWeight() + sums.totalLeast();
    }

    /** {@return the sum of the weights of the observed cells, which without weights is their number} */
    public double totalWeight() {
        return sums.totalWeight();
    }

    /** {@return the weighted mean of the observed values} */
    public double meanOfData() {
        return sums.meanValue();
    }

    /** {@return the number of observed cells that are not zero} */
    public long nonzeros() {
        return sums.nonzeros();
    }

    /**
     * {@return roughly what one {@link #update} costs, as in {@link dev.polyad.spi.TensorOperator#work}}
     *
     * @param rank the number of terms
     */
    public double work(int rank) {
        return sums.work(rank);
    }
}
