package dev.polyad.benchmarks.search;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.model.Model;
import dev.polyad.spi.Search;
import java.util.function.BooleanSupplier;

/**
 * One draw of a problem, with default settings.
 *
 * @param warned whether the result says that it may not be the best
 */
record Trial(boolean right, boolean warned, int starts, double seconds) {
    /** An error this near the reference, as a share of it, has reached it. */
    private static final double NEAR = 1e-4;

    /** An error this small counts as an exact fit. */
    static final double NO_ERROR = 1e-9;

    /** A fit that is right if it reaches an error. */
    static Trial of(FitResult<?> fit, double reference) {
        return of(fit, misfit(fit) <= Math.max(NO_ERROR, reference * (1 + NEAR)));
    }

    /** Only a warning about the search or about convergence counts, not one about the components. */
    static Trial of(FitResult<?> fit, boolean right) {
        boolean warned = !fit.converged() || fit.findings().metrics().getOrDefault(Search.CONFIRMED, 1.0) == 0;
        return new Trial(right, warned, fit.starts().size(), fit.seconds());
    }

    /** A fit that is right if it does as well as one that starts from the planted model. */
    static Trial against(Polyad polyad, Model truth, Dataset data, FitRequest<?> request) {
        return of(polyad.fit(data, request), misfit(polyad.fit(data, request.startFrom(truth))));
    }

    /** Advice or a warning, which is either right or silently wrong. */
    static Trial timed(BooleanSupplier isRight) {
        long began = System.nanoTime();
        return new Trial(isRight.getAsBoolean(), false, 0, (System.nanoTime() - began) * 1e-9);
    }

    private static double misfit(FitResult<?> fit) {
        return fit.findings().metrics().getOrDefault("weightedRelativeError", fit.relativeError());
    }
}
