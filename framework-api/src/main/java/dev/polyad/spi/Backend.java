package dev.polyad.spi;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.tensor.Tensor;
import java.nio.file.Path;
import java.util.Optional;

/** Opens a tensor for contraction, wherever its values are. */
public interface Backend extends Plugin {
    /** Whether to use this backend for a tensor when the request names none. */
    boolean isDefaultFor(Tensor tensor);

    /** Whether the same data may be opened again for each of several starts that run side by side. Otherwise they take turns. */
    default boolean isCheapToOpen() {
        return false;
    }

    /**
     * {@return whether it only applies Polyad's own dense kernels to values in this process; by default false} Solvers
     * may then make further products on the values themselves, and the search may compress them.
     *
     * @see FitContext#isLocal()
     * @since 1.1
     */
    default boolean isLocal() {
        return false;
    }

    /**
     * Names a format that hands a file to this backend without loading its values.
     *
     * @param file the input of a fit
     * @return the format's id; by default nothing
     * @since 1.1
     */
    default Optional<String> formatInPlace(Path file) {
        return Optional.empty();
    }

    /**
     * Opens data for one fit.
     *
     * @throws InvalidInputException for data that it cannot take, and for an infinite value
     */
    TensorOperator open(Dataset data, Parameters parameters, Parallel parallel);
}
