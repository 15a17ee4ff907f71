package dev.polyad.core.internal.dense;

import dev.polyad.core.internal.kernel.FloatPanel;
import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.core.internal.kernel.Panel;
import dev.polyad.core.internal.kernel.SingleKernel;
import dev.polyad.storage.PackedValues;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Cells that single precision holds exactly, and whose two products {@link ColumnContraction} and {@link RowContraction} make
 * in that precision. The other operand is rounded to it; sums of a few thousand terms are then added as doubles.
 */
public final class SingleCells implements Cells {
    /** Where values start in a work array, for the reason given at {@link Scratch#ALIGNED_OFFSET}. */
    static final int ALIGNED_OFFSET = 2 * Scratch.ALIGNED_OFFSET;

    /** Far from the ends of single precision's range, both for one cell among billions and for the root mean square. */
    private static final double LARGEST_MEAN_SQUARE = 1e30;

    private final Cells exact;
    private final PackedValues values;
    private final long base;
    private final SingleKernel kernel;
    private final SingleStreams streams = new SingleStreams(this);

    private SingleCells(Cells exact, PackedValues values, long base, SingleKernel kernel) {
        this.exact = exact;
        this.values = values;
        this.base = base;
        this.kernel = kernel;
    }

    /** A complete tensor's cells, if they are stored that narrowly and the kernel is the faster for it. */
    public static Optional<Cells> of(DenseTensor tensor, double squaredNorm, Kernel kernel) {
        double meanSquare = squaredNorm / tensor.shape().cells();
        return PackedValues.of(tensor)
                .filter(values -> values.type().fitsFloat()
                        && meanSquare < LARGEST_MEAN_SQUARE
                        && meanSquare > 1 / LARGEST_MEAN_SQUARE)
                .flatMap(values -> kernel.single().map(single -> new SingleCells(Cells.of(tensor), values, 0, single)));
    }

    @Override
    public Shape shape() {
        return exact.shape();
    }

    @Override
    public void copy(long first, int height, long stride, int width, Panel target) {
        exact.copy(first, height, stride, width, target);
    }

    @Override
    public Cells slab(long first, Shape shape) {
        return new SingleCells(exact.slab(first, shape), values, base + first, kernel);
    }

    @Override
    public boolean isConverted() {
        return values.floatsAround(0, 1) == null;
    }

    SingleKernel kernel() {
        return kernel;
    }

    SingleStreams streams() {
        return streams;
    }

    /** A tile where it is stored, if it is stored as floats. Up to {@code overrun} finite values past each row may be read too. */
    @Nullable
    FloatPanel floatsInPlace(long first, int height, long stride, int width, int overrun) {
        float[] block = values.floatsAround(base + first, (height - 1) * stride + width + overrun);
        return block == null ? null : new FloatPanel(block, PackedValues.indexAmongFloats(base + first), (int) stride);
    }

    /** Writes a tile, and returns the target. */
    FloatPanel copyFloats(long first, int height, long stride, int width, FloatPanel target) {
        for (int i = 0; i < height; i++) {
            values.read(base + first + i * stride, target.data(), target.offset() + i * target.rowStride(), width);
        }
        return target;
    }

    /** A row-major work array of zeros. */
    static FloatPanel allocate(int rows, int width) {
        return new FloatPanel(new float[ALIGNED_OFFSET + rows * width], ALIGNED_OFFSET, width);
    }

    /** For each column of a matrix, the power of two that brings its largest entry near 1, and so into range. */
    static double[] scales(Panel matrix, int rows, int columns) {
        double[] largest = new double[columns];
        for (int i = 0; i < rows; i++) {
            for (int j = 0, at = matrix.offset() + i * matrix.rowStride(); j < columns; j++) {
                double size = Math.abs(matrix.data()[at + j]);
                if (size > largest[j]) {
                    largest[j] = size;
                }
            }
        }
        Arrays.setAll(largest, j -> Math.scalb(1.0, -Math.max(-1000, Math.min(1000, Math.getExponent(largest[j])))));
        return largest;
    }
}
