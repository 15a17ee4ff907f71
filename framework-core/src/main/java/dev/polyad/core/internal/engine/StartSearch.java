package dev.polyad.core.internal.engine;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Progress;
import dev.polyad.StopReason;
import dev.polyad.data.Findings;
import dev.polyad.model.Model;
import dev.polyad.numerics.ErrorLevels;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Search;
import dev.polyad.tensor.Matrix;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs a family's {@link Search}: starts and repairs until there is evidence, then the best on the fit's own data. */
final class StartSearch<M extends Model> {

    private static final double START_TOLERANCE = 3e-7;

    /** Batch sizes do not depend on the machine, so that the result does not either. */
    private static final int FIRST_BATCH = 2;

    private static final int LARGEST_BATCH = 8;
    private static final int MOST_STARTS = 200;

    /** The budget is this much work (a few seconds), or that of {@code BUDGET_IN_ITERATIONS} iterations on the full data if that is more. */
    private static final double BUDGET_IN_MULTIPLY_ADDS = 1.5e11;

    private static final int BUDGET_IN_ITERATIONS = 10;

    /** The share of the budget that may be spent on finding a dominant fit a second time. */
    private static final double BUDGET_SHARE_IF_DOMINANT = 0.1;

    /** The cost of making a start, in iterations. */
    private static final int ITERATIONS_TO_MAKE_A_START = 20;

    /** Compression may misorder minima, so a start on a core is not given up within this share of the best error. */
    private static final double ERROR_MARGIN_ON_CORE = 0.002;

    private static final int MOST_RIVALS = 2;
    private static final int ITERATIONS_PER_RIVAL = 8;

    /** A core with at most this share of its cells filled in ranks starts as an exact one does. */
    private static final double MOST_FILLED_SHARE_TO_TRUST = 0.02;

    private final Session session;
    private final Plan plan;
    private final OpenData open;
    private final Search<M> search;
    private final Ledger ledger;
    private final StartContext context;
    private final List<M> models = new ArrayList<>();
    private final List<FitResult.Start> ended = new ArrayList<>();
    private final AtomicBoolean repairable = new AtomicBoolean(true);
    private int independentStarts;

    /** The starts taken from related fits, which are run in addition to any number that was asked for. */
    private int aided;

    private double budgetShare = 1;
    private double work;
    /** The score of the minimum whose dominance is known. */
    private double judged = Double.NaN;

    private double dominance;

    StartSearch(Session session, Plan plan, OpenData open, Search<M> search, Ledger ledger) {
        this.session = session;
        this.plan = plan;
        this.open = open;
        this.search = search;
        this.ledger = ledger;
        context = new StartContext(session, plan, open, plan.request().seed());
        independentStarts = ledger.count();
    }

    /** The polished best fit, and what is known of it. */
    record Found(IterationLoop.Outcome best, boolean confirmed, int finds, Findings findings) {}

    Found run(Aids aids) {
        Space space = Space.compressed(session, plan, open, search, aids, plan.maxIterations() - 1);
        Minima minima = new Minima();
        List<Function<StartContext, Iteration>> given = new ArrayList<>();
        for (Function<FitContext, Model> start : aids.starts()) {
            given.add(from(space, start.apply(context)));
        }
        aided = given.size();
        budgetShare = aids.budgetShare();
        ledger.interrupted().ifPresent(model -> given.add(from(space, model)));
        explore(space, minima, given);
        Space explored = space;
        while (true) {
            Evidence evidence = evidence(explored, minima);
            boolean confirmed = evidence.confirms() || evidence.isDominantAndUnanimous();
            ledger.searchEnded(confirmed);
            Ascent ascent = ascend(explored, minima, evidence);
            if (ascent.unfaithful == null) {
                double score = ascent.origin.score();
                int reached = minima.reaching(score);
                context.findings()
                        .note(plan.solver().plugin().id() + " ran " + minima.count()
                                + (minima.count() == 1 ? " start " : " starts ")
                                + explored.describe()
                                + (minima.count() == 1 ? "" : "; " + reached + " reached the best fit")
                                + (needsNoPolish(explored, minima)
                                        ? "."
                                        : ", which it then polished"
                                                + (explored.depth() == 0 ? "." : " on the full tensor.")));
                search.describe(context, ended, models);
                boolean sameBest = Minima.isSame(score, minima.best().score());
                return new Found(
                        ascent.best,
                        confirmed && (sameBest || minima.finding(score) > 1),
                        minima.finding(score),
                        context.findings().build());
            }
            context.findings()
                    .note("Filling in the gaps ranked " + minima.count()
                            + " starts too roughly, so the search went on without it.");
            explored = ascent.unfaithful;
            judged = Double.NaN;
            minima = new Minima();
            minima.add(Minima.End.fresh(ascent.best.score(), ascent.best));
            explore(explored, minima, List.of());
        }
    }

