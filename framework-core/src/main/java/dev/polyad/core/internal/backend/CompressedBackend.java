package dev.polyad.core.internal.backend;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.spi.Backend;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.Tensor;

/** Contracts a compressed tensor through its core, so that constraints still act on full-size factors (Bro and Andersson 1998). */
public final class CompressedBackend implements Backend {
    @Override
    public String id() {
        return "compressed";
    }

    @Override
    public String description() {
        return "Used by the search among starts, on data that it has compressed.";
    }

    @Override
    public boolean isDefaultFor(Tensor tensor) {
        return tensor instanceof CompressedTensor;
    }

    @Override
    public boolean isCheapToOpen() {
        return true;
    }

    @Override
    public TensorOperator open(Dataset data, Parameters parameters, Parallel parallel) {
        if (!(data.tensor() instanceof CompressedTensor compressed)
                || data.weights().isPresent()) {
            throw new InvalidInputException(
                    "the backend 'compressed' takes only what the solver 'auto' has compressed");
        }
        return new CompressedOperator(compressed, parallel);
    }
}
