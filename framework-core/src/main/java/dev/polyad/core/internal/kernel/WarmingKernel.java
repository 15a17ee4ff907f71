package dev.polyad.core.internal.kernel;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Runs plain loops until there has been enough work to repay compiling the vector code, which is a hundred times
 * slower than they are until then. Both apply the same fused operations in the same order, so the moment of the switch
 * cannot change a result.
 */
final class WarmingKernel implements Kernel {
    /** Multiply-adds that take the plain loops about as long as the vector code takes to compile. */
    private static final long WORK_BEFORE_VECTORS = 500_000_000L;

    /** Few fits take fewer passes than this. */
    private static final int PASSES_PER_FIT = 10;

    private final Kernel plain = new ScalarKernel(true);
    private final Kernel vector;
    private final AtomicLong work = new AtomicLong();

    WarmingKernel(Kernel vector) {
        this.vector = vector;
    }

    private Kernel kernelFor(long multiplyAdds) {
        boolean warm = work.get() > WORK_BEFORE_VECTORS || work.addAndGet(multiplyAdds) > WORK_BEFORE_VECTORS;
        return warm ? vector : plain;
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
    public void hadamardPadded(int m, int n, Panel a, Panel b, Panel c) {
        kernelFor((long) m * n).hadamardPadded(m, n, a, b, c);
    }

    @Override
    public void expect(double multiplyAdds) {
        if (multiplyAdds * PASSES_PER_FIT > WORK_BEFORE_VECTORS) {
            work.set(WORK_BEFORE_VECTORS + 1);
        }
    }

    @Override
    public int padded(int n) {
        return vector.padded(n);
    }

    @Override
    public String name() {
        return vector.name();
    }
}
