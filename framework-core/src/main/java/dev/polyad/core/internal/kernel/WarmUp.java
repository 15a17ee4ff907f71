package dev.polyad.core.internal.kernel;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/** Has vector loops compiled, by running them on tiny operands in a thread of its own until they are fast. */
final class WarmUp {
    private static final int PATIENCE_MILLIS = 1500;

    /** An exercise takes about a microsecond once compiled, and over twenty before. */
    private static final long COMPILED_NANOS = 5_000;

    /** After this many rounds the compiler has been asked, and only needs the processor. */
    private static final int BUSY_ROUNDS = 2000;

    /** A JVM that has not compiled the code by now, a minute on, as one limited to its first tier, stays on the plain loops. */
    private static final int MOST_ROUNDS = 5_000;

    /** How HotSpot describes itself under -Xint and -XX:TieredStopAtLevel=1. */
    private static final boolean NO_OPTIMISER =
            System.getProperty("java.vm.info", "").matches(".*(interpreted mode|emulated-client).*");

    private final Supplier<List<Runnable>> exercises;
    private final AtomicBoolean begun = new AtomicBoolean();
    private final CountDownLatch waitIsOver = new CountDownLatch(1);
    private volatile boolean done;

    WarmUp(Supplier<List<Runnable>> exercises) {
        this.exercises = exercises;
    }

    boolean isDone() {
        return done;
    }

    /** Whether work that wanted the vector loops has to do without them. */
    boolean isLate() {
        return NO_OPTIMISER || (!done && waitIsOver.getCount() == 0);
    }

    void begin() {
        if (NO_OPTIMISER) {
            waitIsOver.countDown();
        } else if (!begun.get() && begun.compareAndSet(false, true)) {
            Thread thread = new Thread(this::exercise, "polyad-warm-up");
            thread.setDaemon(true);
            thread.setContextClassLoader(null);
            thread.start();
        }
    }

    /** Starts the warm-up and waits briefly for it, leaving the compiler a core. After one timeout, later calls do not wait. */
    void await() {
        begin();
        try {
            waitIsOver.await(PATIENCE_MILLIS, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        waitIsOver.countDown();
    }

    private void exercise() {
        List<Runnable> slow = new ArrayList<>(exercises.get());
        for (int round = 0; round < MOST_ROUNDS && !slow.isEmpty(); round++) {
            slow.removeIf(WarmUp::isFast);
            if (round > BUSY_ROUNDS) {
                LockSupport.parkNanos((round - BUSY_ROUNDS) * 10_000L);
            }
        }
        done = slow.isEmpty();
        waitIsOver.countDown();
    }

    private static boolean isFast(Runnable exercise) {
        long began = System.nanoTime();
        exercise.run();
        return System.nanoTime() - began < COMPILED_NANOS;
    }
}
