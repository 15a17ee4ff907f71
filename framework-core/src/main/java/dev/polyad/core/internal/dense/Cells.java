package dev.polyad.core.internal.dense;

import dev.polyad.core.internal.kernel.Panel;
import dev.polyad.storage.PackedValues;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import org.jspecify.annotations.Nullable;

/**
 * The cells of a dense tensor as the products read them: stored, or made a tile at a time. A tile is {@code height}
 * runs of {@code width} consecutive cells, {@code stride} apart, from the row-major position {@code first}.
 */
public interface Cells {
    /** The shape of the tensor. */
    Shape shape();

    /** Writes a tile. */
    void copy(long first, int height, long stride, int width, Panel target);

    /** A tile where it is stored, if it is stored as it should be read. */
    default @Nullable Panel inPlace(long first, int height, long stride, int width) {
        return null;
    }

    /** Whether every tile is converted as it is read, which is fastest where its rows are neighbours. */
    default boolean isConverted() {
        return false;
    }

    /** The cells from a row-major position on, as a tensor of their own. */
    default Cells slab(long first, Shape shape) {
        return new Slab(this, first, shape);
    }

    /** A copy of every cell, which is made one fibre of the last mode at a time. */
    default DenseTensor toDense() {
        DenseTensor result = DenseTensor.zeros(shape());
        int length = shape().size(shape().order() - 1);
        double[] fibre = new double[length];
        for (long first = 0, cells = shape().cells(); first < cells; first += length) {
            copy(first, 1, length, length, Panel.rows(fibre, 0, length));
            result.write(first, fibre, 0, length);
        }
        return result;
    }

    /** The cells of a tensor, as they are. */
    static Cells of(DenseTensor tensor) {
        return new StoredCells(tensor, PackedValues.of(tensor).isPresent());
    }
}
