package dev.polyad.hooi.internal.solver;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.hooi.internal.model.Ranks;
import dev.polyad.hooi.internal.model.TuckerModels;
import dev.polyad.model.Tucker;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.ErrorLevels;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Search;
import dev.polyad.tensor.Shape;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The starts of one nonnegative fit. Most are made from the fit without constraints, whose error also bounds theirs. */
final class NonnegativeSearch implements Search<TuckerModel> {
    static final double FIRST_DAMPING = 1e-3;
    private static final double POLISH_DAMPING = 1e-7;
    private static final int UNCONSTRAINED_ITERATIONS = 120;

    private static final int FIRST_STARTS = 5;

    /** An error within this share of the bound is the same fit to the engine. */
    private static final double BOUND_TOLERANCE = 5e-5;

    /** The dominance at which four starts that agree confirm a fit. */
    private static final double MEDIUM_DOMINANCE = 10;

    private @Nullable FitResult<TuckerModel> unconstrained;

    /** It has the request's seed, so that it does not matter which start asks first. */
    private synchronized FitResult<TuckerModel> unconstrained(FitContext context) {
        if (unconstrained == null) {
            FitRequest<?> asked = context.request();
            FitRequest<TuckerModel> free = Tucker.ranks(Ranks.atMost(Integer.MAX_VALUE, RandomStart.ranks(context)))
                    .backend(asked.backend().toString())
                    .seed(asked.seed())
                    .maxIterations(UNCONSTRAINED_ITERATIONS);
            unconstrained = context.solve(
                    context.data(),
                    asked.starts().isPresent() ? free.starts(asked.starts().getAsInt()) : free);
        }
        return unconstrained;
    }

    /** The one start of a fit without a search. */
    static Iteration alone(FitContext context) {
        NonnegativeSearch search = new NonnegativeSearch();
        return search.iterate(
                context,
                Hooi.choosesStart(context)
                        ? search.start(context, 0)
                        : NonnegativeStarts.from(context, context.start()));
    }

    @Override
    public Class<TuckerModel> modelType() {
        return TuckerModel.class;
    }

    @Override
    public Iteration iterate(FitContext context, TuckerModel start) {
        return new NonnegativeIteration(context, NonnegativeStarts.from(context, start), FIRST_DAMPING);
    }

    @Override
    public Iteration polish(FitContext context, TuckerModel start) {
        return new NonnegativeIteration(context, start, POLISH_DAMPING);
    }

    /** Rotated starts are quick but reach few distinct minima, so if the first starts confirm nothing, most later ones are random. */
    @Override
    public TuckerModel start(FitContext context, int index) {
        FitResult<TuckerModel> free = unconstrained(context);
        if (index < FIRST_STARTS ? index % 3 == 2 : index % 4 != 3) {
            return NonnegativeStarts.guided(context, NonnegativeStarts.random(context), free.model());
        }
        return NonnegativeStarts.rotated(
                context, free.model(), RandomStart.ranks(context), fittedNoise(free), index > 0);
    }

    /** The share of the sum of squares that a model's parameters take from white noise, if the residual is such noise. */
    private static double fittedNoise(FitResult<TuckerModel> fit) {
        Shape shape = fit.model().shape();
        double parameters =
                Ranks.freeParameters(shape, fit.model().core().shape().sizes());
        return fit.relativeError() * fit.relativeError() * parameters / shape.cells();
    }

    @Override
    public Optional<TuckerModel> repair(FitContext context, TuckerModel best, int attempt) {
        return Optional.of(NonnegativeStarts.repaired(context, best, attempt));
    }

    @Override
    public boolean trustsFirstStart() {
        return true;
    }

    @Override
    public double iterationWork(FitContext context) {
        return NonnegativeIteration.work(context, Shape.of(RandomStart.ranks(context)));
    }

    /**
     * No model can gain more than this one's excess over the bound. Even the true model has an excess, the noise that
     * the free parameters fit, so a smaller one is strong evidence if no component is that weak.
     */
    @Override
    public double dominance(FitContext context, TuckerModel model, double error) {
        FitResult<TuckerModel> free = unconstrained(context);
        if (!isBound(free)) {
            return 0;
        }
        double bound = free.relativeError();
        if (error <= Math.max(ErrorLevels.NEGLIGIBLE, bound * (1 + BOUND_TOLERANCE))) {
            return Double.POSITIVE_INFINITY;
        }
        double excess = error * error - bound * bound;
        double weakest = 1;
        for (double[] spectrum : TuckerModels.spectra(free.model())) {
            weakest = Math.min(weakest, spectrum[spectrum.length - 1]);
        }
        return excess <= fittedNoise(free) ? Math.min(MEDIUM_DOMINANCE, weakest * weakest / excess) : 0;
    }

    private static boolean isBound(FitResult<?> free) {
        return free.converged() && free.findings().metrics().getOrDefault(CONFIRMED, 0.0) == 1;
    }

    @Override
    public void describe(FitContext context, List<FitResult.Start> starts, List<TuckerModel> models) {
        if (!context.cancelled() && isBound(unconstrained(context))) {
            context.findings()
                    .metric("unconstrainedError", unconstrained(context).relativeError());
        }
    }
}
