package dev.polyad.core.internal.kernel;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/** As {@link WarmingKernel}, apart from it so that a fit of complete data never has these loops compiled. */
final class WarmingSparseKernel implements SparseKernel {
    /** The plain loops take about as long for this many multiply-adds as the compiler does for the vector ones. */
    private static final long WORK_BEFORE_WARMING = 200_000_000L;

    private static final int PASSES_PER_FIT = 10;
    private static final int ROWS = 12;

    private final Kernel plain;
    private final Kernel vector;
    private final AtomicLong work = new AtomicLong();
    private final WarmUp warmUp = new WarmUp(this::exercises);

    /** By the number of tables and the length of their rows, each of which has a loop of its own. */
    private final Map<List<Integer>, WarmUp> sumsOfProducts = new ConcurrentHashMap<>();

    WarmingSparseKernel(Kernel plain, Kernel vector) {
        this.plain = plain;
        this.vector = vector;
    }

    private SparseKernel kernelFor(SparseRows a, int from, int to, int n) {
        if (!warmUp.isDone() && work.addAndGet((long) n * (a.starts()[to] - a.starts()[from])) > WORK_BEFORE_WARMING) {
            warmUp.begin();
        }
        return (warmUp.isDone() ? vector : plain).sparse();
    }

    private List<Runnable> exercises() {
        // Rows of uneven length, so that the compiler expects any.
        int[] starts = IntStream.rangeClosed(0, ROWS).map(f -> f * (f + 1) / 2).toArray();
        SparseRows a = new SparseRows(starts, new int[starts[ROWS]], new double[1], 0);
        int n = 5 * vector.padded(1);
        Panel zeros = Panel.rows(new double[n], 0, n);
        PickedRows first = new PickedRows(zeros, new int[ROWS], 0);
        SparseKernel loops = vector.sparse();
        return List.of(
                () -> loops.gather(a, 0, ROWS, n, zeros, first, first),
                () -> loops.scatter(a, 0, ROWS, n, first, first, zeros));
    }

    @Override
    public void gather(SparseRows a, int from, int to, int n, Panel b, PickedRows s, PickedRows c) {
        kernelFor(a, from, to, n).gather(a, from, to, n, b, s, c);
    }

    @Override
    public void scatter(SparseRows a, int from, int to, int n, PickedRows s, PickedRows t, Panel c) {
        kernelFor(a, from, to, n).scatter(a, from, to, n, s, t, c);
    }

    @Override
    public void sumProducts(SparseTerms terms, int n, double[][] tables, int start, double[] sums) {
        WarmUp own = warmUpOf(tables.length, n);
        if (!own.isDone()
                && tables.length <= SparseBlocks.MOST_TABLES
                && work.addAndGet((long) n * tables.length * terms.values().length)
                        > WORK_BEFORE_WARMING / PASSES_PER_FIT) {
            own.await();
        }
        (own.isDone() ? vector : plain).sparse().sumProducts(terms, n, tables, start, sums);
    }

    @Override
    public void expect(long terms, int tables, int n) {
        if (tables <= SparseBlocks.MOST_TABLES && terms * tables * n > WORK_BEFORE_WARMING / PASSES_PER_FIT) {
            warmUpOf(tables, n).begin();
        }
    }

    private WarmUp warmUpOf(int tables, int n) {
        return sumsOfProducts.computeIfAbsent(
                List.of(tables, n), key -> new WarmUp(() -> List.of(sumExercise(tables, n))));
    }

    private Runnable sumExercise(int count, int n) {
        int[] ends = IntStream.rangeClosed(1, ROWS).map(f -> f * (f + 1) / 2).toArray();
        int length = ends[ROWS - 1];
        SparseTerms terms = new SparseTerms(new int[ROWS], ends, new int[count][length], new double[length]);
        double[][] tables = new double[count][n];
        SparseKernel loops = vector.sparse();
        return () -> loops.sumProducts(terms, n, tables, 0, tables[0]);
    }
}
