package dev.polyad.parafac2.internal;

import dev.polyad.StopReason;
import dev.polyad.model.Model;
import dev.polyad.model.Parafac2Model;
import dev.polyad.numerics.ErrorLevels;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Parallel;
import java.util.Optional;

/** One start on the whole data, by the descent that suits them and the constraints. */
final class Parafac2Iteration implements Iteration {
    private final Samples samples;
    private final Descent descent;

    /** Stops at a perfect fit: profiles found by iteration are not exact to rounding, so further steps would gain almost nothing. */
    private final boolean stopsIfPerfect;

    Parafac2Iteration(Samples samples, FitContext context, Parafac2Model start, double damping) {
        this.samples = samples;
        Bounds bounds = Bounds.of(context);
        Terms terms = bounds.enforce(samples.toTerms(start)).balanced();
        Parallel parallel = samples.threads(context.parallel());
        descent = samples.isComplete() && !bounds.profiles()
                ? new ProcrustesDescent(samples.slices(), terms.factors(), bounds, damping, parallel)
                : new ProfileDescent(samples, terms, bounds, damping, parallel);
        stopsIfPerfect = descent instanceof ProfileDescent && context.request().tolerance() > 0;
    }

    @Override
    public double step() {
        return Math.sqrt(descent.step());
    }

    @Override
    public Optional<StopReason> finished() {
        if (descent.cost() <= ErrorLevels.PERFECT * ErrorLevels.PERFECT) {
            return stopsIfPerfect ? Optional.of(StopReason.TOLERANCE) : Optional.empty();
        }
        return descent.isStalled() ? Optional.of(StopReason.STALLED) : Optional.empty();
    }

    @Override
    public Model model() {
        return samples.toModel(descent.terms());
    }
}
