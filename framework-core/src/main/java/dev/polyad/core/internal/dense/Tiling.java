package dev.polyad.core.internal.dense;

/** A tensor's window cut into tasks. They depend only on the sizes and the thread count, so results are repeatable. */
record Tiling(Split rows, Split columns) {
    private static final int COLUMN_GRAIN = 32;
    private static final int FEWEST_ROWS = 64;
    private static final int TASKS_PER_THREAD = 4;

    /** Blocks of columns, as many for each thread; where that would make them narrow, the rows are shared out too. */
    static Tiling of(TensorWindow x, int blockWidth, int threads) {
        int blocks = Split.bySize(x.columns(), blockWidth, COLUMN_GRAIN).parts();
        if (threads == 1 || blocks >= 2 * threads) {
            int evenly = (blocks + threads - 1) / threads * threads;
            return new Tiling(new Split(x.rows(), 1, 1), new Split(x.columns(), evenly, COLUMN_GRAIN));
        }
        int wanted = threads * ((TASKS_PER_THREAD + blocks - 1) / blocks);
        int rowParts = (int) Math.max(1, Math.min(wanted, x.rows() / FEWEST_ROWS));
        return new Tiling(new Split(x.rows(), rowParts, 1), new Split(x.columns(), blocks, COLUMN_GRAIN));
    }

    int tasks() {
        return rows.parts() * columns.parts();
    }

    long firstRow(int task) {
        return rows.start(task % rows.parts());
    }

    long endRow(int task) {
        return rows.end(task % rows.parts());
    }

    long firstColumn(int task) {
        return columns.start(task / rows.parts());
    }

    int width(int task) {
        return (int) (columns.end(task / rows.parts()) - firstColumn(task));
    }
}
