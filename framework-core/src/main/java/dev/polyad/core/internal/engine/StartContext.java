package dev.polyad.core.internal.engine;

import dev.polyad.Choice;
import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.Progress;
import dev.polyad.Registry;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.engine.Blame;
import dev.polyad.model.Model;
import dev.polyad.spi.Configured;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Initializer;
import dev.polyad.spi.Loss;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.StepSize;
import dev.polyad.spi.TensorOperator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The context of one start. */
final class StartContext implements FitContext {
    private final Session session;
    private final Plan plan;
    private final OpenData open;
    private final Parallel parallel;
    private final long seed;
    private int resumedIterations;
    private final Findings.Builder findings = Findings.builder();
    private final boolean ownsThreads;
    private List<Progress> earlierHistory = List.of();
    private List<FitResult.Start> ownStarts = List.of();
    private @Nullable Model start;

    StartContext(Session session, Plan plan, OpenData open, long seed) {
        this.session = session;
        this.plan = open.isOnOtherBackend() ? plan.with(plan.request().backend(Choice.AUTO)) : plan;
        this.open = open;
        this.ownsThreads = !session.threads().isBusy();
        this.parallel = session.freeThreads();
        this.seed = seed;
    }

    /** Sets the start, and the iterations that a checkpoint has behind it. */
    StartContext startingFrom(Model model, int iterationsBefore) {
        start = model;
        resumedIterations = iterationsBefore;
        return this;
    }

    Plan plan() {
        return plan;
    }

    @Override
    public Dataset data() {
        return open.data();
    }

    @Override
    public FitRequest<?> request() {
        return plan.request();
    }

    @Override
    public TensorOperator operator() {
        return open.operator();
    }

    @Override
    public boolean isLocal() {
        return open.backend().plugin().isLocal();
    }

    @Override
    public Parameters parameters() {
        return plan.solver().parameters();
    }

    @Override
    public Parameters familyParameters() {
        return plan.family().parameters();
    }

    @Override
    public List<Configured<Constraint>> constraints(int mode) {
        return plan.constraints().get(mode);
    }

    @Override
    public Optional<Configured<StepSize>> stepSize() {
        return plan.step();
    }

    @Override
    public Optional<Configured<Loss>> loss() {
        return plan.loss();
    }

    @Override
    public Model start() {
        if (start == null) {
            start = plan.request().start().orElseGet(this::initialize);
        }
        return start;
    }

    private Model initialize() {
        Configured<Initializer> initializer = plan.initializer()
                .orElseThrow(() -> new InvalidInputException(
                        "the family " + request().family() + " has no default initializer; give a start"));
        Model model = Blame.work(
                registry(), initializer.plugin(), () -> initializer.plugin().create(this, initializer.parameters()));
        ModelChecks.verify(model, plan, open.data().shape(), Blame.name(initializer.plugin()));
        return model;
    }

    @Override
    public int resumedIterations() {
        return resumedIterations;
    }

    @Override
    public long seed() {
        return seed;
    }

    @Override
    public double scale() {
        return open.scale();
    }

    @Override
    public Parallel parallel() {
        return parallel;
    }

    @Override
    public Registry registry() {
        return session.registry();
    }

    @Override
    public Findings.Builder findings() {
        return findings;
    }

    @Override
    public boolean cancelled() {
        return session.cancelled();
    }

    @Override
    public void progress(String stage, int done, int total) {
        session.report(new Snapshot(stage, done, total, Double.NaN, session.seconds(), Double.NaN));
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public <M extends Model> FitResult<M> solve(Dataset data, FitRequest<M> request) {
        Plan nested = Plan.of(session.registry(), request, data.shape());
        boolean inTask = session.threads().isBusy();
        if (data == open.data()
                && (inTask != ownsThreads || !open.backend().plugin().isCheapToOpen())) {
            synchronized (open.operator()) {
                return Starts.run(session, nested, open, Aids.NONE).result(request);
            }
        }
        Parallel threads = session.freeThreads();
        try (OpenData other =
                data == open.data() ? open.reopen(threads) : OpenData.open(session, data, request.backend(), threads)) {
            return Starts.run(session, nested, other, Aids.NONE).result(request);
        }
    }

    @Override
    public void continueFrom(FitResult<?> best, List<? extends FitResult<?>> runs, DoubleUnaryOperator toFullError) {
        continueHistory(best.history(), toFullError);
        ownStarts = runs.stream()
                .flatMap(run -> run.starts().stream())
                .<FitResult.Start>map(s -> new StartSummary(
                        s.seed(), toFullError.applyAsDouble(s.relativeError()), s.iterations(), s.stopReason()))
                .toList();
    }

    /** Counts the iterations of an earlier run, perhaps on compressed data, as this start's first ones. */
    void continueHistory(List<Progress> history, DoubleUnaryOperator toOwnError) {
        earlierHistory = history.stream()
                .<Progress>map(p -> new Snapshot(
                        p.stage(),
                        p.iteration(),
                        p.maxIterations(),
                        toOwnError.applyAsDouble(p.relativeError()),
                        p.seconds(),
                        p.secondsLeft()))
                .toList();
    }

    List<Progress> earlierHistory() {
        return earlierHistory;
    }

    List<FitResult.Start> ownStarts() {
        return ownStarts;
    }
}
