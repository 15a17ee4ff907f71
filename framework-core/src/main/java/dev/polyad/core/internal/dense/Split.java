package dev.polyad.core.internal.dense;

import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.spi.Parallel;

/** A range cut into nearly equal parts, whose boundaries are multiples of a grain. */
public record Split(long length, int parts, int grain) {
    /** With fewer multiply-adds than this, waking another thread takes longer than the work. */
    private static final double LEAST_WORK_PER_THREAD = 1 << 20;

    /** As few parts as keep each near a size. */
    static Split bySize(long length, int size, int grain) {
        return new Split(length, (int) ((length + size - 1) / size), grain);
    }

    /** The number of threads that some work can keep busy. */
    public static int threads(Parallel parallel, double multiplyAdds) {
        return (int) Math.max(1, Math.min(parallel.threads(), multiplyAdds / LEAST_WORK_PER_THREAD));
    }

    /** The threads for a pass over a tensor, which is announced to the kernel. */
    static int threads(Parallel parallel, Kernel kernel, TensorWindow x, int rank) {
        kernel.expect((double) x.rows() * x.columns() * rank);
        return threads(parallel, (double) x.rows() * x.columns() * kernel.padded(rank));
    }

    public long start(int part) {
        return part == parts ? length : length * part / parts / grain * grain;
    }

    public long end(int part) {
        return start(part + 1);
    }

    /** No part is longer than this. */
    int longest() {
        return (int) Math.min(length, length / parts + 1 + grain);
    }
}
