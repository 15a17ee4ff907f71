package dev.polyad.core.internal.backend;

import dev.polyad.data.Dataset;
import dev.polyad.numerics.Products;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensor;
import java.util.Map;

/**
 * A tensor held as a core and its bases.
 *
 * @param core any gaps or weights of which are the same in every slice of each compressed mode
 */
public record CompressedTensor(Dataset core, Bases bases) implements Tensor {
    @Override
    public Shape shape() {
        return bases.expand(core.shape());
    }

    @Override
    public DenseTensor toDense() {
        DenseTensor result = core.tensor().toDense();
        for (Map.Entry<Integer, Matrix> basis : bases.byMode().entrySet()) {
            result = Products.project(result, basis.getKey(), basis.getValue().transpose(), Parallel.sequential());
        }
        return result;
    }
}
