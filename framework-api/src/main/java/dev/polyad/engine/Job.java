package dev.polyad.engine;

import dev.polyad.FitRequest;
import dev.polyad.Registry;
import dev.polyad.data.Dataset;
import dev.polyad.model.Model;
import dev.polyad.spi.Plugin;
import java.util.Collection;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/**
 * One fit, with a hold on the plugins that lets it end properly even if they are removed.
 *
 * @param <M> the kind of model
 */
@ProviderType
public interface Job<M extends Model> {
    /** The user's data. */
    Dataset data();

    /** The user's request. */
    FitRequest<M> request();

    /** A request with this model as its one start, in place of any initializer and number of starts. */
    <N extends Model> FitRequest<N> restarted(FitRequest<N> other, Model start);

    /** The request without its checkpoints, for the result. */
    FitRequest<M> reusableRequest();

    /** The plugins as they were when the fit began. */
    Registry plugins();

    /** Notes plugins that the fit cannot do without. */
    void use(Collection<? extends Plugin> needed);

    /** A plugin in use that has since been removed, if there is one. */
    Optional<Plugin> removed();
}
