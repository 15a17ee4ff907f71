package dev.polyad.cp.internal.solver;

import dev.polyad.model.TuckerModel;
import dev.polyad.spi.Backend;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensor;

/** A tensor held as a Tucker model with orthonormal factors, and the backend that contracts its core. */
public record CompressedTensor(TuckerModel model, Backend coreBackend) implements Tensor {
    @Override
    public Shape shape() {
        return model.shape();
    }

    @Override
    public DenseTensor toDense() {
        return model.reconstruct();
    }
}
