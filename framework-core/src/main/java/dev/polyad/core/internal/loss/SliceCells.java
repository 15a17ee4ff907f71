package dev.polyad.core.internal.loss;

import dev.polyad.core.internal.backend.SparseBackend;
import dev.polyad.data.Dataset;
import dev.polyad.spi.Loss;
import dev.polyad.storage.StoredValues;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.IncompleteTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.SparseTensor;
import java.util.Arrays;
import java.util.List;

/** The cells that a loss is evaluated at, slice by slice along any mode. Several threads may read at once. */
interface SliceCells {
    /** How many places a slice has, some of which may hold no cell that counts. */
    long places(int mode, int slice);

    /** Fills a chunk with the cells at as many places of a slice as it has room for. */
    void load(int mode, int slice, long firstPlace, Matrix[] factors, Chunk chunk);

    /** Whether every cell that is left out is an observed zero of weight 1. Otherwise none of them counts. */
    boolean omitsZeros();

    /** The places of all slices of a mode together. */
    long count();

    /** A list where it is the smaller, and the loss needs no more. */
    static SliceCells of(Dataset data, Loss loss) {
        boolean linear = loss.traits().contains(Loss.Trait.LINEAR_AT_ZERO)
                && data.weights().isEmpty();
        if (data.tensor() instanceof IncompleteTensor incomplete
                && data.weights().isEmpty()) {
            return new ListedSlices(incomplete.observed(), false);
        } else if (data.tensor() instanceof SparseTensor sparse) {
            if (linear && Arrays.stream(sparse.values()).noneMatch(Double::isNaN)) {
                return new ListedSlices(sparse, true);
            }
            Memory.require(
                    sparse.shape().cells(),
                    "the loss '" + loss.id() + "' visits the cells that are zero too, and a dense " + sparse.shape()
                            + " tensor");
        }
        DenseTensor values = data.tensor().toDense();
        long zeros = 0;
        for (double[] block : linear ? StoredValues.of(values) : List.<double[]>of()) {
            for (double value : block) {
                zeros += value == 0 ? 1 : 0;
                linear &= !Double.isNaN(value);
            }
        }
        return linear && zeros > values.shape().cells() / 2
                ? new ListedSlices(SparseBackend.nonzeros(values), true)
                : new DenseSlices(values, data.weights().orElse(null));
    }
}
