package dev.polyad.core.internal.scan;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.model.Model;
import dev.polyad.spi.RankRules;
import dev.polyad.spi.Solver;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.IncompleteTensor;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.tensor.Tensor;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Fits the data without some of their cells, the same at every rank, and measures the model's error on those. */
final class CrossValidation {
    /** So many cells are held out in all, as far as a few folds of a tenth each allow. */
    private static final int HELD_OUT_CELLS = 4000;

    private static final double LARGEST_SHARE = 0.1;
    private static final int MOST_FOLDS = 5;

    /** With this many cells per parameter, a fold may start from the full fit: its held-out cells leave no trace after refitting. */
    private static final int CELLS_PER_PARAMETER_FOR_WARM_START = 20;

    private static final int ROUGH_ITERATIONS = 40;

    private final Fitter fitter;
    private final RankRules rules;
    private final Dataset data;
    private final long observed;
    private final long seed;
    private final double share;

    /** Each fold's model of the rank before. */
    private final @Nullable Model[] lower;

    CrossValidation(Fitter fitter, RankRules rules, Dataset data, long observed, long seed) {
        this.fitter = fitter;
        this.rules = rules;
        this.data = data;
        this.observed = observed;
        this.seed = new SplittableRandom(seed).nextLong();
        share = Math.min(LARGEST_SHARE, (double) HELD_OUT_CELLS / observed);
        lower = new Model[share < LARGEST_SHARE ? 1 : (int) Math.min(MOST_FOLDS, HELD_OUT_CELLS / (share * observed))];
    }

    /**
     * The relative error on the held-out cells, weighted as the fit is; NaN where it cannot be found.
     *
     * @param fitsNoise whether the rank is ruled out already, so that a rough figure will do
     */
    double error(FitResult<?> fit, boolean fitsNoise) {
        if (!(data.tensor() instanceof DenseTensor || data.tensor() instanceof IncompleteTensor)
                || !solverTakesGaps(fit.request())) {
            return Double.NaN;
        }
        double[] squares = new double[lower.length];
        try {
            fitter.forEach(data, lower.length, fold -> squares[fold] = squaredError(fit, fold, fitsNoise));
        } catch (InvalidInputException e) {
            // There may be no memory for a copy, or no cell left.
            return Double.NaN;
        }

        return Math.sqrt(Arrays.stream(squares).average().orElseThrow());
    }

    /** Whether the request's solver can fit data from which cells are held out. */
    boolean solverTakesGaps(FitRequest<?> request) {
        return fitter.can(request, Solver.Capability.MISSING, Solver.Capability.WEIGHTS);
    }

    /** For a scan that goes back to a rank that it has passed. */
    void forgetLowerRanks() {
        Arrays.fill(lower, null);
    }

    private double squaredError(FitResult<?> fit, int fold, boolean fitsNoise) {
        Tensor part = part(fold, false);
        FitRequest<?> request = fitter.quickly(fit.request());
        Model before = lower[fold];
        Model model;
        if (fitter.can(request, Solver.Capability.DIRECT)) {
            model = fitter.roughly(data.withTensor(part), request, List.of());
        } else if (CELLS_PER_PARAMETER_FOR_WARM_START * rules.freeParameters(request.rank()) < observed) {
            model = fitter.roughly(data.withTensor(part), fitter.from(request, fit.model()), List.of());
        } else {
            model = fitter.roughly(
                    data.withTensor(part),
                    fitsNoise
                            ? request.starts(1)
                                    .maxIterations(Math.min(
                                            ROUGH_ITERATIONS,
                                            request.maxIterations().orElse(ROUGH_ITERATIONS)))
                            : request,
                    before == null
                            ? List.of()
                            : List.of(context -> rules.grown(context, before.scaled(context.scale()))));
        }
        lower[fold] = model;
        return fitter.squaredRelativeError(data.withTensor(part(fold, true)), request, model);
    }

    /** A copy of the data with only the cells that a fold holds out, or with only the others. */
    private Tensor part(int fold, boolean heldOut) {
        LongPredicate hidden = cell -> heldOut
                != ((int) (new SplittableRandom(seed + rules.representative(cell)).nextDouble() / share) == fold);
        if (data.tensor() instanceof IncompleteTensor incomplete) {
            SparseTensor part = incomplete.observed().map(value -> value);
            Arrays.setAll(
                    part.values(),
                    entry -> hidden.test(data.shape().offset(part.index(entry))) ? Double.NaN : part.values()[entry]);
            return IncompleteTensor.of(part);
        }
        DenseTensor part = data.tensor().toDense().copy();
        for (long cell = 0, cells = part.shape().cells(); cell < cells; cell++) {
            if (hidden.test(cell)) {
                part.setFlat(cell, Double.NaN);
            }
        }
        return part;
    }
}
