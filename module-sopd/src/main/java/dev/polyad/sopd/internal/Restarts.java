package dev.polyad.sopd.internal;

import dev.polyad.Choice;
import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.data.Dataset;
import dev.polyad.model.CpModel;
import dev.polyad.model.Symmetric;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Products;
import dev.polyad.spi.Compressor;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.tensor.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Runs {@code lm} until a start is exact, or the best fit has come up often enough, or more would cost too much. */
final class Restarts {
    private static final int ITERATIONS = 400;
    private static final double TOLERANCE = 1e-4;
    private static final double EXACT = 1e-9;
    private static final double SAME_ERROR = 1e-3;
    private static final int SPARE_DIMENSIONS = 2;
    private static final int MOST_STARTS = 40;
    private static final int FEWEST_STARTS = 3;

    /** While the starts are cheap the best fit must come up this often; after that, twice. */
    private static final int CLEAR_AGREEMENT = 6;

    private static final double CHEAP_WORK = 2e10;
    private static final double MOST_WORK = 1e12;

    private final TiedProblem problem;
    private final FitContext context;
    private final int rank;
    private final List<FitResult<CpModel>> runs = new ArrayList<>();

    /** Each mode's basis; none where the starts run on the full tensor. */
    private final Matrix[] bases;

    private final Dataset data;

    /** The share of the sum of squares that {@link #data} holds. */
    private final double kept;

    Restarts(TiedProblem problem) {
        this.problem = problem;
        context = problem.context;
        rank = context.request().rank().single();
        bases = bases();
        data = bases.length == 0
                ? context.data()
                : Dataset.of(context.operator().project(bases));
        DenseTensor core = bases.length == 0 ? null : data.tensor().toDense();
        kept = core == null
                ? 1
                : Math.min(1, Tensors.inner(core, core) / context.operator().squaredNorm());
    }

    /** The modes of a group all take the basis of the first, so that the core is symmetric too. */
    private Matrix[] bases() {
        FitRequest<?> request = context.request();
        Shape shape = context.data().shape();
        Shape core = Shape.of(Arrays.stream(shape.sizes())
                .map(size -> Math.min(size, rank + SPARE_DIMENSIONS))
                .toArray());
        Optional<Compressor> compressor =
                context.registry().all(Compressor.class).stream().findFirst();
        boolean plain = request.constraints().isEmpty()
                && request.initializer().isEmpty()
                && List.of(Choice.AUTO, "local").contains(request.backend().id())
                && context.data().tensor() instanceof DenseTensor
                && context.operator().weights().isEmpty();
        if (compressor.isEmpty()
                || !plain
                || !context.parameters().flag("compress")
                || 3 * core.cells() > shape.cells()) {
            return new Matrix[0];
        }
        TuckerModel tucker = compressor.get().compress(context, core.sizes());
        return IntStream.range(0, shape.order())
                .mapToObj(mode -> tucker.factor(problem.symmetry.leader(mode)))
                .toArray(Matrix[]::new);
    }

    /** Runs the starts, and returns the iteration that carries on from the best on the full tensor. */
    Iteration polishBest() {
        OptionalInt asked = context.request().starts();
        SplittableRandom seeds = new SplittableRandom(context.seed());
        do {
            runs.add(context.solve(data, request(seeds.nextInt(Integer.MAX_VALUE))));
        } while (!context.cancelled() && (asked.isPresent() ? runs.size() < asked.getAsInt() : wantsMore()));

        context.continueFrom(best(), runs, this::toFullError);
        context.findings()
                .note("auto ran lm from " + runs.size() + (runs.size() == 1 ? " start" : " starts")
                        + (bases.length == 0 ? "" : " on a " + data.shape() + " core") + ", of which " + timesBest()
                        + " reached the best fit, and polished that.");
        Matrix[] factors = best().model().factors().toArray(Matrix[]::new);
        for (int mode = 0; mode < bases.length; mode++) {
            factors[mode] = Products.multiply(bases[mode], factors[mode]);
        }
        return LmIteration.polishing(problem, CpModel.of(best().model().weights(), factors));
    }

    private double toFullError(double error) {
        return Math.sqrt(1 - kept * (1 - error * error));
    }

    private FitRequest<CpModel> request(long seed) {
        FitRequest<?> outer = context.request();
        int limit = Math.min(ITERATIONS, outer.maxIterations().orElse(Integer.MAX_VALUE) - 1);
        FitRequest<CpModel> request = Symmetric.rank(rank)
                .set(Symmetry.SETTING, problem.symmetry)
                .solver("lm")
                .seed(seed)
                .maxIterations(Math.max(1, limit))
                .tolerance(outer.tolerance() > 0 ? Math.max(TOLERANCE, outer.tolerance()) : 0)
                .targetError(
                        Math.max(EXACT, bases.length == 0 ? outer.targetError().orElse(0) : 0));
        for (int mode = 0; mode < data.shape().order(); mode++) {
            if (problem.isNonnegative(mode)) {
                request = request.constrain(mode, "nonnegative");
            }
        }
        return outer.initializer()
                .map(Choice::toString)
                .map(request::initializer)
                .orElse(request);
    }

    private FitResult<CpModel> best() {
        return runs.stream()
                .min(Comparator.comparingDouble(FitResult::relativeError))
                .orElseThrow();
    }

    private long timesBest() {
        double limit = Math.max(EXACT, (1 + SAME_ERROR) * best().relativeError());
        return runs.stream().filter(run -> run.relativeError() <= limit).count();
    }

    private boolean wantsMore() {
        double error = best().relativeError();
        if (error <= EXACT
                || toFullError(error) <= context.request().targetError().orElse(0)
                || runs.size() >= MOST_STARTS) {
            return false;
        }
        double work = runs.stream().mapToInt(FitResult::iterations).sum() * workPerIteration();
        return timesBest() < (work < CHEAP_WORK ? CLEAR_AGREEMENT : 2)
                && (work < MOST_WORK || runs.size() < FEWEST_STARTS);
    }

    /** Multiplications: a few passes over the data, and some tens of products with the Gram matrices. */
    private double workPerIteration() {
        double cells = data.tensor() instanceof SparseTensor sparse
                ? 10.0 * sparse.values().length
                : data.shape().cells();
        double passes = context.operator().weights().isPresent() ? 4.0 * rank : 4;
        return rank
                * (passes * cells
                        + 200.0 * rank * Arrays.stream(data.shape().sizes()).sum());
    }
}
