package dev.polyad;

import dev.polyad.data.Dataset;
import dev.polyad.engine.Job;
import dev.polyad.model.Model;
import dev.polyad.spi.Plugin;
import java.util.Collection;
import java.util.Optional;

/** A job that gives the engine access to package-private parts of the API. */
record LeasedJob<M extends Model>(Registry.Lease lease, Dataset data, FitRequest<M> given, FitRequest<M> request)
        implements Job<M> {
    @Override
    public <N extends Model> FitRequest<N> restarted(FitRequest<N> other, Model start) {
        return other.restartedFrom(start);
    }

    @Override
    public FitRequest<M> reusableRequest() {
        return given.withoutCheckpoints();
    }

    @Override
    public Registry plugins() {
        return lease.plugins();
    }

    @Override
    public void use(Collection<? extends Plugin> needed) {
        lease.use(needed);
    }

    @Override
    public Optional<Plugin> removed() {
        return lease.removed();
    }
}
