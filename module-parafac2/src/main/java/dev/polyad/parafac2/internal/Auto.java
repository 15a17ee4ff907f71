package dev.polyad.parafac2.internal;

import dev.polyad.model.Parafac2Model;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Search;
import dev.polyad.spi.Solver;
import java.util.Optional;
import java.util.Set;

/** Has the engine search among starts that are made on compressed samples, and fitted by Gauss-Newton steps. */
public final class Auto implements Solver {
    private static final double GIVEN_START_DAMPING = 1e-3;

    @Override
    public String id() {
        return "auto";
    }

    @Override
    public String family() {
        return Parafac2Family.ID;
    }

    @Override
    public String description() {
        return "Makes starts on compressed samples, and fits them by Levenberg-Marquardt with the profiles eliminated.";
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.NONNEGATIVE, Capability.WEIGHTS);
    }

    @Override
    public int defaultMaxIterations() {
        return 1000;
    }

    @Override
    public Iteration start(FitContext context) {
        return new Parafac2Iteration(
                Samples.of(context), context, (Parafac2Model) context.start(), GIVEN_START_DAMPING);
    }

    @Override
    public Optional<Search<?>> search(FitContext context) {
        return context.request().start().isPresent() ? Optional.empty() : Optional.of(new Parafac2Search(context));
    }
}
