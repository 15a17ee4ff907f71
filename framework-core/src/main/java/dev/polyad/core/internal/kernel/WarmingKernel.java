package dev.polyad.core.internal.kernel;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/**
 * Runs plain loops until the vector code is compiled, before which it is a hundred times slower than they are. Once
 * there is enough work to repay that, a thread exercises it on tiny operands while the callers wait, which leaves the
 * compiler a core. Both apply the same fused
 * operations in the same order, so the moment of the switch cannot change a result.
 */
final class WarmingKernel implements Kernel {
    /** A job with fewer multiply-adds than this is over before the compiler would be. */
    private static final long WORK_BEFORE_WARMING = 500_000_000L;

    /** Few fits take fewer passes over their tensor than this. */
    private static final int PASSES_PER_FIT = 10;

    private static final int PATIENCE_MILLIS = 1500;

    /** An exercise takes about a microsecond once compiled, and over twenty before. */
    private static final long COMPILED_NANOS = 5_000;

    /** After this many rounds the compiler has been asked, and only needs the processor. */
    private static final int BUSY_ROUNDS = 2000;

    /** A JVM that has not compiled the code by now, a minute on, as one limited to its first tier, stays on the plain loops. */
    private static final int MOST_ROUNDS = 5_000;

    private static final int ROWS = 60;
    private static final int STRIDE = 64;

    private final Kernel plain;
    private final Kernel vector;
    private final AtomicLong work = new AtomicLong();
    private final AtomicBoolean warming = new AtomicBoolean();
    private final CountDownLatch waitIsOver = new CountDownLatch(1);
    private volatile boolean warm;

    WarmingKernel(Kernel vector) {
        this.vector = vector;
        this.plain = ScalarKernel.matching(vector.blocking());
    }

    private Kernel kernelFor(long multiplyAdds) {
        if (warm) {
            return vector;
        }
        if (work.addAndGet(multiplyAdds) > WORK_BEFORE_WARMING) {
            awaitWarmUp();
        }
        return warm ? vector : plain;
    }

    @Override
    public void expect(double multiplyAdds) {
        if (multiplyAdds * PASSES_PER_FIT > WORK_BEFORE_WARMING) {
            awaitWarmUp();
        }
    }

    private void awaitWarmUp() {
        warmUp();
        try {
            waitIsOver.await(PATIENCE_MILLIS, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        waitIsOver.countDown();
    }

    @Override
    public void warmUp() {
        if (warming.compareAndSet(false, true)) {
            Thread thread = new Thread(this::exercise, "polyad-warm-up");
            thread.setDaemon(true);
            thread.setContextClassLoader(null);
            thread.start();
        }
    }

    private void exercise() {
        Panel zeros = Panel.rows(new double[ROWS * STRIDE], 0, STRIDE);
        int lanes = vector.padded(1);
        List<Runnable> slow = new ArrayList<>();
        for (int vectors = 4; vectors >= 1; vectors--) {
            int columns = vectors * lanes;
            // As much work for a narrow block as for a wide one, or it would look fast before it is compiled.
            int depth = 12 / vectors;
            slow.add(() -> vector.multiply(ROWS, columns, depth, zeros, zeros, zeros));
        }
        slow.add(() -> {
            for (int call = 0; call < 10; call++) {
                vector.multiplyStreamed(3, 4 * lanes, zeros, zeros, zeros);
            }
        });
        slow.add(() -> {
            for (int call = 0; call < 10; call++) {
                vector.hadamardPadded(12, 2 * lanes, zeros, zeros, zeros);
            }
        });
        for (int round = 0; round < MOST_ROUNDS && !slow.isEmpty(); round++) {
            slow.removeIf(WarmingKernel::isFast);
            if (round > BUSY_ROUNDS) {
                LockSupport.parkNanos((round - BUSY_ROUNDS) * 10_000L);
            }
        }
        warm = slow.isEmpty();
        waitIsOver.countDown();
    }

    private static boolean isFast(Runnable exercise) {
        long began = System.nanoTime();
        exercise.run();
        return System.nanoTime() - began < COMPILED_NANOS;
    }

    @Override
    public void multiply(int m, int n, int k, Panel a, Panel b, Panel c) {
        kernelFor((long) m * n * k).multiply(m, n, k, a, b, c);
    }

    @Override
    public void multiplyPadded(int m, int n, int k, Panel a, Panel b, Panel c) {
        kernelFor((long) m * n * k).multiplyPadded(m, n, k, a, b, c);
    }

    @Override
    public void multiplyStreamed(int m, int n, Panel a, Panel b, Panel c) {
        kernelFor((long) m * n * blocking().streams()).multiplyStreamed(m, n, a, b, c);
    }

    @Override
    public Blocking blocking() {
        return vector.blocking();
    }

    @Override
    public void hadamardPadded(int m, int n, Panel a, Panel b, Panel c) {
        kernelFor((long) m * n).hadamardPadded(m, n, a, b, c);
    }

    @Override
    public String name() {
        return vector.name();
    }
}
