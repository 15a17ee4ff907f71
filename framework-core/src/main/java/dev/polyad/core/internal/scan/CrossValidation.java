package dev.polyad.core.internal.scan;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.core.internal.dense.CellSet;
import dev.polyad.data.Dataset;
import dev.polyad.model.Model;
import dev.polyad.spi.RankRules;
import dev.polyad.spi.Solver;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Fits the data without some of their cells, the same at every rank, and measures the model's error on those. */
final class CrossValidation {
    /** So many cells are held out in all, as far as a few folds of a tenth each allow. */
    private static final int HELD_OUT = 4000;

    private static final double LARGEST_SHARE = 0.1;
    private static final int MOST_FOLDS = 5;

    /** With this many cells for each parameter, a model forgets the held-out ones as soon as it is fitted without them. */
    private static final int CELLS_TO_FORGET = 20;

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
        share = Math.min(LARGEST_SHARE, (double) HELD_OUT / observed);
        lower = new Model[share < LARGEST_SHARE ? 1 : (int) Math.min(MOST_FOLDS, HELD_OUT / (share * observed))];
    }

    /**
     * The relative error on the held-out cells, weighted as the fit is; NaN where it cannot be found.
     *
     * @param fitsNoise whether the rank is ruled out already, so that a rough figure will do
     */
    double error(FitResult<?> fit, boolean fitsNoise) {
        if (!(data.tensor() instanceof DenseTensor)
                || !fitter.can(fit.request(), Solver.Capability.MISSING, Solver.Capability.WEIGHTS)) {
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

    /** For a scan that goes back to a rank that it has passed. */
    void forgetLowerRanks() {
        Arrays.fill(lower, null);
    }

    private double squaredError(FitResult<?> fit, int fold, boolean fitsNoise) {
        DenseTensor values = data.tensor().toDense();
        DenseTensor part = values.copy();
        CellSet held = heldOut(fold);
        for (long cell = held.next(0); cell < held.size(); cell = held.next(cell + 1)) {
            part.setFlat(cell, Double.NaN);
        }
        FitRequest<?> request = fitter.quickly(fit.request());
        Model before = lower[fold];
        Model model;
        if (fitter.can(request, Solver.Capability.DIRECT)) {
            model = fitter.roughly(data.withTensor(part), request, List.of());
        } else if (CELLS_TO_FORGET * rules.freeParameters(request.rank()) < observed) {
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
        part.blocks().forEach(block -> Arrays.fill(block, Double.NaN));
        for (long cell = held.next(0); cell < held.size(); cell = held.next(cell + 1)) {
            part.setFlat(cell, values.getFlat(cell));
        }
        return fitter.squaredRelativeError(data.withTensor(part), request, model);
    }

    private CellSet heldOut(int fold) {
        Shape shape = data.shape();
        CellSet held = new CellSet(shape.cells());
        for (long cell = 0; cell < shape.cells(); cell++) {
            long drawn = rules.representative(cell);
            held.add(cell, (int) (new SplittableRandom(seed + drawn).nextDouble() / share) == fold ? 1 : 0);
        }
        return held;
    }
}
