package dev.polyad.core.internal.scan;

import dev.polyad.FitRequest;
import dev.polyad.Registry;
import dev.polyad.data.Dataset;
import dev.polyad.model.Model;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Solver;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntConsumer;

/** The fits that the engine makes for a scan or a check, on one job's threads. Data are as the family has prepared them. */
public interface Fitter {
    /** The starts of a quick fit, beside any that comes from a related model. */
    int QUICK_STARTS = 3;

    /** The tolerance of a quick fit. */
    double QUICK_TOLERANCE = 1e-5;

    /** From this many cells on, fits of parts of the data take turns. */
    long LARGE_TENSOR = 1 << 21;

    /** The fit's threads. Fits that run in their tasks use one thread each. */
    Parallel threads();

    /** The plugins. */
    Registry plugins();

    /** Whether the job was cancelled. */
    boolean cancelled();

    /** Whether a request's solver has any of some capabilities. */
    boolean can(FitRequest<?> request, Solver.Capability... anyOf);

    /** Whether a constraint of the request holds a factor at its starting values. */
    boolean hasFrozenFactor(FitRequest<?> request);

    /** The request with a model as its one start. */
    FitRequest<?> from(FitRequest<?> request, Model start);

    /** A start for a request on some data, in their own units. */
    Model make(Dataset data, FitRequest<?> request, Function<FitContext, Model> start);

    /** The best model, neither in canonical form nor checked, from the request's starts and some more. */
    Model roughly(Dataset data, FitRequest<?> request, List<Function<FitContext, Model>> starts);

    /** The sum of w·(x − m)² over the sum of w·x². */
    double squaredRelativeError(Dataset data, FitRequest<?> request, Model model);

    /** The request for a quick fit of part of the data. */
    default FitRequest<?> quickly(FitRequest<?> request) {
        boolean open =
                request.start().isEmpty() && request.starts().isEmpty() && !can(request, Solver.Capability.DIRECT);
        return (open ? request.starts(QUICK_STARTS) : request)
                .tolerance(request.tolerance() == 0 ? 0 : Math.max(QUICK_TOLERANCE, request.tolerance()));
    }

    /** Runs fits of parts of some data, side by side unless the copies would be large. */
    default void forEach(Dataset data, int count, IntConsumer fit) {
        (data.shape().cells() < LARGE_TENSOR ? threads() : Parallel.sequential()).forEach(count, fit);
    }
}
