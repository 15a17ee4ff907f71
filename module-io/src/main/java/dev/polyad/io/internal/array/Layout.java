package dev.polyad.io.internal.array;

import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.io.IOException;

/** The order in which a file lists a tensor's cells. */
public enum Layout {
    /** The last index runs fastest, as in memory. */
    ROW_MAJOR,
    /** The first index runs fastest, as in Fortran and MATLAB. */
    COLUMN_MAJOR;

    /** Reads a tensor, with no second copy of it. */
    public DenseTensor read(Shape shape, Values source) throws IOException {
        DenseTensor tensor = DenseTensor.zeros(shape);
        transfer(tensor, source, true);
        return tensor;
    }

    /** Writes a tensor, with no second copy of it. */
    public void write(DenseTensor tensor, Values sink) throws IOException {
        transfer(tensor, sink, false);
    }

    private void transfer(DenseTensor tensor, Values stream, boolean inward) throws IOException {
        if (this == COLUMN_MAJOR) {
            new Transposition(tensor, Transposition.bufferFor(tensor.shape()), inward).run(stream);
        } else {
            for (double[] block : tensor.blocks()) {
                stream.transfer(block, 0, block.length);
            }
        }
    }
}
