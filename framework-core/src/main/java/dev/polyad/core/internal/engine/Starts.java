package dev.polyad.core.internal.engine;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.StopReason;
import dev.polyad.core.internal.projection.SampleConstraints;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.Metric;
import dev.polyad.engine.Blame;
import dev.polyad.model.Model;
import dev.polyad.numerics.ErrorLevels;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Search;
import dev.polyad.spi.Solver;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs the starts of a plan, by its solver's search or else as many as were asked for, and keeps the best. */
final class Starts {
    /** A fixed number of starts runs in batches of this many, after each of which only the best model is kept. */
    private static final int STARTS_PER_BATCH = 64;

    private final Session session;
    private final Plan plan;
    private final OpenData open;
    private final Ledger ledger;
    private final Findings.Builder findings = Findings.builder();
    private IterationLoop.@Nullable Outcome best;
    private boolean cutShort;

    private Starts(Session session, Plan plan, OpenData open, Ledger ledger) {
        this.session = session;
        this.plan = plan;
        this.open = open;
        this.ledger = ledger;
    }

    static Starts run(Session session, Plan plan, OpenData open, Aids aids) {
        return run(session, plan, open, aids, new Ledger(plan.request().seed(), session::cancelled));
    }

    /** Runs the starts that a ledger does not have yet. */
    static Starts run(Session session, Plan plan, OpenData open, Aids aids, Ledger ledger) {
        if (open.data().weights().isPresent()) {
            plan.require(session.registry(), "weights", Solver.Capability.WEIGHTS);
        } else if (open.operator().weights().isPresent()) {
            plan.require(session.registry(), "missing values", Solver.Capability.WEIGHTS, Solver.Capability.MISSING);
        }
        session.use(plan.plugins());
        return Blame.work(
                session.registry(), plan.solver().plugin(), () -> new Starts(session, plan, open, ledger).run(aids));
    }

    private Starts run(Aids aids) {
        Optional<Search<?>> search = plan.solver()
                .plugin()
                .search(new StartContext(session, plan, open, plan.request().seed()));
        if (search.isPresent() && maySearch()) {
            search(search.get(), aids);
        } else {
            runFixed(aids);
        }
        return this;
    }

    private boolean maySearch() {
        FitRequest<?> request = plan.request();
        return request.start().isEmpty()
                && plan.maxIterations() > 1
                && (request.initializer().isEmpty() || request.starts().orElse(1) > 1)
                && (ledger.interrupted().isEmpty()
                        || ledger.stage() == Ledger.Stage.OPEN
                        || (ledger.stage() == Ledger.Stage.NONE
                                && request.starts().orElse(1) > 1));
    }

    private <M extends Model> void search(Search<M> search, Aids aids) {
        ledger.searchBegan();
        StartSearch.Found found = new StartSearch<>(session, plan, open, search, ledger).run(aids);
        best = found.best();
        cutShort = ledger.stage() == Ledger.Stage.OPEN;
        findings.addAll(found.findings());
        judge(found.confirmed(), found.finds());
    }

    private void runFixed(Aids aids) {
        boolean searchedBefore = ledger.stage() != Ledger.Stage.NONE;
        int asked = plan.can(Solver.Capability.OWN_STARTS) || searchedBefore
                ? 1
                : plan.request().starts().orElse(1);
        int count =
                asked + (plan.can(Solver.Capability.DIRECT) ? 0 : aids.starts().size());
        int resumed =
                ledger.interrupted().isEmpty() ? -1 : ledger.interruptedIndex() < count ? ledger.interruptedIndex() : 0;
        Minima minima = new Minima();
        List<StartRunner.Task> tasks = new ArrayList<>();
        for (int index = 0; index < count; index++) {
            Optional<Ledger.Entry> ended = index == resumed ? Optional.empty() : ledger.get(index);
            ended.ifPresent(entry -> minima.add(Minima.End.fresh(entry.score(), null)));
            if (ended.isEmpty()) {
                tasks.add(
                        index == resumed ? 0 : tasks.size(),
                        task(
                                index,
                                count,
                                index == resumed,
                                index < asked ? null : aids.starts().get(index - asked)));
            }
        }
        for (int first = 0; first < tasks.size(); first += STARTS_PER_BATCH) {
            new StartRunner(session, Space.of(open))
                    .run(tasks.subList(first, Math.min(tasks.size(), first + STARTS_PER_BATCH)), first == 0, end -> {
                        if (!searchedBefore) {
                            ledger.add(end.index(), end.summary(), end.score());
                        }
                    })
                    .forEach(end -> minima.add(Minima.End.fresh(end.score(), end)));
            minima.keepOnlyBest();
        }
        best = minima.best();
        cutShort = minima.count() < count
                || (!searchedBefore
                        && ledger.starts().stream().anyMatch(start -> start.stopReason() == StopReason.CANCELLED));
        int finds = minima.finding(best.score());
        if (searchedBefore) {
            judge(ledger.stage() == Ledger.Stage.CONFIRMED, 0);
        } else if (count > 1) {
            judge(new Evidence(minima, 0, false, false).confirms(), finds);
        } else if (!plan.can(Solver.Capability.DIRECT)
                && !plan.can(Solver.Capability.OWN_STARTS)
                && best.error() > ErrorLevels.PERFECT) {
            findings.note("One start ran, so nothing confirms that no better fit exists.");
        }
    }

