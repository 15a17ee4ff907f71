package dev.polyad.hooi.internal.model;

import dev.polyad.model.Model;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.List;

/** Factors without a core, which are enough to start a fit from. */
public record BareFactors(List<Matrix> factors) implements Model {
    /** The factors of a Tucker model, or of bare factors. */
    public static List<Matrix> of(Model model) {
        if (model instanceof BareFactors bare) {
            return bare.factors;
        }
        return TuckerModels.require(model).factors();
    }

    @Override
    public Shape shape() {
        return Shape.of(factors.stream().mapToInt(Matrix::rows).toArray());
    }

    @Override
    public DenseTensor reconstruct(int from, int to) {
        return TuckerModels.require(this).reconstruct(from, to);
    }

    @Override
    public Model scaled(double factor) {
        return this;
    }
}
