package dev.polyad;

import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.model.Model;
import java.util.List;
import java.util.Map;
import org.osgi.annotation.versioning.ProviderType;

/**
 * A fitted model and the story of the fit. Only Polyad implements this.
 *
 * @param <M> the kind of model
 */
@ProviderType
public interface FitResult<M extends Model> {
    /** The model. */
    M model();

    /** What was asked for, less any checkpoints, for a further fit. Its listener and cancellation test still apply. */
    FitRequest<M> request();

    /** The data as fitted: a family may have screened or rearranged them. */
    Dataset data();

    /** ‖X − model‖ / ‖X‖ over the observed cells, without weights. */
    double relativeError();

    /** Why the best start ended. */
    StopReason stopReason();

    /** Whether the best start converged. */
    default boolean converged() {
        return stopReason().converged();
    }

    /** The iterations of the best start. */
    default int iterations() {
        return history().get(history().size() - 1).iteration();
    }

    /** Each iteration of the best start, since the checkpoint if it was resumed. With weights, the errors are weighted. */
    List<Progress> history();

    /** Every start that ran, in order. */
    List<Start> starts();

    /** The duration of the fit. */
    double seconds();

    /** {@code vector} or {@code scalar}: the kernels in use for tensor-sized products. */
    String kernel();

    /** Warnings, notes on what was chosen, and the family's own figures and tables. */
    Findings findings();

    /** The plugins that took part, each with every parameter's value, by role: {@code solver}, {@code backend}, ... */
    Map<String, String> settings();

    /** How one start ended. */
    @ProviderType
    interface Start {
        /** The seed that made it. */
        long seed();

        /** The error that the solver minimises, relative to the data. */
        double relativeError();

        /** The number of iterations. */
        int iterations();

        /** Why it ended. */
        StopReason stopReason();
    }
}