    private StartRunner.Task task(int index, int count, boolean resumed, @Nullable Function<FitContext, Model> aid) {
        String stage = plan.solver().plugin().id() + (count == 1 ? "" : ", start " + (index + 1) + " of " + count);
        Plan own = resumed
                ? plan.with(
                        session.restarted(plan.request(), ledger.interrupted().orElseThrow()))
                : plan;
        return new StartRunner.Task(index, ledger.seed(index), stage, own, Double.POSITIVE_INFINITY, context -> {
            if (resumed) {
                context.startingFrom(ledger.interrupted().orElseThrow(), ledger.interruptedIterations());
            } else if (aid != null) {
                context.startingFrom(aid.apply(context), 0);
            }
            return plan.solver().plugin().start(context);
        });
    }

    /** Says whether the best fit was confirmed; {@code finds} is 0 where it is not known how many starts found it. */
    private void judge(boolean confirmed, int finds) {
        boolean searched = ledger.stage() != Ledger.Stage.NONE;
        findings.metric(
                Metric.named(Search.CONFIRMED).in(Metric.YES_OR_NO).as(Metric.Importance.DETAIL), confirmed ? 1 : 0);
        if (confirmed || cutShort) {
            return;
        }
        int count = ledger.count();
        String reason = count == 1
                ? ": only one start ran"
                : finds == 0
                        ? ""
                        : finds == count
                                ? ": " + count + " starts agree, but that is too few"
                                : ": " + finds + " of " + count + " starts found it";
        String text = "The best fit was not confirmed" + reason
                + ", so a better one with other components may exist. More starts, such as " + Math.max(30, 3 * count)
                + ", would tell.";
        // With a number of starts that the user chose, only disagreement between them is warned of.
        OptionalInt asked = plan.request().starts();
        if (asked.orElse(1) == 1 ? asked.isPresent() || !searched : finds == count) {
            findings.note(text);
        } else {
            findings.warn(text);
        }
    }

    IterationLoop.Outcome best() {
        return Objects.requireNonNull(best);
    }

    /** The findings of the search and of the best start. */
    Findings findings() {
        return Findings.builder()
                .addAll(findings.build())
                .addAll(best().context().findings().build())
                .build();
    }

    /** The solver's own view of the result. */
    <M extends Model> Result<M> result(FitRequest<M> request) {
        return result(request, open.data(), best().model(), best().error(), stopReason(), findings());
    }

    <M extends Model> Result<M> result(
            FitRequest<M> request, Dataset data, Model model, double error, StopReason reason, Findings found) {
        if (!request.modelType().isInstance(model)) {
            throw new InvalidInputException("the family " + request.family() + " makes no "
                    + request.modelType().getSimpleName());
        }
        List<FitResult.Start> starts = new ArrayList<>(best().context().ownStarts());
        if (starts.isEmpty()) {
            starts.addAll(ledger.starts());
        }
        Map<String, String> settings = plan.settings(open.backend());
        if (plan.constraints().stream()
                .flatMap(List::stream)
                .anyMatch(constraint ->
                        constraint.plugin().traits(constraint.parameters()).contains(Constraint.Trait.PENALTY))) {
            settings.put(
                    SampleConstraints.DATA_NORM,
                    Double.toString(Math.sqrt(open.operator().squaredNorm()) / open.scale()));
        }
        settings.put("starts", Integer.toString(starts.size()));
        settings.put("threads", Integer.toString(session.threads().threads()));
        return new Result<>(
                request.modelType().cast(model),
                request,
                data,
                error,
                reason,
                best().history(),
                List.copyOf(starts),
                session.seconds(),
                open.operator().kernel(),
                found,
                Collections.unmodifiableMap(settings));
    }

    StopReason stopReason() {

        return cutShort ? StopReason.CANCELLED : best().stopReason();
    }
}
