package dev.polyad.hooi.internal.solver;

import dev.polyad.model.Model;
import dev.polyad.model.TuckerModel;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.tensor.Matrix;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** HOOI on complete data, one sweep a step. */
final class HooiIteration implements Iteration {
    private final CompleteData data;
    private final Sweeps sweeps;
    private @Nullable TuckerModel model;

    HooiIteration(FitContext context, List<Matrix> orthonormalFactors) {
        this.data = new CompleteData(context);
        this.sweeps = new Sweeps(context, orthonormalFactors);
    }

    @Override
    public double step() {
        model = sweeps.sweep(data::project);
        return data.error(model);
    }

    @Override
    public Model model() {
        return Objects.requireNonNull(model, "no step was made");
    }
}
