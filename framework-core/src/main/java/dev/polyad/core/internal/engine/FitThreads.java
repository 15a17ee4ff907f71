package dev.polyad.core.internal.engine;

import dev.polyad.spi.Parallel;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The threads of one fit. The calling thread works too, so short jobs never wait for a helper to wake. */
final class FitThreads implements Parallel, AutoCloseable {
    private static final int SPINS_BEFORE_PARKING = 20_000;

    private final int threads;
    private final ExecutorService helpers;
    private final AtomicBoolean busy = new AtomicBoolean();

    FitThreads(int threads) {
        this.threads = threads;
        helpers = Executors.newFixedThreadPool(Math.max(1, threads - 1), task -> {
            Thread thread = new Thread(task, "polyad-worker");
            thread.setDaemon(true);
            return thread;
        });
    }

    @Override
    public int threads() {
        return threads;
    }

    /** Whether tasks are running, which means that the caller is one of them. */
    boolean isBusy() {
        return busy.get();
    }

    @Override
    public void forEach(int count, IntConsumer task) {
        if (count <= 1 || !busy.compareAndSet(false, true)) {
            Parallel.sequential().forEach(count, task);
            return;
        }
        try {
            Batch batch = new Batch(count, task);
            for (int helper = 1; helper < Math.min(threads, count); helper++) {
                helpers.execute(batch);
            }
            batch.run();
            batch.await();
        } finally {
            busy.set(false);
        }
    }

    @Override
    public void close() {
        helpers.shutdown();
    }

    private static final class Batch implements Runnable {
        private final int count;
        private final IntConsumer task;
        private final AtomicInteger next = new AtomicInteger();
        private final CountDownLatch remaining;
        private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

        Batch(int count, IntConsumer task) {
            this.count = count;
            this.task = task;
            this.remaining = new CountDownLatch(count);
        }

        @Override
        public void run() {
            for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
                try {
                    if (failure.get() == null) {
                        task.accept(i);
                    }
                } catch (RuntimeException | Error e) {
                    failure.compareAndSet(null, e);
                } finally {
                    remaining.countDown();
                }
            }
        }

        /** Tasks write to the caller's arrays, so an interrupt must not end the wait; it is passed on instead. */
        void await() {
            for (int spin = 0; spin < SPINS_BEFORE_PARKING && remaining.getCount() > 0; spin++) {
                Thread.onSpinWait();
            }
            boolean interrupted = false;
            while (remaining.getCount() > 0) {
                try {
                    remaining.await();
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
            Throwable thrown = failure.get();
            if (thrown instanceof Error error) {
                throw error;
            }
            if (thrown instanceof RuntimeException exception) {
                throw exception;
            }
        }
    }
}
