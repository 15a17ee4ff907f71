package dev.polyad.engine;

import dev.polyad.model.TuckerModel;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import org.jspecify.annotations.Nullable;

/** What compression needs of an operator beyond its mode products, to work where the values are. */
public interface TuckerProducts {
    /** Whether every cell is stored. Compressing a sparse tensor would cost more than it saves. */
    boolean isDense();

    /** As {@link TensorOperator#project}, on data without weights that have a model's values in their gaps. */
    DenseTensor projectFilled(@Nullable Matrix[] factors, TuckerModel fill);

    /** The sum of w·(x − m)², taken cell by cell. */
    double squaredResidual(TuckerModel model);
}
