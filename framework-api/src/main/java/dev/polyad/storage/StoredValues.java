package dev.polyad.storage;

import dev.polyad.tensor.ComplexTensor;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.tensor.Tensor;
import java.util.List;
import java.util.stream.LongStream;

/** A pass over the values of a dense, sparse or complex tensor, which leaves packed ones packed. */
public final class StoredValues {
    private static final int STRETCH = 1 << 13;

    private StoredValues() {}

    /** The values in order, as arrays that are to be read only, and only until the next is asked for. */
    public static Iterable<double[]> of(Tensor tensor) {
        if (tensor instanceof SparseTensor sparse) {
            return List.of(sparse.values());
        }
        DenseTensor dense = tensor instanceof ComplexTensor complex ? complex.parts() : tensor.toDense();
        if (PackedValues.of(dense).isEmpty()) {
            return dense.blocks();
        }
        long cells = dense.shape().cells();
        return () -> {
            double[] reused = new double[STRETCH];
            return LongStream.iterate(0, first -> first < cells, first -> first + STRETCH)
                    .mapToObj(first -> {
                        double[] values = cells - first < STRETCH ? new double[(int) (cells - first)] : reused;
                        dense.read(first, values, 0, values.length);
                        return values;
                    })
                    .iterator();
        };
    }
}
