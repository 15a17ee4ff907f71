package dev.polyad.blocks;

import dev.polyad.Registry;
import dev.polyad.data.Dataset;
import dev.polyad.spi.Backend;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.DenseTensor;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One block, open on the backend that this process would use for a whole tensor of its kind. */
public final class OpenBlock {
    private final Registry registry;
    private final Parallel parallel;
    private final TensorOperator values;
    private @Nullable TensorOperator weights;

    /** Opens a dense or a sparse block. */
    public OpenBlock(Registry registry, Dataset block, Parallel parallel) {
        this.registry = registry;
        this.parallel = parallel;
        values = open(block);
    }

    private TensorOperator open(Dataset block) {
        Backend backend = registry.backendFor(block.tensor());
        return backend.open(block, Parameters.of(backend, Map.of()), parallel);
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
        if (!ofWeights) {
            return values;
        }
        if (weights == null) {
            weights = values.weights().orElseGet(() -> {
                DenseTensor ones = DenseTensor.zeros(values.shape());
                ones.blocks().forEach(cells -> Arrays.fill(cells, 1));
                return open(Dataset.of(ones));
            });
        }
        return weights;
    }
}
