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
 * @since 1.0
 */
@ProviderType
public interface FitResult<M extends Model> {
    /**
     * {@return the model of the best start, in its family's canonical form} It describes {@link #data()}, with any
     * centring and scaling still in place, and is not a copy.
     */
    M model();

    /**
     * {@return the model of the data's expected values} That is {@link #model()} itself, unless the loss
     * {@linkplain dev.polyad.spi.Loss.Trait#LINKED has a link}. The {@link #relativeError()} is that of this one.
     *
     * @since 1.1
     */
    default Model mean() {
        return model();
    }

    /**
     * {@return what was asked for, less any checkpoints, for a further fit} Its listener and cancellation test still
     * apply.
     */
    FitRequest<M> request();

    /**
     * {@return the data as fitted} A family may have screened or rearranged them, and uncertainties have become
     * weights. The values may be shared with the caller's dataset.
     */
    Dataset data();

    /**
     * {@return ‖X − model‖ / ‖X‖ over the observed cells, without weights} Cells of weight 0 are left out. With
     * weights, the metric {@code weightedRelativeError} of the findings has the weighted error.
     */
    double relativeError();

    /**
     * {@return why the best start ended} It is {@link StopReason#CANCELLED} too if a cancellation cut other starts
     * short.
     */
    StopReason stopReason();

    /**
     * {@return whether {@link #stopReason()} counts as convergence} That does not rule out a better model from another
     * start.
     */
    default boolean converged() {
        return stopReason().converged();
    }

    /** {@return the iterations of the best start, including any before the checkpoint that it resumed from} */
    default int iterations() {
        return history().get(history().size() - 1).iteration();
    }

    /**
     * {@return each iteration of the best start, since the checkpoint if it was resumed} With weights, the errors are
     * weighted. The list is unmodifiable and never empty.
     */
    List<Progress> history();

    /** {@return every start that ran, in order, as an unmodifiable list} */
    List<Start> starts();

    /** {@return the duration of the fit, in seconds of wall-clock time} */
    double seconds();

    /** {@return {@code vector} or {@code scalar}: the kernels in use for tensor-sized products} */
    String kernel();

    /** {@return warnings, notes on what was chosen, and the family's own figures and tables} */
    Findings findings();

    /**
     * {@return the plugins that took part, each with every parameter's value, by role: {@code solver}, {@code backend}
     * and so on} The map is unmodifiable, and also has plain settings such as {@code rank}, {@code seed} and
     * {@code threads}.
     */
    Map<String, String> settings();

    /**
     * How one start ended. Only Polyad implements this.
     *
     * @since 1.0
     */
    @ProviderType
    interface Start {
        /** {@return the seed that made it} */
        long seed();

        /** {@return the error that the solver minimises, relative to the data} */
        double relativeError();

        /** {@return the number of iterations that it took} */
        int iterations();

        /** {@return why it ended} */
        StopReason stopReason();
    }
}
