package dev.polyad.core.internal.sparse;

import dev.polyad.core.internal.dense.Split;
import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.core.internal.kernel.SparseKernel;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Memory;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * A matrix as strips of a few vectors' width, each an array of its own. Rows are picked from it at random, so a product that
 * takes one strip at a time finds more of them in the cache.
 */
final class Strips {
    /** A strip's values start on a cache line, as those of a dense product's work arrays do. */
    static final int ALIGNED_OFFSET = 6;

    private static final int SCALAR_WIDTH = 16;

    private final int rows;
    private final int columns;
    private final int fullWidth;
    private final int paddedColumns;
    private final double[][] strips;

    Strips(Kernel kernel, int rows, int columns) {
        this.rows = rows;
        this.columns = columns;
        fullWidth = kernel.padded(1) == 1 ? SCALAR_WIDTH : SparseKernel.MOST_VECTORS * kernel.padded(1);
        paddedColumns = kernel.padded(columns);
        strips = new double[(columns + fullWidth - 1) / fullWidth][];
        Arrays.setAll(
                strips,
                strip -> Memory.doubles(ALIGNED_OFFSET + (long) rows * width(strip), "the work space for this rank"));
    }

    int count() {
        return strips.length;
    }

    /** The padded length of a strip's rows. */
    int width(int strip) {
        return Math.min(fullWidth, paddedColumns - strip * fullWidth);
    }

    double[] strip(int strip) {
        return strips[strip];
    }

    /** Takes a matrix's values, and says whether any differed. */
    boolean load(Matrix matrix, Parallel parallel) {
        AtomicBoolean changed = new AtomicBoolean();
        forEachRange(matrix, parallel, (from, to) -> {
            if (load(matrix.data(), from, to)) {
                changed.set(true);
            }
        });
        return changed.get();
    }

    private boolean load(double[] values, int from, int to) {
        boolean changed = false;
        for (int i = from; i < to; i++) {
            for (int strip = 0; strip < strips.length; strip++) {
                int length = Math.min(fullWidth, columns - strip * fullWidth);
                int source = i * columns + strip * fullWidth;
                int target = ALIGNED_OFFSET + i * width(strip);
                if (changed
                        || !Arrays.equals(values, source, source + length, strips[strip], target, target + length)) {
                    System.arraycopy(values, source, strips[strip], target, length);
                    changed = true;
                }
            }
        }
        return changed;
    }

    /** Writes its first rows. */
    void store(Matrix matrix, Parallel parallel) {
        forEachRange(matrix, parallel, (from, to) -> {
            for (int i = from; i < to; i++) {
                for (int strip = 0; strip < strips.length; strip++) {
                    System.arraycopy(
                            strips[strip],
                            ALIGNED_OFFSET + i * width(strip),
                            matrix.data(),
                            i * columns + strip * fullWidth,
                            Math.min(fullWidth, columns - strip * fullWidth));
                }
            }
        });
    }

    private interface Range {
        void run(int from, int to);
    }

    private void forEachRange(Matrix matrix, Parallel parallel, Range range) {
        if (matrix.rows() > rows || matrix.columns() != columns) {
            throw new IllegalArgumentException("expected a " + rows + "x" + columns + " matrix, not " + matrix);
        }
        Split split = new Split(matrix.rows(), Split.threads(parallel, 16.0 * matrix.data().length), 1);
        parallel.forEach(split.parts(), part -> range.run((int) split.start(part), (int) split.end(part)));
    }
}
