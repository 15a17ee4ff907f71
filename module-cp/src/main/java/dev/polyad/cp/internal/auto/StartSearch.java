package dev.polyad.cp.internal.auto;

import dev.polyad.Choice;
import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.StopReason;
import dev.polyad.cp.internal.diagnostics.Pathologies;
import dev.polyad.cp.internal.solver.CompressedTensor;
import dev.polyad.cp.internal.solver.Work;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.spi.FitContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;

/** Runs starts until the best is exact, or has been confirmed, or further starts would cost too much. */
final class StartSearch {
    private static final int ITERATIONS_PER_START = 300;
    private static final int MOST_STARTS = 40;

    /** While the work stays below this, up to {@link #CHEAP_STARTS} starts run, unless the agreement is clear. */
    private static final double CHEAP_WORK = 2e9;

    private static final int CHEAP_STARTS = 10;
    private static final int CLEAR_AGREEMENT = 4;

    /** Confirming a sound result may take this much work, or as much as this many sweeps of the full tensor. */
    private static final double CONFIRMATION_WORK = 2e10;

    private static final int CONFIRMATION_SWEEPS = 10;

    /** A result that looks like a false minimum earns this many times more. */
    private static final int SUSPICION = 10;

    private static final double EXACT = 1e-10;
    private static final double SAME_ERROR = 1e-6;
    private static final double RIVAL_ERROR = 0.1;
    private static final double SEARCH_TOLERANCE = 1e-8;
    private static final long SMALL_TENSOR = 1 << 20;

    /** An iteration is a sweep or a dearer Levenberg-Marquardt step. */
    private static final int SWEEPS_PER_ITERATION = 3;

    private final FitContext context;
    private final SearchSpace space;
    private final List<FitResult<CpModel>> runs = new ArrayList<>();

    StartSearch(FitContext context, SearchSpace space) {
        this.context = context;
        this.space = space;
    }

    List<FitResult<CpModel>> run() {
        FitRequest<CpModel> request = request();
        OptionalInt fixed = context.request().starts();
        // Pairs on small data, whatever the thread count, so that the starts taken do not depend on the machine.
        int batch = space.data().shape().cells() < SMALL_TENSOR || space.data().tensor() instanceof CompressedTensor
                ? 2
                : 1;
        SplittableRandom random = new SplittableRandom(context.seed());
        do {
            long[] seeds = random.longs(Math.min(batch, fixed.orElse(MOST_STARTS) - runs.size()), 0, Integer.MAX_VALUE)
                    .toArray();
            AtomicReferenceArray<FitResult<CpModel>> results = new AtomicReferenceArray<>(seeds.length);
            context.parallel()
                    .forEach(seeds.length, i -> results.set(i, context.solve(space.data(), request.seed(seeds[i]))));
            IntStream.range(0, seeds.length).mapToObj(results::get).forEach(runs::add);
        } while (!context.cancelled() && (fixed.isPresent() ? runs.size() < fixed.getAsInt() : wantsMore()));
        return runs;
    }

    private FitRequest<CpModel> request() {
        FitRequest<?> outer = context.request();
        FitRequest<CpModel> request = Cp.rank(outer.rank().single())
                .solver("als-lm")
                .tolerance(outer.tolerance() == 0 ? 0 : Math.max(SEARCH_TOLERANCE, outer.tolerance()))
                .maxIterations(Math.min(
                        ITERATIONS_PER_START, Math.max(1, outer.maxIterations().orElse(Integer.MAX_VALUE) - 1)));
        for (Map.Entry<Integer, List<Choice>> constraints : outer.constraints().entrySet()) {
            for (Choice constraint : constraints.getValue()) {
                request = request.constrain(constraints.getKey(), constraint.toString());
            }
        }
        if (outer.targetError().isPresent()) {
            request = request.targetError(space.toOwnError(outer.targetError().getAsDouble()));
        }
        request = outer.step().isPresent() ? request.step(outer.step().get().toString()) : request;
        return outer.initializer().isPresent()
                ? request.initializer(outer.initializer().get().toString())
                : request;
    }

    FitResult<CpModel> best() {
        return Collections.min(runs, Comparator.comparingDouble(FitResult::relativeError));
    }

    /** How many starts ended at the best one's error. */
    long agreeing() {
        double limit = Math.max(EXACT, best().relativeError() * (1 + SAME_ERROR));
        return runs.stream().filter(run -> run.relativeError() <= limit).count();
    }

    /** Whether other starts ended near the best but not at it, and too few at it to make a better minimum unlikely. */
    boolean isRugged() {
        double limit = best().relativeError() * (1 + RIVAL_ERROR);
        long agreeing = agreeing();
        return agreeing < CLEAR_AGREEMENT - 1
                && runs.stream().filter(run -> run.relativeError() <= limit).count() > agreeing
                && best().relativeError() > EXACT
                && best().converged()
                && best().stopReason() != StopReason.TARGET_ERROR;
    }

    private boolean wantsMore() {
        FitResult<CpModel> best = best();
        if (runs.size() >= MOST_STARTS
                || best.relativeError() <= EXACT
                || best.stopReason() == StopReason.TARGET_ERROR) {
            return false;
        }
        int rank = best.model().rank();
        double perStart =
                runs.stream().mapToInt(FitResult::iterations).average().orElseThrow()
                        * SWEEPS_PER_ITERATION
                        * Work.sweep(space.data(), rank);
        double withOneMore = perStart * (runs.size() + 1);
        if (runs.size() < CHEAP_STARTS && withOneMore <= CHEAP_WORK && agreeing() < CLEAR_AGREEMENT) {
            return true;
        }
        double budget = Math.max(CONFIRMATION_WORK, CONFIRMATION_SWEEPS * Work.sweep(context.data(), rank));
        if (Pathologies.suggestsFalseMinimum(best.model())) {
            return runs.size() < 3
                    || (withOneMore <= (agreeing() < 3 ? SUSPICION : 1) * budget && runs.size() < 2 * CHEAP_STARTS);
        }
        return agreeing() < 2 && withOneMore <= budget;
    }
}
