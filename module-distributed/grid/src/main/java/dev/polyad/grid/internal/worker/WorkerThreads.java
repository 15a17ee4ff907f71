package dev.polyad.grid.internal.worker;

import dev.polyad.spi.Parallel;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** The threads that work on a block. Only the job's thread hands out tasks. */
final class WorkerThreads implements Parallel, AutoCloseable {
    private final int threads;
    private final ExecutorService pool;
    private final AtomicBoolean busy = new AtomicBoolean();

    WorkerThreads(int threads) {
        this.threads = threads;
        pool = Executors.newFixedThreadPool(threads);
    }

    @Override
    public int threads() {
        return threads;
    }

    @Override
    public void forEach(int count, IntConsumer task) {
        if (count <= 1 || threads == 1 || !busy.compareAndSet(false, true)) {
            Parallel.sequential().forEach(count, task);
            return;
        }
        try {
            CompletableFuture.allOf(IntStream.range(0, count)
                            .mapToObj(i -> CompletableFuture.runAsync(() -> task.accept(i), pool))
                            .toArray(CompletableFuture<?>[]::new))
                    .join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        } finally {
            busy.set(false);
        }
    }

    @Override
    public void close() {
        pool.shutdown();
    }
}
