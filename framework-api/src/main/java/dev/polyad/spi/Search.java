package dev.polyad.spi;

import dev.polyad.FitResult;
import dev.polyad.model.Model;
import dev.polyad.tensor.Matrix;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/**
 * A family's part in the search for the best of many local minima: its starts, its local solver and its repairs.
 * Polyad does the rest. It compresses the data, runs starts and repairs side by side, tests which of them agree, stops
 * on evidence or on its budget, polishes the best on the user's data, and says whether that fit was confirmed.
 *
 * <p>Each method gets a context whose data may be compressed, and whose seed is that of one start. Methods are called
 * from several threads at once. Plugins implement this; later releases add only methods with defaults.
 *
 * @param <M> the kind of model
 * @see Solver#search
 * @since 1.1
 */
public interface Search<M extends Model> {
    /** The metric of a fit from several starts that is 1 where the best was confirmed, and 0 where it was not. */
    String CONFIRMED = "bestFitConfirmed";

    /** The class of the models. */
    Class<M> modelType();

    /** The local solver, from a start. */
    Iteration iterate(FitContext context, M start);

    /** The local solver, from a model that is close to its minimum already. */
    default Iteration polish(FitContext context, M start) {
        return iterate(context, start);
    }

    /**
     * A start that owes nothing to the earlier ones; by default the initializer's. It is not asked for where the
     * request names an initializer.
     *
     * @param index counts from 0, so that kinds of start can take turns; no two indices may give the same start
     */
    default M start(FitContext context, int index) {
        return modelType().cast(context.start());
    }

    /**
     * A start made from one of the best models so far, which may lead out of a false minimum; nothing if there is no such way.
     *
     * @param best not to be modified
     * @param attempt how many repairs of this fit came before
     */
    default Optional<M> repair(FitContext context, M best, int attempt) {
        return Optional.empty();
    }

    /**
     * How many times the model's least needed part outweighs whatever could take its place, both as sums of squares;
     * the residual is a safe bound on the latter. A dominant fit leaves no room for a better one, and needs few starts.
     * By default it is 0, for not known.
     *
     * @param error the model's relative error, which is above 0
     */
    default double dominance(FitContext context, M model, double error) {
        return 0;
    }

    /** Whether the first start is so reliable that it runs alone, and ends the search if its fit is dominant. */
    default boolean trustsFirstStart() {
        return false;
    }

    /** The iterations that a start may take. The best one gets the rest of the request's limit when it is polished. */
    default int iterationsPerStart() {
        return 500;
    }

    /** The share of the usual budget, a few seconds' work, that is worth spending. */
    default double budgetShare() {
        return 1;
    }

    /** Roughly what an iteration costs, as in {@link TensorOperator#work}. The budget is counted in this. */
    default double iterationWork(FitContext context) {
        return 3 * context.operator().work(1);
    }

    /** How the starts may run on compressed data; nothing if they may not. The context is the fit's own. */
    default Optional<Subspaces<M>> subspaces(FitContext context) {
        return Optional.empty();
    }

    /** Adds the family's own account of the starts to the context's findings. The models are as the search left them. */
    default void describe(FitContext context, List<FitResult.Start> starts, List<M> models) {}

    /**
     * For a model that has a factor in each mode. Without constraints its starts then run on a small core. Under
     * constraints the data keep their shape, but can be reached only through {@link FitContext#operator()}.
     *
     * @param <M> the kind of model
     */
    interface Subspaces<M extends Model> {
        /** The most dimensions that the model can span in a mode. */
        int dimension(int mode);

        /** The model with each factor replaced by a function of its mode and itself, which is a linear map of its columns. */
        M mapFactors(M model, BiFunction<Integer, Matrix, Matrix> map);

        /** The mode whose basis this one must share, as in a symmetric model; by default itself. */
        default int sharesBasisWith(int mode) {
            return mode;
        }
    }
}
