package dev.polyad.io.internal.hdf5;

import dev.polyad.InvalidInputException;
import dev.polyad.io.internal.array.Node;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.Shape;
import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.exceptions.HdfException;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.file.Path;
import java.util.Map;

/** Writes vectors, strings and tensors at the top of a new HDF5 file. */
final class Hdf5Writer {
    private static final int DOUBLES_PER_ARRAY_HEADER = 3;

    private Hdf5Writer() {}

    static void write(Map<String, Node> variables, Path path) throws IOException {
        try (WritableHdfFile file = HdfFile.write(path)) {
            for (Map.Entry<String, Node> variable : variables.entrySet()) {
                file.putDataset(
                        variable.getKey(),
                        variable.getValue() instanceof Node.Numbers numbers
                                ? nested(numbers.dense())
                                : Node.textOf(variable.getValue()).toArray(String[]::new));
            }
        } catch (HdfException e) {
            throw new IOException("HDF5 cannot be written: " + e.getMessage(), e);
        }
    }

    /** jHDF takes a tensor only as arrays of arrays. */
    private static Object nested(DenseTensor tensor) {
        Shape shape = tensor.shape();
        if (shape.cells() > Integer.MAX_VALUE / Double.BYTES) {
            throw new InvalidInputException("at most 2 GB can be written as HDF5; write .npy or .npz instead");
        }
        long rows = shape.cells(0, shape.order() - 1);
        Memory.require(shape.cells() + DOUBLES_PER_ARRAY_HEADER * rows * shape.order(), "writing HDF5");
        Object arrays = Array.newInstance(double.class, shape.sizes());
        fill(arrays, tensor, 0);
        return arrays;
    }

    private static long fill(Object arrays, DenseTensor tensor, long offset) {
        if (arrays instanceof double[] row) {
            tensor.read(offset, row, 0, row.length);
            return offset + row.length;
        }
        long next = offset;
        for (Object inner : (Object[]) arrays) {
            next = fill(inner, tensor, next);
        }
        return next;
    }
}
