package dev.polyad.core.internal.engine;

import dev.polyad.Choice;
import dev.polyad.FitRequest;
import dev.polyad.Registry;
import dev.polyad.core.internal.scan.Fitter;
import dev.polyad.data.Dataset;
import dev.polyad.engine.MeanModel;
import dev.polyad.model.Model;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Solver;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;

/** The fits of a scan or a check, all within one session. */
record SessionFitter(Session session) implements Fitter {
    @Override
    public Parallel threads() {
        return session.freeThreads();
    }

    @Override
    public Registry plugins() {
        return session.registry();
    }

    @Override
    public boolean cancelled() {
        return session.cancelled();
    }

    @Override
    public boolean can(FitRequest<?> request, Solver.Capability... anyOf) {
        Solver solver = session.registry().solverFor(request);
        return Arrays.stream(anyOf).anyMatch(solver.capabilities()::contains);
    }

    @Override
    public boolean hasFrozenFactor(FitRequest<?> request) {
        return request.constraints().values().stream()
                .flatMap(List::stream)
                .map(choice -> Plan.configure(session.registry(), Constraint.class, "", choice))
                .anyMatch(constraint ->
                        constraint.plugin().traits(constraint.parameters()).contains(Constraint.Trait.FROZEN));
    }

    @Override
    public FitRequest<?> from(FitRequest<?> request, Model start) {
        return session.restarted(request, start);
    }

    @Override
    public Model make(Dataset data, FitRequest<?> request, Function<FitContext, Model> start) {
        return inOwnUnits(
                data, request, (plan, open) -> start.apply(new StartContext(session, plan, open, request.seed())));
    }

    @Override
    public Model roughly(Dataset data, FitRequest<?> request, List<Function<FitContext, Model>> starts) {
        return inOwnUnits(
                data,
                request,
                (plan, open) -> Starts.run(session, plan, open, new Aids(null, starts, 1))
                        .best()
                        .model());
    }

    private Model inOwnUnits(Dataset data, FitRequest<?> request, BiFunction<Plan, OpenData, Model> work) {
        Plan plan = Plan.of(session.registry(), request, data.shape());
        try (OpenData open = open(data, request)) {
            return open.toUserUnits(work.apply(plan.inUnitsOf(open), open));
        }
    }

    @Override
    public double squaredRelativeError(Dataset data, FitRequest<?> request, Model model) {
        try (OpenData open = open(data, request.backend(Choice.AUTO))) {
            ModelFamily family = Plan.family(session.registry(), request).plugin();
            double error = FinalError.weighted(
                    family,
                    open,
                    MeanModel.of(
                            open.fromUserUnits(model),
                            Plan.of(session.registry(), request, data.shape()).loss()),
                    Double.NaN,
                    threads());
            return error * error;
        }
    }

    private OpenData open(Dataset data, FitRequest<?> request) {
        return OpenData.open(session, data, request.backend(), threads()).inSafeRange();
    }
}
