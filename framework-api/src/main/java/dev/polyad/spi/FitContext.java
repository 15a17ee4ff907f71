package dev.polyad.spi;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Registry;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.model.Model;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.osgi.annotation.versioning.ProviderType;

/**
 * What a plugin may use during a fit. Only Polyad implements this.
 *
 * <p>Each start has its own context, which is for one thread at a time; only {@link #cancelled}, {@link #progress} and
 * {@link #solve} are meant to be called from parallel tasks. Models that pass through it are in the units of
 * {@link #data()}.
 *
 * @since 1.0
 */
@ProviderType
public interface FitContext {
    /**
     * {@return the data, which must not be modified} They are as the family has prepared them, multiplied by
     * {@link #scale()}, and within a {@link Search} perhaps compressed. NaN is missing.
     */
    Dataset data();

    /**
     * {@return the request} Within a search it has the stop rules of this start. For random numbers use
     * {@link #seed()}, not the request's seed.
     */
    FitRequest<?> request();

    /**
     * {@return the data opened for contraction, for use by one thread at a time} Every call gives the same operator,
     * which the engine closes.
     */
    TensorOperator operator();

    /**
     * {@return whether the backend {@linkplain Backend#isLocal() is local}} Asking does not open the data.
     *
     * @since 1.1
     */
    default boolean isLocal() {
        return false;
    }

    /** {@return the solver's parameters} */
    Parameters parameters();

    /** {@return the family's parameters} */
    Parameters familyParameters();

    /**
     * Lists the constraints on one mode: those for all modes and then its own, in the order given and each id once.
     *
     * @param mode counted from 0
     * @return an unmodifiable list; empty for a free mode
     * @throws IndexOutOfBoundsException for a mode that the data lack
     */
    List<Configured<Constraint>> constraints(int mode);

    /**
     * {@return the step-size rule, if one was asked for} Only a solver with {@link Solver.Capability#STEP_SIZE} gets
     * one.
     */
    Optional<Configured<StepSize>> stepSize();

    /**
     * {@return the loss, unless it is the squared error} Only a solver with {@link Solver.Capability#LOSS} gets one.
     *
     * @since 1.1
     */
    default Optional<Configured<Loss>> loss() {
        return Optional.empty();
    }

    /**
     * {@return the model to start from, given or made by the initializer} The initializer runs at the first call, and
     * later calls give the same object. Copy what you will modify.
     *
     * @throws dev.polyad.InvalidInputException if no start was given and the family has no default initializer
     * @throws dev.polyad.PluginException if the initializer fails, or its model is not finite or of the wrong shape or
     *     rank
     */
    Model start();

    /**
     * {@return the iterations that ran before this fit was resumed from a checkpoint, for a solver with a schedule;
     * else 0}
     */
    int resumedIterations();

    /** {@return the seed of this start} For a fit to be repeatable, all its random numbers must come from this. */
    long seed();

    /**
     * {@return what the user's values were multiplied by to give {@link #data()}} It is 1, unless they are so large or
     * small that products would overflow or vanish; then it is a power of two. A parameter in the data's units must be
     * multiplied by it too.
     */
    double scale();

    /** {@return the fit's threads; only the caller's own, where starts run side by side} */
    Parallel parallel();

    /** {@return the plugins as they were when the fit began, for finding another service} */
    Registry registry();

    /** {@return where to put warnings, notes, figures and tables} Of several starts, only the best one's are kept. */
    Findings.Builder findings();

    /**
     * {@return whether the fit is to end as soon as it has any model} Once true it stays so. The engine asks between
     * steps, so only long work need ask.
     */
    boolean cancelled();

    /**
     * Reports progress of long work outside the iteration loop. The request's listener is called at once, in this
     * thread.
     *
     * @param stage a few words for the user
     * @param done the parts that are finished
     * @param total the parts in all
     */
    void progress(String stage, int done, int total);

    /**
     * Runs a solver inside this fit, on its threads, with its progress and cancellation, and on its operator if the
     * data are the same. The family neither prepares the data nor finishes the model, and the error is the solver's. It
     * may be called from tasks of {@link #parallel()}.
     *
     * @param <M> the kind of model
     * @param data {@link #data()} itself, or others, which are opened on the request's backend as they are: their
     *     uncertainties are not turned into weights
     * @param request of any family; its threads, listener and cancellation are not used
     * @return the best start's result, in the units of {@code data}; its findings are not added to this fit's
     * @throws dev.polyad.InvalidInputException for a request that its family, solver or backend refuses
     * @throws dev.polyad.PluginException if one of them fails
     */
    <M extends Model> FitResult<M> solve(Dataset data, FitRequest<M> request);

    /**
     * For a solver with {@link Solver.Capability#OWN_STARTS}: lists the starts of these runs in the result, and counts
     * the iterations of the one that it carries on from as its own first ones. Call it before {@link Solver#start}
     * returns. A second call replaces the first.
     *
     * @param best the run whose model is carried on from
     * @param runs all results of {@link #solve} that are to be listed, with {@code best} among them
     * @param toFullError turns an error of those runs, which may have fitted compressed data, into one on these data
     */
    void continueFrom(FitResult<?> best, List<? extends FitResult<?>> runs, DoubleUnaryOperator toFullError);
}
