package dev.polyad.storage;

import dev.polyad.tensor.ComplexTensor;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.IncompleteTensor;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.tensor.Tensor;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.LongStream;

/** A pass over the values of a tensor in this process, which leaves packed ones packed. */
public final class StoredValues {
    private static final int VALUES_PER_READ = 1 << 13;

    private StoredValues() {}

    /** The values in order, as arrays that are to be read only, and only until the next is asked for. */
    public static Iterable<double[]> of(Tensor tensor) {
        Optional<SparseTensor> listed = entries(tensor);
        if (listed.isPresent()) {
            return List.of(listed.get().values());
        }
        DenseTensor dense = tensor instanceof ComplexTensor complex ? complex.parts() : tensor.toDense();
        if (PackedValues.of(dense).isEmpty()) {
            return dense.blocks();
        }
        long cells = dense.shape().cells();
        return () -> {
            double[] reused = new double[VALUES_PER_READ];
            return LongStream.iterate(0, first -> first < cells, first -> first + VALUES_PER_READ)
                    .mapToObj(first -> {
                        double[] values = cells - first < VALUES_PER_READ ? new double[(int) (cells - first)] : reused;
                        dense.read(first, values, 0, values.length);
                        return values;
                    })
                    .iterator();
        };
    }

    /** The listed cells of a sparse or an incomplete tensor. */
    public static Optional<SparseTensor> entries(Tensor tensor) {
        return tensor instanceof IncompleteTensor incomplete
                ? Optional.of(incomplete.observed())
                : Optional.ofNullable(tensor instanceof SparseTensor sparse ? sparse : null);
    }

    /** Whether this process holds a tensor's values. */
    public static boolean areHere(Tensor tensor) {
        return tensor instanceof DenseTensor
                || tensor instanceof ComplexTensor
                || entries(tensor).isPresent();
    }

    /** How many values are stored. */
    public static long count(Tensor tensor) {
        return entries(tensor)
                .map(listed -> (long) listed.values().length)
                .orElse((tensor instanceof ComplexTensor ? 2 : 1)
                        * tensor.shape().cells());
    }

    /** A new tensor of the same kind, with a function applied to each stored value. */
    public static Tensor map(Tensor tensor, DoubleUnaryOperator function) {
        if (tensor instanceof IncompleteTensor incomplete) {
            return IncompleteTensor.of(incomplete.observed().map(function));
        } else if (tensor instanceof ComplexTensor complex) {
            return ComplexTensor.ofParts(complex.parts().map(function));
        }
        return tensor instanceof SparseTensor sparse
                ? sparse.map(function)
                : tensor.toDense().map(function);
    }
}
