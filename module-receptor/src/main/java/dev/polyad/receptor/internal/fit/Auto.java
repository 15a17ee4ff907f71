package dev.polyad.receptor.internal.fit;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.StopReason;
import dev.polyad.data.Table;
import dev.polyad.model.Receptor;
import dev.polyad.model.ReceptorModel;
import dev.polyad.receptor.internal.input.Layout;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Solver;
import dev.polyad.tensor.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;

/** Many quick starts, of which the best is then run to convergence. Real campaigns have dozens of local minima. */
public final class Auto implements Solver {
    private static final int MOST_STARTS = 80;
    private static final int FEWEST_STARTS = 8;

    /** Starts are taken in fours whatever the thread count, so that the result does not depend on the machine. */
    private static final int BATCH = 4;

    /** The search ends once this many starts have reached the best fit. */
    private static final int CONFIRMATIONS = 8;

    /** Multiply-adds after which a search on large data settles for the starts that it has. */
    private static final double WORK = 1e11;

    private static final int STEPS_PER_START = 300;
    private static final double SEARCH_TOLERANCE = 1e-6;
    private static final double SAME_ERROR = 5e-5;
    private static final double EXACT = 1e-7;

    @Override
    public String id() {
        return "auto";
    }

    @Override
    public String description() {
        return "Runs up to " + MOST_STARTS + " quick starts of accelerated WALS, and converges the best.";
    }

    @Override
    public String family() {
        return "receptor";
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.WEIGHTS, Capability.NONNEGATIVE, Capability.OWN_STARTS);
    }

    @Override
    public Iteration start(FitContext context) {
        if (context.request().start().isPresent()
                || context.request().maxIterations().orElse(2) == 1) {
            return Wals.iterate(context, (ReceptorModel) context.start(), true, false);
        }
        Problem problem = Problem.of(context);
        List<FitResult<ReceptorModel>> runs = search(context, problem);
        FitResult<ReceptorModel> best = best(runs);
        context.continueFrom(best, runs, error -> error);
        context.findings()
                .note("Starts that reached the best fit: " + agreeing(runs) + " of " + runs.size() + ".")
                .table(table(problem, runs));
        if (agreeing(runs) == 1 && runs.size() >= FEWEST_STARTS) {
            context.findings().warn("Only one start reached the best fit; more starts may find a lower Q.");
        }
        return Wals.iterate(context, best.model(), true, false);
    }

    private static List<FitResult<ReceptorModel>> search(FitContext context, Problem problem) {
        FitRequest<ReceptorModel> request = quick(context);
        Layout layout = Layout.of(context.data());
        OptionalInt wanted = context.request().starts();
        SplittableRandom random = new SplittableRandom(context.seed());
        List<FitResult<ReceptorModel>> runs = new ArrayList<>();
        do {
            long[] seeds = random.longs(Math.min(BATCH, wanted.orElse(MOST_STARTS) - runs.size()), 0, Integer.MAX_VALUE)
                    .toArray();
            AtomicReferenceArray<FitResult<ReceptorModel>> results = new AtomicReferenceArray<>(seeds.length);
            context.parallel().forEach(seeds.length, i -> {
                FitRequest<ReceptorModel> one = context.request()
                        .initializer()
                        .map(chosen -> request.initializer(chosen.toString()))
                        .orElseGet(() -> request.startFrom(
                                RandomStart.draw(problem, seeds[i]).toModel(layout)));
                results.set(i, context.solve(context.data(), one.seed(seeds[i])));
            });
            IntStream.range(0, seeds.length).mapToObj(results::get).forEach(runs::add);
        } while (!context.cancelled()
                && (wanted.isPresent() ? runs.size() < wanted.getAsInt() : wantsMore(problem, runs)));
        return runs;
    }

    private static FitRequest<ReceptorModel> quick(FitContext context) {
        FitRequest<?> outer = context.request();
        FitRequest<ReceptorModel> request = Receptor.rank(outer.rank().single())
                .solver("wals:extrapolate=true,volume=false")
                .tolerance(Math.max(SEARCH_TOLERANCE, outer.tolerance()))
                .maxIterations(Math.min(STEPS_PER_START, outer.maxIterations().orElse(Integer.MAX_VALUE) - 1))
                .targetError(outer.targetError().orElse(EXACT));
        for (Map.Entry<String, String> setting : outer.settings().entrySet()) {
            request = request.set(setting.getKey(), setting.getValue());
        }
        return request;
    }

    private static boolean wantsMore(Problem problem, List<FitResult<ReceptorModel>> runs) {
        int rank = runs.get(0).model().rank();
        double work = runs.stream().mapToDouble(FitResult::iterations).sum()
                * problem.values().data().length
                * rank
                * (rank + 3);
        return runs.size() < MOST_STARTS
                && best(runs).stopReason() != StopReason.TARGET_ERROR
                && agreeing(runs) < CONFIRMATIONS
                && (runs.size() < FEWEST_STARTS || work < WORK);
    }

    private static FitResult<ReceptorModel> best(List<FitResult<ReceptorModel>> runs) {
        return Collections.min(runs, Comparator.comparingDouble(FitResult::relativeError));
    }

    private static long agreeing(List<FitResult<ReceptorModel>> runs) {
        double limit = Math.max(EXACT, best(runs).relativeError() * (1 + SAME_ERROR));
        return runs.stream().filter(run -> run.relativeError() <= limit).count();
    }

    private static Table table(Problem problem, List<FitResult<ReceptorModel>> runs) {
        int[] order = IntStream.range(0, runs.size())
                .boxed()
                .sorted(Comparator.comparingDouble(i -> runs.get(i).relativeError()))
                .mapToInt(i -> i)
                .toArray();
        double[] qTrue = new double[order.length];
        double[] qRobust = new double[order.length];
        for (int row = 0; row < order.length; row++) {
            Matrix residuals =
                    problem.scaledResiduals(Factors.of(runs.get(order[row]).model()));
            qTrue[row] = Problem.qTrue(residuals);
            qRobust[row] = Problem.qRobust(residuals);
        }
        return Table.titled("Q by start")
                .inSection("Starts")
                .withCaption("Best first, each as the search left it. The best was then run to convergence.")
                .column("start", Arrays.stream(order).mapToDouble(i -> i + 1).toArray())
                .column("Q(true)", qTrue)
                .column("Q(robust)", qRobust)
                .column(
                        "iterations",
                        Arrays.stream(order)
                                .mapToDouble(i -> runs.get(i).iterations())
                                .toArray());
    }
}
