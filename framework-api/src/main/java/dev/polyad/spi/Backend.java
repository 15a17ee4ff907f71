package dev.polyad.spi;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.tensor.Tensor;

/** Opens a tensor for contraction, wherever its values are. */
public interface Backend extends Plugin {
    /** Whether to use this backend for a tensor when the request names none. */
    boolean isDefaultFor(Tensor tensor);

    /** Whether the same data may be opened again for each of several starts that run side by side. Otherwise they take turns. */
    default boolean isCheapToOpen() {
        return false;
    }

    /**
     * Opens data for one fit.
     *
     * @throws InvalidInputException for data that it cannot take, and for an infinite value
     */
    TensorOperator open(Dataset data, Parameters parameters, Parallel parallel);
}
