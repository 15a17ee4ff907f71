package dev.polyad.blocks;

import dev.polyad.data.Findings;
import dev.polyad.spi.RowUpdate;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import org.jspecify.annotations.Nullable;

/** The processes that hold the blocks of one tensor, as the driver sees them. */
public interface Cluster extends AutoCloseable {
    /** The shape of the whole tensor. */
    Shape shape();

    /** Whether any block has cell weights or missing cells. */
    boolean isWeighted();

    /** Whether the blocks hold every cell, and not lists of entries. */
    boolean isDense();

    /** Whether the vector kernels run on every block. */
    boolean isVectorised();

    /** The sum of the blocks' terms, taken in an order that timing does not change. */
    DenseTensor contract(Contraction contraction, @Nullable Matrix[] factors);

    /** As {@link TensorOperator#update}. */
    default boolean update(int mode, Matrix[] factors, RowUpdate rule, @Nullable Matrix result) {
        return false;
    }

    /** As {@link TensorOperator#findings}. */
    Findings findings();

    @Override
    void close();
}
