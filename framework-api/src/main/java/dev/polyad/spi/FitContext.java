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

/** What a plugin may use during a fit. Only Polyad implements this. */
@ProviderType
public interface FitContext {
    /** The data, which must not be modified. */
    Dataset data();

    /** The request. */
    FitRequest<?> request();

    /** The data opened for contraction, for use by one thread at a time. */
    TensorOperator operator();

    /**
     * {@return whether the backend {@linkplain Backend#isLocal() is local}} Asking does not open the data.
     *
     * @since 1.1
     */
    default boolean isLocal() {
        return false;
    }

    /** The solver's parameters. */
    Parameters parameters();

    /** The family's parameters. */
    Parameters familyParameters();

    /** The constraints on one mode, in the order given. */
    List<Configured<Constraint>> constraints(int mode);

    /** The step-size rule, if one was asked for. */
    Optional<Configured<StepSize>> stepSize();

    /** The model to start from, given or made by the initializer. Copy what you will modify. */
    Model start();

    /** The iterations that ran before this fit was resumed from a checkpoint, for a solver with a schedule; else 0. */
    int resumedIterations();

    /** The seed of this start. */
    long seed();

    /**
     * What the user's values were multiplied by to give {@link #data()}: 1, unless they are so large or small that
     * products would overflow. A parameter in the data's units must be multiplied by it too.
     */
    double scale();

    /** The fit's threads. */
    Parallel parallel();

    /** The plugins, for finding another service. */
    Registry registry();

    /** Where to put warnings, notes, figures and tables. Of several starts, only the best one's are kept. */
    Findings.Builder findings();

    /** Whether the fit is to end as soon as it has any model. */
    boolean cancelled();

    /** Reports progress of long work outside the iteration loop. */
    void progress(String stage, int done, int total);

    /**
     * Runs a solver inside this fit, on its threads, with its progress and cancellation, and on its operator if the
     * data are the same. The family neither prepares the data nor finishes the model, and the error is the solver's.
     * It may be called from tasks of {@link #parallel()}.
     */
    <M extends Model> FitResult<M> solve(Dataset data, FitRequest<M> request);

    /**
     * For a solver with {@link Solver.Capability#OWN_STARTS}: lists the starts of these runs in the result, and counts
     * the iterations of the one that it carries on from as its own first ones.
     *
     * @param toFullError turns an error of those runs, which may have fitted compressed data, into one on these data
     */
    void continueFrom(FitResult<?> best, List<? extends FitResult<?>> runs, DoubleUnaryOperator toFullError);
}
