package dev.polyad.core.internal.backend;

import dev.polyad.InvalidInputException;
import dev.polyad.core.internal.kernel.Kernels;
import dev.polyad.core.internal.sparse.IncompleteOperator;
import dev.polyad.core.internal.sparse.SparseOperator;
import dev.polyad.data.Dataset;
import dev.polyad.spi.Backend;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.TensorOperator;
import dev.polyad.storage.StoredValues;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.IncompleteTensor;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.tensor.Tensor;
import java.util.Arrays;

/** Contracts a coordinate tensor, at a cost that follows its entries. */
public final class SparseBackend implements Backend {
    @Override
    public String id() {
        return "sparse";
    }

    @Override
    public String description() {
        return "Coordinate tensors in memory, whose absent cells are zero or missing; the cost follows the number of entries.";
    }

    @Override
    public boolean isDefaultFor(Tensor tensor) {
        return StoredValues.entries(tensor).isPresent();
    }

    @Override
    public boolean isCheapToOpen() {
        return true;
    }

    @Override
    public TensorOperator open(Dataset data, Parameters parameters, Parallel parallel) {
        SparseTensor tensor = StoredValues.entries(data.tensor())
                .orElseGet(() -> nonzeros(data.tensor().toDense()));
        boolean complete = data.weights().isEmpty();
        for (int e = 0; e < tensor.values().length; e++) {
            if (Double.isInfinite(tensor.values()[e])) {
                throw LocalBackend.infinityAt(data, tensor.index(e));
            }
            complete &= !Double.isNaN(tensor.values()[e]);
        }
        if (!complete) {
            throw new InvalidInputException(
                    "the sparse backend takes no weights or missing cells; choose the backend 'local', which holds every cell");
        }
        return data.tensor() instanceof IncompleteTensor
                ? new IncompleteOperator(tensor, Kernels.best(), parallel)
                : new SparseOperator(tensor, Kernels.best(), parallel);
    }

    /** The cells that are not zero. */
    public static SparseTensor nonzeros(DenseTensor dense) {
        Shape shape = dense.shape();
        long count = dense.blocks().stream()
                .flatMapToDouble(Arrays::stream)
                .filter(value -> value != 0)
                .count();
        Memory.require(count * (shape.order() + 4), "a list of " + count + " entries");
        double[] values = Memory.doubles(count, "a list of entries");
        int[][] indices = new int[shape.order()][values.length];
        int entry = 0;
        for (long cell = 0; entry < count; cell++) {
            if (dense.getFlat(cell) != 0) {
                int[] index = shape.index(cell);
                for (int mode = 0; mode < index.length; mode++) {
                    indices[mode][entry] = index[mode];
                }
                values[entry++] = dense.getFlat(cell);
            }
        }
        return SparseTensor.of(shape, indices, values);
    }
}
