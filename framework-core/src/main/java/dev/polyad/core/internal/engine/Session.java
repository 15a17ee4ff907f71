package dev.polyad.core.internal.engine;

import dev.polyad.FitRequest;
import dev.polyad.Progress;
import dev.polyad.Registry;
import dev.polyad.spi.Plugin;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** What a fit shares with the fits nested in it: threads, clock, progress and cancellation. */
final class Session implements AutoCloseable {
    private final Registry registry;
    private final FitRequest<?> request;
    private final FitThreads threads;
    private final Thread caller = Thread.currentThread();
    private final long began = System.nanoTime();
    private final CopyOnWriteArrayList<Plugin> inUse = new CopyOnWriteArrayList<>();
    private volatile boolean cancelled;
    private volatile @Nullable Checkpoints checkpoints;

    Session(Registry registry, FitRequest<?> request) {
        this.registry = registry;
        this.request = request;
        threads = new FitThreads(request.threads().orElseGet(Runtime.getRuntime()::availableProcessors));
    }

    Registry registry() {
        return registry;
    }

    FitThreads threads() {
        return threads;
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

    void use(List<Plugin> plugins) {
        inUse.addAllAbsent(plugins);
    }

    /** A plugin in use that has left the registry, as when its bundle stops. */
    Optional<Plugin> removedPlugin() {
        for (Plugin plugin : inUse) {
            if (!registry.contains(plugin)) {
                return Optional.of(plugin);
            }
        }
        return Optional.empty();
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
