package dev.polyad.io.internal.array;

import dev.polyad.storage.Loading;
import dev.polyad.storage.NumberType;
import dev.polyad.storage.PackedValues;
import dev.polyad.tensor.ComplexTensor;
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

    /** Fills the parts of a complex tensor from a stream that has each cell's two parts side by side, and returns them. */
    public Loading fillPairs(Loading parts, Values source) throws IOException {
        if (this == ROW_MAJOR) {
            return fill(parts, source);
        }
        Shape shape = ComplexTensor.ofParts(parts.tensor()).shape();
        transpose(parts.tensor(), Transposition.Walk.ofPairs(shape), source, true);
        return parts;
    }

    /** Fills part 0, the real one, or part 1 of a complex tensor from a column-major stream of that part alone. */
    public static void fillPart(ComplexTensor target, int part, Values source) throws IOException {
        transpose(target.parts(), Transposition.Walk.ofPart(target.shape(), part), source, true);
    }

    /** The inverse of {@link #fillPart}. */
    public static void writePart(ComplexTensor tensor, int part, Values sink) throws IOException {
        transpose(tensor.parts(), Transposition.Walk.ofPart(tensor.shape(), part), sink, false);
    }

    private static void transpose(DenseTensor tensor, Transposition.Walk walk, Values stream, boolean inward)
            throws IOException {
        new Transposition(tensor, walk, Transposition.bufferFor(walk.modes()), inward).run(stream);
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
