package dev.polyad.core.internal.compression;

import dev.polyad.PluginException;
import dev.polyad.spi.Compressor;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensor;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A tensor that is known only through its mode products, and is its own operator. See {@link Compressor#needsOnlyModeProducts}. */
public record ProjectedTensor(Shape shape, Function<@Nullable Matrix[], DenseTensor> products, String kernel)
        implements Tensor, TensorOperator {
    static ProjectedTensor of(TensorOperator operator) {
        return new ProjectedTensor(operator.shape(), operator::project, operator.kernel());
    }

    @Override
    public DenseTensor project(@Nullable Matrix[] factors) {
        return products.apply(factors);
    }

    @Override
    public DenseTensor toDense() {
        return project(new Matrix[shape.order()]);
    }

    @Override
    public double squaredNorm() {
        throw refusal();
    }

    @Override
    public void mttkrp(int mode, Matrix[] factors, Matrix result) {
        throw refusal();
    }

    @Override
    public double squaredResidual(Matrix[] factors) {
        throw refusal();
    }

    private static PluginException refusal() {
        return new PluginException("the compressor has said that it needs only mode products, but asked for more");
    }
}