    private Function<StartContext, Iteration> from(Space space, Model start) {
        M inSpace = mapped(search.modelType().cast(start), space, space::fromFull);
        return own -> search.iterate(own, inSpace);
    }

    private M mapped(M model, Space space, BiFunction<Integer, Matrix, Matrix> map) {
        return space.depth() == 0
                ? model
                : search.subspaces(context).orElseThrow().mapFactors(model, map);
    }

    private void explore(Space space, Minima minima, List<Function<StartContext, Iteration>> given) {
        StartContext inSpace =
                new StartContext(session, plan, space.open(), plan.request().seed());
        double perIteration = search.iterationWork(inSpace);
        double budget = budgetShare
                * search.budgetShare()
                * Math.max(BUDGET_IN_MULTIPLY_ADDS, BUDGET_IN_ITERATIONS * search.iterationWork(context));
        double perStart = 0;
        OptionalInt asked = plan.request().starts();
        List<Function<StartContext, Iteration>> pending = new ArrayList<>(given);
        while (minima.count() == 0 || (!session.cancelled() && wantsMore(space, minima, work + perStart, budget))) {
            boolean alone = !space.suitsOneThread() || (minima.count() == 0 && pending.isEmpty() && trustsFirstStart());
            int size = alone ? 1 : Math.max(FIRST_BATCH, Math.min(LARGEST_BATCH, minima.count()));
            double affordable = perStart == 0 ? size : Math.max(FIRST_BATCH, (budget - work) / perStart);
            int owed = asked.isPresent() ? Math.max(1, asked.getAsInt() + aided - ledger.count()) : (int) affordable;
            List<IterationLoop.Outcome> outcomes = runBatch(space, minima, Math.min(size, owed), pending);
            double spent = outcomes.stream()
                    .mapToDouble(end -> perIteration * (end.iterations() + ITERATIONS_TO_MAKE_A_START))
                    .sum();
            work += spent;
            perStart = spent / Math.max(1, outcomes.size());
        }
    }

    private boolean trustsFirstStart() {
        return search.trustsFirstStart() && plan.request().starts().isEmpty();
    }

    private boolean wantsMore(Space space, Minima minima, double withOneMore, double budget) {
        if (plan.request().starts().isPresent()) {
            return ledger.count() < plan.request().starts().getAsInt() + aided;
        }
        Evidence evidence = evidence(space, minima);
        return !evidence.confirms()
                && !(evidence.isDominantAndUnanimous() && trustsFirstStart())
                && ledger.count() < MOST_STARTS
                && !evidence.hasStoppedGaining()
                && withOneMore <= (evidence.isDominantAndUnanimous() ? BUDGET_SHARE_IF_DOMINANT : 1) * budget;
    }

    private Evidence evidence(Space space, Minima minima) {
        IterationLoop.Outcome best = minima.best();
        if (!Minima.isSame(best.score(), judged)) {
            StartContext inSpace =
                    new StartContext(session, plan, space.open(), plan.request().seed());
            // A penalty counts with the residual, since another minimum could save it too.
            dominance = best.score() <= ErrorLevels.PERFECT
                    ? 0
                    : search.dominance(
                            inSpace, search.modelType().cast(best.model()), Math.max(best.error(), best.score()));
            judged = best.score();
        }
        return new Evidence(minima, dominance, space.isNoise(best.error()), repairable.get());
    }

