package dev.polyad.core.internal.engine;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.StopReason;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.model.Model;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Solver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Runs every start of a plan and keeps the best. */
final class Starts {
    /** A tensor smaller than this keeps threads busier with a start each than with a share of every product. */
    private static final long SMALL_TENSOR = 1 << 20;

    private final Session session;
    private final Plan plan;
    private final OpenData open;
    private final @Nullable StartSummary[] summaries;
    private final long[] seeds;
    private IterationLoop.@Nullable Outcome best;
    private int bestIndex;

    private Starts(Session session, Plan plan, OpenData open) {
        this.session = session;
        this.plan = plan;
        this.open = open;
        int count = plan.can(Solver.Capability.OWN_STARTS)
                ? 1
                : plan.request().starts().orElse(1);
        summaries = new StartSummary[count];
        // The first start has the request's own seed, so any start can be repeated alone from the seed in its summary.
        seeds = new SplittableRandom(plan.request().seed())
                .longs(count, 0, Integer.MAX_VALUE)
                .toArray();
        seeds[0] = plan.request().seed();
    }

    static Starts run(Session session, Plan plan, OpenData open) {
        if (open.data().weights().isPresent()) {
            plan.require(session.registry(), "weights", Solver.Capability.WEIGHTS);
        } else if (open.operator().weights().isPresent()) {
            plan.require(session.registry(), "missing values", Solver.Capability.WEIGHTS, Solver.Capability.MISSING);
        }
        session.use(plan.plugins());
        Starts starts = new Starts(session, plan, open);
        starts.runAll();
        return starts;
    }

    private void runAll() {
        boolean sideBySide = seeds.length > 1
                && !session.threads().isBusy()
                && open.data().shape().cells() < SMALL_TENSOR
                && open.backend().plugin().isCheapToOpen();
        if (!sideBySide) {
            Parallel.sequential().forEach(seeds.length, index -> runOne(index, open));
            return;
        }
        session.threads().forEach(seeds.length, index -> {
            try (OpenData own = open.reopen(Parallel.sequential())) {
                runOne(index, own);
            }
        });
    }

    private void runOne(int index, OpenData data) {
        if (index > 0 && session.cancelled()) {
            return;
        }
        String stage = plan.solver().plugin().id()
                + (seeds.length == 1 ? "" : ", start " + (index + 1) + " of " + seeds.length);
        keep(index, new IterationLoop(session, plan, stage).run(new StartContext(session, plan, data, seeds[index])));
    }

    private synchronized void keep(int index, IterationLoop.Outcome outcome) {
        summaries[index] = new StartSummary(seeds[index], outcome.error(), outcome.iterations(), outcome.stopReason());
        if (best == null || outcome.error() < best.error() || (outcome.error() == best.error() && index < bestIndex)) {
            best = outcome;
            bestIndex = index;
        }
    }

    IterationLoop.Outcome best() {
        return Objects.requireNonNull(best);
    }

    /** The solver's own view of the result. */
    <M extends Model> Result<M> result(FitRequest<M> request) {
        return result(
                request,
                open.data(),
                best().model(),
                best().error(),
                best().context().findings().build());
    }

    <M extends Model> Result<M> result(
            FitRequest<M> request, Dataset data, Model model, double error, Findings findings) {
        if (!request.modelType().isInstance(model)) {
            throw new InvalidInputException("the family " + request.family() + " makes no "
                    + request.modelType().getSimpleName());
        }
        List<FitResult.Start> starts = new ArrayList<>(best().context().ownStarts());
        if (starts.isEmpty()) {
            Arrays.stream(summaries).filter(Objects::nonNull).forEach(starts::add);
        }
        Map<String, String> settings = plan.settings(open.backend());
        settings.put("starts", Integer.toString(starts.size()));
        settings.put("threads", Integer.toString(session.threads().threads()));
        return new Result<>(
                request.modelType().cast(model),
                request,
                data,
                error,
                stopReason(),
                best().history(),
                List.copyOf(starts),
                session.seconds(),
                open.operator().kernel(),
                findings,
                Collections.unmodifiableMap(settings));
    }

    StopReason stopReason() {
        boolean cutShort = Arrays.stream(summaries).anyMatch(s -> s == null || s.stopReason() == StopReason.CANCELLED);
        return cutShort ? StopReason.CANCELLED : best().stopReason();
    }
}
