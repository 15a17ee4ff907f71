package dev.polyad.blocks;

import dev.polyad.Registry;
import dev.polyad.data.Dataset;
import dev.polyad.spi.Backend;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.SparseTensor;
import java.util.Arrays;
import java.util.Map;

/** One block, open on the backend that this process would use for a whole tensor of its kind. */
public final class OpenBlock {
    private final TensorOperator values;

    /** Opens a dense or a sparse block, with all that it keeps whatever the rank. */
    public OpenBlock(Registry registry, Dataset block, Parallel parallel) {
        Backend backend = registry.backendFor(block.tensor());
        values = backend.open(block, Parameters.of(backend, Map.of()), parallel);
        if (block.tensor() instanceof SparseTensor) {
            // The first product along each mode sorts the entries for it.
            Matrix[] columns = Arrays.stream(block.shape().sizes())
                    .mapToObj(size -> Matrix.zeros(size, 1))
                    .toArray(Matrix[]::new);
            for (int mode = 0; mode < columns.length; mode++) {
                values.mttkrp(mode, columns, columns[mode]);
            }
        }
    }

    /** Whether it has cell weights or missing cells. */
    public boolean isWeighted() {
        return values.weights().isPresent();
    }

    /** Whether the vector kernels run on it. */
    public boolean isVectorised() {
        return values.kernel().equals("vector");
    }

    /** The block's operator, or that of its weights: ones, if only other blocks have missing cells. */
    public TensorOperator operator(boolean ofWeights) {
        return ofWeights ? values.weights().orElseGet(() -> new OnesOperator(values.shape(), values.kernel())) : values;
    }
}
