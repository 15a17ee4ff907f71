package dev.polyad.spi;

import dev.polyad.FitResult;
import dev.polyad.model.Model;
import dev.polyad.tensor.Matrix;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/**
 * A family's part in the search for the best of many local minima: its starts, its local solver and its repairs. Polyad
 * does the rest. It compresses the data, runs starts and repairs side by side, tests which of them agree, stops on
 * evidence or on its budget, polishes the best on the user's data, and says whether that fit was confirmed.
 *
 * <p>Unless a method says otherwise, its context's data may be compressed, and its models have the shape and the units
 * of those data. A method that makes or runs a start gets that start's seed. Methods are called from several threads at
 * once. Plugins implement this; later releases add only methods with defaults.
 *
 * @param <M> the kind of model
 * @see Solver#search
 * @since 1.1
 */
public interface Search<M extends Model> {
    /** The metric of a fit from several starts that is 1 where the best was confirmed, and 0 where it was not. */
    String CONFIRMED = "bestFitConfirmed";

    /** {@return the class of the models, to which those of initializers and iterations are cast} */
    Class<M> modelType();

    /**
     * Begins the local solver, once for each start and repair. The engine runs it for at most
     * {@link #iterationsPerStart} steps, to a tolerance that may be looser than the request's.
     *
     * @param context that of this start
     * @param start the model to begin from, in place of {@link FitContext#start()}; copy what you will modify
     * @return a new iteration
     */
    Iteration iterate(FitContext context, M start);

    /**
     * Begins the local solver from a model that is close to its minimum already. It is called for the best start and
     * its close rivals, each time that a step of compression is undone, or on the same data if there was none.
     *
     * @param context on the data to polish on
     * @param start where an earlier iteration ended, mapped to these data; copy what you will modify
     * @return a new iteration; by default that of {@link #iterate}
     */
    default Iteration polish(FitContext context, M start) {
        return iterate(context, start);
    }

    /**
     * Makes a start that owes nothing to the earlier ones. It is not asked for where the request names an initializer.
     *
     * @param context that of this start
     * @param index counts from 0, so that kinds of start can take turns; no two indices may give the same start
     * @return a finite model of the requested rank; by default the initializer's
     */
    default M start(FitContext context, int index) {
        return modelType().cast(context.start());
    }

    /**
     * Makes a start from one of the best models so far, which may lead out of a false minimum. Every other start is a
     * repair while the best fit is in doubt, unless the request names an initializer.
     *
     * @param context that of this start
     * @param best not to be modified
     * @param attempt how many repairs of this minimum came before
     * @return a finite model of the same rank; nothing, the default, if there is no such way, after which no later
     *     batch of starts has repairs
     */
    default Optional<M> repair(FitContext context, M best, int attempt) {
        return Optional.empty();
    }

    /**
     * Says how many times the model's least needed part outweighs whatever could take its place, both as sums of
     * squares; the residual is a safe bound on the latter. A dominant fit leaves no room for a better one, and needs
     * few starts. It is asked whenever the best minimum has changed, unless its fit is perfect.
     *
     * @param context on the data that the starts run on
     * @param model the best so far; not to be modified
     * @param error the model's relative error, or the root of its {@link Iteration#objective objective} if that is
     *     larger; above 0
     * @return the ratio; by default 0, for not known. From 10 on, four starts that agree confirm the fit, and from 30
     *     on two
     */
    default double dominance(FitContext context, M model, double error) {
        return 0;
    }

    /**
     * {@return whether the first start is so reliable that it runs alone, and ends the search if its fit is dominant;
     * by default false} It has no effect where the request gives a number of starts.
     */
    default boolean trustsFirstStart() {
        return false;
    }

    /**
     * {@return the iterations that a start may take, 1 or more; by default 500} The best one gets the rest of the
     * request's limit when it is polished.
     */
    default int iterationsPerStart() {
        return 500;
    }

    /**
     * {@return the share of the usual budget, a few seconds' work, that is worth spending; by default 1} There is no
     * budget where the request gives a number of starts.
     */
    default double budgetShare() {
        return 1;
    }

    /**
     * Says roughly what an iteration costs. The budget is counted in this.
     *
     * @param context on the data in question; it is asked of both the compressed data and the fit's own
     * @return the cost as in {@link TensorOperator#work}; by default three times that for one column
     */
    default double iterationWork(FitContext context) {
        return 3 * context.operator().work(1);
    }

    /**
     * Says how the starts may run on compressed data. It may be asked several times, and must answer alike.
     *
     * @param context on the fit's own data; in a rank scan its request may have the largest rank
     * @return nothing, the default, if they may not
     */
    default Optional<Subspaces<M>> subspaces(FitContext context) {
        return Optional.empty();
    }

    /**
     * Adds the family's own account of the starts, once, after the best is polished. By default it adds nothing.
     *
     * @param context on the fit's own data; its findings go to the result
     * @param starts those that ran in this search, in order, with their errors converted to the fit's own data
     * @param models one for each of those, as the search left it: not polished, and perhaps of compressed data; not to
     *     be modified
     */
    default void describe(FitContext context, List<FitResult.Start> starts, List<M> models) {}

    /**
     * For a model that has a factor in each mode. Without constraints its starts then run on a small core. Under
     * constraints the data keep their shape, but can be reached only through {@link FitContext#operator()}.
     *
     * @param <M> the kind of model
     * @since 1.1
     */
    interface Subspaces<M extends Model> {
        /**
         * Says how far a mode can be compressed. Polyad keeps a few dimensions more.
         *
         * @param mode counted from 0
         * @return the most dimensions that the model can span in it, which may exceed its size
         */
        int dimension(int mode);

        /**
         * Moves a model between the data and their core.
         *
         * @param model not to be modified
         * @param map takes a mode and its factor, and applies a linear map to the columns, which may change the number
         *     of rows; it may return the factor itself
         * @return the model with each factor replaced by its image
         */
        M mapFactors(M model, BiFunction<Integer, Matrix, Matrix> map);

        /**
         * Ties the bases of modes, as a symmetric model needs.
         *
         * @param mode counted from 0
         * @return the mode whose basis this one must share, which has the same size; by default itself
         */
        default int sharesBasisWith(int mode) {
            return mode;
        }
    }
}
