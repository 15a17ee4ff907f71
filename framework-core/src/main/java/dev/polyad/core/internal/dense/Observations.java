package dev.polyad.core.internal.dense;

import dev.polyad.core.internal.kernel.Panel;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Data X with gaps or weights W. The user's arrays are only read: W and W∘X are made from them a tile at a time.
 *
 * @param gaps the cells that are NaN or have weight 0
 * @param weights null where every other cell has weight 1
 * @param squaredNorm the sum of w·x²; not finite if a value is infinite or its square overflows
 */
public record Observations(
        DenseTensor values,
        CellSet gaps,
        long gapCount,
        @Nullable DenseTensor weights,
        double squaredNorm) {
    private static final long INFINITY_BITS = Double.doubleToRawLongBits(Double.POSITIVE_INFINITY);
    private static final int PAGES_PER_TASK = 64;

    /** Finds the gaps and the norm, in one pass. */
    public static Observations of(DenseTensor values, @Nullable DenseTensor weights, Parallel parallel) {
        long cells = values.shape().cells();
        CellSet gaps = new CellSet(cells);
        Split tasks = Split.bySize(cells, PAGES_PER_TASK * CellSet.PAGE_SIZE, CellSet.PAGE_SIZE);
        double[] sums = new double[tasks.parts()];
        AtomicBoolean graded = new AtomicBoolean();
        parallel.forEach(sums.length, task -> {
            double[] x = new double[(int) Math.min(cells, CellSet.PAGE_SIZE)];
            double[] w = new double[weights == null ? 0 : x.length];
            for (long first = tasks.start(task); first < tasks.end(task); first += CellSet.PAGE_SIZE) {
                int length = (int) Math.min(CellSet.PAGE_SIZE, cells - first);
                values.read(first, x, 0, length);
                double sum = Sums.squares(x, 0, length);
                if (Double.isNaN(sum)) {
                    takeOutNaN(x, length, first, gaps);
                    sum = Sums.squares(x, 0, length);
                }
                if (weights != null) {
                    weights.read(first, w, 0, length);
                    sum = Sums.weightedSquares(x, 0, w, 0, length);
                    graded.compareAndSet(false, addZeroWeights(w, length, first, gaps));
                }
                sums[task] += sum;
            }
        });
        return new Observations(
                values,
                gaps,
                gaps.count(),
                graded.get() ? weights : null,
                Arrays.stream(sums).sum());
    }

    /** Records and zeroes the NaNs without branching on the values, since scattered gaps would defeat branch prediction. */
    private static void takeOutNaN(double[] x, int length, long first, CellSet gaps) {
        for (int j = 0; j < length; j += Long.SIZE) {
            long bits = 0;
            for (int k = Math.min(j + Long.SIZE, length) - 1; k >= j; k--) {
                bits = bits << 1 | (INFINITY_BITS - (Double.doubleToRawLongBits(x[k]) & Long.MAX_VALUE)) >>> 63;
            }
            gaps.add(first + j, bits);
        }
        gaps.clear(first, 1, length, length, Panel.rows(x, 0, length));
    }

    /** Returns whether any weight is neither 0 nor 1. */
    private static boolean addZeroWeights(double[] w, int length, long first, CellSet gaps) {
        boolean graded = false;
        for (int j = 0; j < length; j++) {
            gaps.add(first + j, w[j] == 0 ? 1 : 0);
            graded |= w[j] != 0 && w[j] != 1;
        }
        return graded;
    }

    /** Data without gaps or weights, whose sum of squares is known. */
    public static Observations complete(DenseTensor values, double squaredNorm) {
        return new Observations(values, new CellSet(values.shape().cells()), 0, null, squaredNorm);
    }

    /** A copy of consecutive slices of the first mode. */
    Observations slices(int from, int to, Parallel parallel) {
        int[] chosen = IntStream.range(from, to).toArray();
        return of(
                Tensors.select(values, 0, chosen),
                weights == null ? null : Tensors.select(weights, 0, chosen),
                parallel);
    }

    /** The shape of X. */
    public Shape shape() {
        return values.shape();
    }

    /** The weight of a cell. */
    public double weight(long position) {
        return gaps.contains(position) ? 0 : weights == null ? 1 : weights.getFlat(position);
    }

    /** The sum of w². */
    public double squaredWeights() {
        double sum = (double) (shape().cells() - gapCount);
        if (weights != null) {
            sum = 0;
            for (long position = 0; position < gaps.size(); position++) {
                sum += weight(position) * weight(position);
            }
        }
        return sum;
    }

    /** W∘X. */
    public Cells weightedValues() {
        return new Zeroed(weights == null ? Cells.of(values) : new Product(values, weights), gaps);
    }

    /** W. */
    public Cells cellWeights() {
        return new Zeroed(weights == null ? new Ones(shape()) : Cells.of(weights), gaps);
    }

    private record Zeroed(Cells cells, CellSet gaps) implements Cells {
        @Override
        public Shape shape() {
            return cells.shape();
        }

        @Override
        public void copy(long first, int height, long stride, int width, Panel target) {
            // Row by row, so that each is still in the nearest cache when its gaps are cleared.
            for (int i = 0; i < height; i++) {
                cells.copy(first + i * stride, 1, stride, width, target.from(i, 0));
                gaps.clear(first + i * stride, 1, stride, width, target.from(i, 0));
            }
        }

        @Override
        public @Nullable Panel inPlace(long first, int height, long stride, int width) {
            return gaps.mayTouch(first, height, stride, width) ? null : cells.inPlace(first, height, stride, width);
        }
    }

    private record Ones(Shape shape) implements Cells {
        @Override
        public void copy(long first, int height, long stride, int width, Panel target) {
            for (int i = 0, at = target.offset(); i < height; i++, at += target.rowStride()) {
                Arrays.fill(target.data(), at, at + width, 1);
            }
        }
    }

    private record Product(DenseTensor values, DenseTensor weights) implements Cells {
        @Override
        public Shape shape() {
            return values.shape();
        }

        @Override
        public void copy(long first, int height, long stride, int width, Panel target) {
            Cells.of(values).copy(first, height, stride, width, target);
            double[] tile = target.data();
            for (int i = 0; i < height; i++) {
                for (int done = 0, count; done < width; done += count) {
                    long position = first + i * stride + done;
                    double[] block = weights.blockAt(position);
                    int from = weights.indexInBlock(position);
                    count = Math.min(width - done, block.length - from);
                    for (int j = 0, at = target.offset() + i * target.rowStride() + done; j < count; j++) {
                        tile[at + j] *= block[from + j];
                    }
                }
            }
        }
    }
}