    /** Given starts come first. Once there is a best fit that may be false, every other start is a repair. */
    private List<IterationLoop.Outcome> runBatch(
            Space space, Minima minima, int size, List<Function<StartContext, Iteration>> given) {
        IterationLoop.Outcome best = minima.count() == 0 ? null : minima.best();
        boolean mayRepair = best != null
                && plan.request().initializer().isEmpty()
                && evidence(space, minima).needsRepairs();
        List<Double> planned = new ArrayList<>();
        // Under a penalty or another loss, the error does not say how a start is doing.
        double toBeat = best == null || best.score() != best.error()
                ? Double.POSITIVE_INFINITY
                : space.fromFullError(space.toFullError(Minima.limitOf(best.error()))
                        * (space.depth() == 0 ? 1 : 1 + ERROR_MARGIN_ON_CORE));
        Map<Integer, Double> repairs = new ConcurrentHashMap<>();
        List<StartRunner.Task> tasks = new ArrayList<>();
        while (tasks.size() < size) {
            int index = ledger.count() + tasks.size();
            Function<StartContext, Iteration> begin;
            if (!given.isEmpty()) {
                begin = given.remove(0);
            } else if (mayRepair && index % 2 == 1) {
                IterationLoop.Outcome flawed = minima.nextToRepair(planned);
                int attempt = minima.repairsOf(flawed.score()) + Collections.frequency(planned, flawed.score());
                planned.add(flawed.score());
                begin = own -> repaired(own, flawed, index, attempt, () -> repairs.put(index, flawed.score()));
            } else {
                int number = independentStarts++;
                begin = own -> begin(
                        own,
                        plan.request().initializer().isPresent()
                                ? search.modelType().cast(own.start())
                                : search.start(own, number));
            }
            tasks.add(new StartRunner.Task(
                    index,
                    ledger.seed(index + 1),
                    plan.solver().plugin().id() + ", start " + (index + 1),
                    limited(space, search.iterationsPerStart(), Math.max(1, space.depth())),
                    toBeat,
                    begin));
        }
        List<IterationLoop.Outcome> outcomes =
                new StartRunner(session, space).run(tasks, minima.count() == 0, end -> {});
        for (IterationLoop.Outcome end : outcomes) {
            StartSummary summary = new StartSummary(
                    end.context().seed(), space.toFullError(end.error()), end.iterations(), end.stopReason());
            minima.add(new Minima.End(end.score(), repairs.getOrDefault(end.index(), Double.NaN), end));
            ledger.add(end.index(), summary, end.score());
            ended.add(summary);
            models.add(search.modelType().cast(end.model()));
        }
        return outcomes;
    }

    /** A family without a repair gets a fresh start in its place. */
    private Iteration repaired(
            StartContext own, IterationLoop.Outcome best, int index, int attempt, Runnable onRepair) {
        Optional<M> repaired = search.repair(own, search.modelType().cast(best.model()), attempt);
        repaired.ifPresentOrElse(model -> onRepair.run(), () -> repairable.set(false));
        return begin(
                own,
                repaired.orElseGet(() -> plan.initializer().isPresent()
                        ? search.modelType().cast(own.start())
                        : search.start(own, MOST_STARTS + index)));
    }

    private Iteration begin(StartContext own, M start) {
        ModelChecks.verify(
                start,
                plan,
                own.data().shape(),
                "the search of the solver '" + plan.solver().plugin().id() + "'");
        return search.iterate(own, start);
    }

    /** The looser stop rules of the search, with a limit that leaves an iteration for each polish to come. */
    private Plan limited(Space space, int iterations, int polishes) {
        FitRequest<?> request = plan.request();
        return plan.with(withTarget(space)
                .tolerance(request.tolerance() == 0 ? 0 : Math.max(START_TOLERANCE, request.tolerance()))
                .maxIterations(Math.min(iterations, plan.maxIterations() - polishes)));
    }

    private FitRequest<?> withTarget(Space space) {
        FitRequest<?> request = plan.request();
        return request.targetError().isEmpty()
                ? request
                : request.targetError(Math.min(
                        Math.nextDown(1.0),
                        space.fromFullError(request.targetError().getAsDouble())));
    }

    /**
     * A minimum after some polishing.
     *
     * @param origin where the search left it
     * @param unfaithful the space in which its error differed from what a filled-in core predicted
     */
    private record Ascent(
            IterationLoop.Outcome best,
            IterationLoop.Outcome origin,
            @Nullable Space unfaithful) {}

