package dev.polyad.core.internal.engine;

import dev.polyad.FitRequest;
import dev.polyad.Progress;
import dev.polyad.Registry;
import dev.polyad.engine.Job;
import dev.polyad.model.Model;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Plugin;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a fit shares with the fits nested in it: threads, clock, progress and cancellation. */
final class Session implements AutoCloseable {
    private final Job<?> job;
    private final FitRequest<?> request;
    private final FitThreads threads;
    private final Thread caller = Thread.currentThread();
    private final long began = System.nanoTime();
    private volatile boolean cancelled;

    private volatile @Nullable Checkpoints checkpoints;

    Session(Job<?> job) {
        this.job = job;
        this.request = job.request();
        threads = new FitThreads(request.threads().orElseGet(Runtime.getRuntime()::availableProcessors));
    }

    Registry registry() {
        return job.plugins();
    }

    FitThreads threads() {
        return threads;
    }

    /** The threads that the caller may share work among: none but itself if it is one of their tasks. */
    Parallel freeThreads() {
        return threads.isBusy() ? Parallel.sequential() : threads;
    }

    double seconds() {
        return (System.nanoTime() - began) * 1e-9;
    }

    Optional<Checkpoints> checkpoints() {
        return Optional.ofNullable(checkpoints);
    }

    void keepCheckpoints(Checkpoints writer) {
        checkpoints = writer;
    }

    FitRequest<?> restarted(FitRequest<?> other, Model start) {
        return job.restarted(other, start);
    }

    void use(List<Plugin> plugins) {
        job.use(plugins);
    }

    /** A plugin in use that has left the registry, as when its bundle stops. */
    Optional<Plugin> removedPlugin() {
        return job.removed();
    }

    boolean cancelled() {
        if (!cancelled
                && (caller.isInterrupted()
                        || request.cancellation().getAsBoolean()
                        || removedPlugin().isPresent())) {
            cancelled = true;
        }
        return cancelled;
    }

    synchronized void report(Progress progress) {
        request.listener().accept(progress);
    }

    @Override
    public void close() {
        threads.close();
    }
}
