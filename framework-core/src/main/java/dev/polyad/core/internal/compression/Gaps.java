package dev.polyad.core.internal.compression;

import dev.polyad.engine.TuckerProducts;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.FilledTensor;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.Tensor;

/** Data with gaps, which can be filled in from a model. */
interface Gaps {
    /** The complete tensor that has a model's values in the gaps. */
    Tensor filledFrom(TuckerModel model);

    /** The sum of w·(x − m)². */
    double squaredResidual(TuckerModel model);

    /** Data in this process. */
    record Local(FilledTensor data) implements Gaps {
        @Override
        public FilledTensor filledFrom(TuckerModel model) {
            return data.filledFrom(model);
        }

        @Override
        public double squaredResidual(TuckerModel model) {
            return filledFrom(model).squaredResidual();
        }
    }

    /** Data that are filled in where a backend holds them. */
    record Remote(TensorOperator operator, TuckerProducts products) implements Gaps {
        @Override
        public Tensor filledFrom(TuckerModel model) {
            return new ProjectedTensor(
                    operator.shape(), factors -> products.projectFilled(factors, model), operator.kernel());
        }

        @Override
        public double squaredResidual(TuckerModel model) {
            return products.squaredResidual(model);
        }
    }
}
