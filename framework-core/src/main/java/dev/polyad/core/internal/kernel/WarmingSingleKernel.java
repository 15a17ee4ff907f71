package dev.polyad.core.internal.kernel;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** As {@link WarmingKernel}, apart from it so that a fit of doubles never has these loops compiled. */
final class WarmingSingleKernel implements SingleKernel {
    private static final int ROWS = 60;
    private static final int STRIDE = 64;

    private final SingleKernel plain;
    private final SingleKernel vector;
    private final WarmUp streams = new WarmUp(() -> List.of(streamExercise()));

    /** By the number of vectors in a row. A fit has one rank, and so needs one or two of the register blocks. */
    private final Map<Integer, WarmUp> tiles = new ConcurrentHashMap<>();

    WarmingSingleKernel(SingleKernel vector) {
        this.vector = vector;
        plain = new ScalarSingleKernel(vector.blocking());
    }

    private Runnable streamExercise() {
        FloatPanel zeros = new FloatPanel(new float[ROWS * STRIDE], 0, STRIDE);
        return () -> {
            for (int call = 0; call < 10; call++) {
                vector.multiplyStreamed(
                        24 / blocking().streams(), 2 * blocking().grain(), zeros, zeros, zeros);
            }
        };
    }

    private Runnable tileExercise(int vectors) {
        FloatPanel zeros = new FloatPanel(new float[ROWS * STRIDE], 0, STRIDE);
        return () -> vector.multiplyPadded(ROWS, vectors * blocking().lanes(), 12 / vectors, zeros, zeros, zeros);
    }

    private boolean isTileReady(int vectors) {
        return isReady(tiles.computeIfAbsent(vectors, key -> new WarmUp(() -> List.of(tileExercise(vectors)))));
    }

    /** Waits for the compiler. Only large tensors use these loops, so the wait is always shorter than the time saved. */
    private static boolean isReady(WarmUp warmUp) {
        if (!warmUp.isDone()) {
            warmUp.await();
        }
        return warmUp.isDone();
    }

    @Override
    public void multiplyPadded(int m, int n, int k, FloatPanel a, FloatPanel b, FloatPanel c) {
        int vectors = blocking().padded(n) / blocking().lanes();
        int groups = (vectors + blocking().widest() - 1) / blocking().widest();
        boolean ready = isTileReady(vectors / groups) && (vectors % groups == 0 || isTileReady(vectors / groups + 1));
        (ready ? vector : plain).multiplyPadded(m, n, k, a, b, c);
    }

    @Override
    public void multiplyStreamed(int m, int n, FloatPanel a, FloatPanel b, FloatPanel c) {
        (isReady(streams) ? vector : plain).multiplyStreamed(m, n, a, b, c);
    }

    @Override
    public Blocking blocking() {
        return vector.blocking();
    }
}
