package dev.polyad.core.internal.weights;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.util.Arrays;

/** What is done to data with uncertainties. */
public final class Uncertainties {

    private Uncertainties() {}

    /** Turns uncertainties u into weights 1/u². */
    public static Dataset asWeights(Dataset data) {
        if (data.uncertainty().isEmpty()) {
            return data;
        }
        if (data.weights().isPresent()) {
            throw new InvalidInputException("give weights or uncertainties, not both");
        }
        DenseTensor uncertainty = data.uncertainty().get().tensor().toDense();
        Shape shape = data.shape();
        if (!uncertainty.shape().equals(shape)) {
            throw new InvalidInputException(
                    "the uncertainties have shape " + uncertainty.shape() + ", but the data have " + shape);
        }
        DenseTensor values = data.tensor().toDense();
        DenseTensor weights = DenseTensor.zeros(shape);
        for (long cell = 0; cell < shape.cells(); cell++) {
            double u = uncertainty.getFlat(cell);
            if (!Double.isNaN(values.getFlat(cell))) {
                if (!(u > 0)) {
                    throw new InvalidInputException("the uncertainty at " + Arrays.toString(shape.index(cell)) + " is "
                            + u + "; it must be positive");
                }
                weights.setFlat(cell, 1 / (u * u));
            }
        }
        return data.withUncertainty(null).withWeights(weights);
    }
}
