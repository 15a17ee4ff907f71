package dev.polyad.core.internal.kernel;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;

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

    private static final int ROWS = 60;
    private static final int STRIDE = 64;

    private final Kernel plain;
    private final Kernel vector;
    private final AtomicLong work = new AtomicLong();
    private final WarmUp warmUp = new WarmUp(this::exercises);
    private final SparseKernel sparse;
    private final Optional<SingleKernel> single;

    WarmingKernel(Kernel vector) {
        this.vector = vector;
        this.plain = ScalarKernel.matching(vector.blocking());
        this.sparse = new WarmingSparseKernel(plain, vector);
        this.single = vector.single().map(WarmingSingleKernel::new);
    }

    private Kernel kernelFor(long multiplyAdds) {
        if (!warmUp.isDone() && work.addAndGet(multiplyAdds) > WORK_BEFORE_WARMING) {
            warmUp.await();
        }
        return warmUp.isDone() ? vector : plain;
    }

    @Override
    public void expect(double multiplyAdds) {
        if (multiplyAdds * PASSES_PER_FIT > WORK_BEFORE_WARMING) {
            warmUp.await();
        }
    }

    @Override
    public void warmUp() {
        warmUp.begin();
    }

    @Override
    public SparseKernel sparse() {
        return sparse;
    }

    @Override
    public Optional<SingleKernel> single() {
        return single;
    }

    private List<Runnable> exercises() {
        Panel zeros = Panel.rows(new double[ROWS * STRIDE], 0, STRIDE);
        int lanes = vector.padded(1);
        List<Runnable> slow = new ArrayList<>();
        for (int vectors = blocking().widest(); vectors >= 1; vectors--) {
            int columns = vectors * lanes;
            // As much work for a narrow block as for a wide one, or it would look fast before it is compiled.
            int depth = 12 / vectors;
            slow.add(() -> vector.multiply(ROWS, columns, depth, zeros, zeros, zeros));
        }
        slow.add(() -> {
            for (int call = 0; call < 10; call++) {
                vector.multiplyStreamed(24 / blocking().streams(), 4 * lanes, zeros, zeros, zeros);
            }
        });
        Panel oneRow = Panel.rows(zeros.data(), 0, 0);
        for (int way = 0; way < 3; way++) {
            int vectors = way == 0 ? 4 : 2;
            Panel sums = way == 1 ? oneRow : zeros;
            slow.add(() -> {
                for (int call = 0; call < 10; call++) {
                    vector.hadamardPadded(24 / vectors, vectors * lanes, zeros, zeros, sums);
                }
            });
        }
        return slow;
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
        return (warmUp.isLate() ? plain : vector).name();
    }
}
