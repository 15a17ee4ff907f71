package dev.polyad.blocks;

import dev.polyad.InvalidInputException;
import dev.polyad.tensor.DenseTensor;
import java.io.IOException;
import java.util.Arrays;

/** The values of a dense tensor, to be had a piece at a time. */
public interface BlockSource extends AutoCloseable {
    /** The row-major values of one of the {@link Box#pieces}. */
    double[] read(Box piece) throws IOException;

    /** Whether pieces are best taken in column-major order. */
    default boolean isColumnMajor() {
        return false;
    }

    @Override
    default void close() throws IOException {}

    /**
     * Fills a tensor of a block's shape with that block.
     *
     * @throws InvalidInputException for an infinite value, with its index in the whole tensor
     */
    default DenseTensor fill(Box block, DenseTensor target) throws IOException {
        for (Box piece : block.pieces(isColumnMajor())) {
            double[] values = read(piece);
            for (int i = 0; i < values.length; i++) {
                if (Double.isInfinite(values[i])) {
                    throw new InvalidInputException("the value at " + Arrays.toString(piece.index(i))
                            + " is infinite; use NaN for a missing cell");
                }
            }
            piece.within(block).paste(values, target);
        }
        return target;
    }

    /** A tensor in this process as a source. */
    static BlockSource of(DenseTensor tensor) {
        return piece -> piece.cut(tensor);
    }
}
