package dev.polyad.spi;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.tensor.Tensor;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Opens a tensor for contraction, wherever its values are. One instance serves every fit at once, so all state belongs
 * in the {@link TensorOperator}.
 *
 * @since 1.0
 */
public interface Backend extends Plugin {
    /**
     * Tells whether to use this backend when the request names none. Of those that agree, the first by id is used.
     *
     * @param tensor of any kind, whose values need not be in this process
     * @return whether this backend is meant for it
     */
    boolean isDefaultFor(Tensor tensor);

    /**
     * {@return whether the same data may be opened again for each of several starts that run side by side; by default
     * false} Otherwise they take turns on one operator.
     */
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
     * Names a format that hands a file to this backend without loading its values. The command line uses it where an
     * option of this backend was typed, and no format, mask, weights, uncertainties, centring or scaling.
     *
     * @param file the input of a fit
     * @return the format's id; by default nothing
     * @since 1.1
     */
    default Optional<String> formatInPlace(Path file) {
        return Optional.empty();
    }

    /**
     * Opens data for one fit. The engine closes the operator. It may open several in one fit, some at the same time:
     * for starts that run side by side, and for data that it has rescaled, compressed or split.
     *
     * @param data not to be modified; NaN is missing, and weights must be honoured or refused
     * @param parameters this backend's
     * @param parallel the threads that the operator may use
     * @return an operator that shares no work space with any other
     * @throws InvalidInputException for data that it cannot take, and for an infinite value
     */
    TensorOperator open(Dataset data, Parameters parameters, Parallel parallel);
}