    /** Whether a lone start on the fit's own data has met the request's tolerance already. */
    private boolean needsNoPolish(Space explored, Minima minima) {
        List<Progress> steps = minima.best().history();
        return explored.depth() == 0
                && minima.count() == 1
                && trustsFirstStart()
                && minima.best().stopReason() == StopReason.TOLERANCE
                && steps.size() > 1
                && Math.abs(steps.get(steps.size() - 2).relativeError()
                                - minima.best().error())
                        <= plan.request().tolerance() * minima.best().error();
    }

    /** Polishes the best minimum in each larger space in turn. */
    private Ascent ascend(Space explored, Minima minima, Evidence evidence) {
        List<IterationLoop.Outcome> leaders = minima.distinct();
        if (needsNoPolish(explored, minima)) {
            return new Ascent(minima.best(), minima.best(), null);
        }
        Ascent best = ascend(explored, leaders.get(0), evidence, Double.POSITIVE_INFINITY);
        if (explored.depth() == 0 || best.unfaithful != null || evidence.isDominant()) {
            return best;
        }
        // Another minimum may gain up to twice as much from polishing as the best did.
        double foretold = explored.toFullError(leaders.get(0).score());
        double margin = 2 * Math.abs(foretold - best.best.score());
        for (IterationLoop.Outcome rival : leaders.subList(1, Math.min(leaders.size(), 1 + MOST_RIVALS))) {
            if (explored.toFullError(rival.score()) - margin < best.best.score() && !session.cancelled()) {
                Ascent other = ascend(explored, rival, evidence, best.best.score());
                best = other.best.score() < best.best.score() && !Minima.isSame(other.best.score(), best.best.score())
                        ? other
                        : best;
            }
        }
        return best;
    }

    private Ascent ascend(Space explored, IterationLoop.Outcome origin, Evidence evidence, double scoreToBeat) {
        IterationLoop.Outcome end = origin;
        for (Space from = explored; ; ) {
            Space to = Objects.requireNonNullElse(from.parent(), from);
            IterationLoop.Outcome before = end;
            if (Double.isFinite(scoreToBeat) && to.depth() == 0) {
                // A rival gets the whole polish only once it is ahead.
                end = polish(end, from, to, limited(to, end.iterations() + ITERATIONS_PER_RIVAL, 1));
                if (end.score() >= scoreToBeat || end.iterations() >= plan.maxIterations()) {
                    return new Ascent(end, origin, null);
                }
                from = to;
            }
            end = polish(
                    end,
                    from,
                    to,
                    to.depth() == 0 ? plan : limited(to, end.iterations() + search.iterationsPerStart(), to.depth()));
            boolean faithful = matchesCorePrediction(from, before, end, evidence);
            if (!faithful || to.depth() == 0) {
                return new Ascent(end, origin, faithful ? null : to);
            }
            from = to;
        }
    }

    private IterationLoop.Outcome polish(IterationLoop.Outcome end, Space from, Space to, Plan rules) {
        M start = mapped(search.modelType().cast(end.model()), from, from::toParent);
        StartRunner.Task task = new StartRunner.Task(
                end.index(),
                plan.request().seed(),
                plan.solver().plugin().id(),
                rules,
                Double.POSITIVE_INFINITY,
                own -> {
                    own.continueHistory(end.history(), from::toParentError);
                    return search.polish(own, start);
                });
        return new StartRunner(session, to)
                .run(List.of(task), true, outcome -> {})
                .get(0);
    }

    /** Whether the error is as the core predicted, within a share of the core's residual or of the weakest component. */
    private boolean matchesCorePrediction(
            Space core, IterationLoop.Outcome before, IterationLoop.Outcome after, Evidence evidence) {
        if (core.guessed() <= MOST_FILLED_SHARE_TO_TRUST
                || session.cancelled()
                || plan.request().starts().isPresent()
                || after.stopReason() == StopReason.TARGET_ERROR) {
            return true;
        }
        double foretold = core.toParentError(before.error());
        double surprise = Math.abs(after.error() * after.error() - foretold * foretold);
        return surprise
                <= before.error() * before.error() * Math.max(0.25, evidence.dominance() / Evidence.HIGH_DOMINANCE);
    }
}
