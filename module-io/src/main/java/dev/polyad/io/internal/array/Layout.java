package dev.polyad.io.internal.array;

import dev.polyad.storage.Loading;
import dev.polyad.storage.NumberType;
import dev.polyad.storage.PackedValues;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.io.IOException;

/** The order in which a file lists a tensor's cells. */
public enum Layout {
    /** The last index runs fastest, as in memory. */
    ROW_MAJOR,
    /** The first index runs fastest, as in Fortran and MATLAB. */
    COLUMN_MAJOR;

    /** Reads a tensor whose values have a type, with no second copy of it. */
    public DenseTensor read(Shape shape, NumberType type, Values source) throws IOException {
        return fill(Loading.of(shape, type), source).finish();
    }

    /** Fills a tensor, and returns it. */
    public Loading fill(Loading target, Values source) throws IOException {
        transfer(target.tensor(), source, true);
        return target;
    }

    /** Writes a tensor, with no second copy of it. */
    public void write(DenseTensor tensor, Values sink) throws IOException {
        transfer(tensor, sink, false);
    }

    private void transfer(DenseTensor tensor, Values stream, boolean inward) throws IOException {
        if (this == COLUMN_MAJOR) {
            new Transposition(tensor, Transposition.bufferFor(tensor.shape()), inward).run(stream);
        } else if (PackedValues.of(tensor).isPresent()) {
            double[] buffer = new double[Values.BUFFER_BYTES / Double.BYTES];
            for (long first = 0, cells = tensor.shape().cells(); first < cells; first += buffer.length) {
                int count = (int) Math.min(buffer.length, cells - first);
                if (inward) {
                    stream.transfer(buffer, 0, count);
                    tensor.write(first, buffer, 0, count);
                } else {
                    tensor.read(first, buffer, 0, count);
                    stream.transfer(buffer, 0, count);
                }
            }
        } else {
            for (double[] block : tensor.blocks()) {
                stream.transfer(block, 0, block.length);
            }
        }
    }
}
