package dev.polyad.core.internal.engine;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.PluginException;
import dev.polyad.Registry;
import dev.polyad.StopReason;
import dev.polyad.core.internal.kernel.Kernels;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.engine.Engine;
import dev.polyad.engine.Job;
import dev.polyad.model.Model;
import dev.polyad.spi.Configured;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.TensorOperator;
import java.util.List;

/** Takes a fit from the user's data and request to a checked result. */
public final class StandardEngine implements Engine {
    @Override
    public String id() {
        return "standard";
    }

    @Override
    public String description() {
        return "The iteration loop: stop rules, history, progress, cancellation and several starts.";
    }

    @Override
    public void warmUp() {
        Kernels.best().warmUp();
    }

    @Override
    public <M extends Model> FitResult<M> fit(Job<M> job) {
        Registry registry = job.plugins();
        FitRequest<M> request = job.request();
        Configured<ModelFamily> family = Plan.family(registry, request);
        job.use(List.of(this, family.plugin()));
        Dataset data = DataChecks.withUncertaintyAsWeights(family.plugin().prepare(job.data(), family.parameters()));
        FitRequest<M> resolved = Checkpoints.start(request, family.plugin())
                .map(job::requestFrom)
                .orElse(request);
        Plan plan = Plan.of(registry, resolved, data.shape());
        resolved.start().ifPresent(start -> ModelChecks.requireFinite(family.plugin(), start));
        try (Session session = new Session(job);
                OpenData open = OpenData.open(session, data, request.backend(), session.threads())
                        .inSafeRange(session.threads())) {
            Findings.Builder findings = Findings.builder().addAll(data.findings());
            open.operator().weights().ifPresent(weights -> DataChecks.warnOfEmptySlices(data, weights, findings));
            if (open.scale() != 1 && resolved.start().isPresent()) {
                plan = Plan.of(
                        registry, resolved.startFrom(resolved.start().get().scaled(open.scale())), data.shape());
            }
            if (request.resumeFrom().isPresent() && request.starts().orElse(1) > 1) {
                findings.warn("A checkpoint holds the best start so far; only that one was resumed.");
            }
            Checkpoints.requireIterationsLeft(plan, open);
            Starts starts = runWithCheckpoints(session, plan, open);
            IterationLoop.Outcome best = starts.best();
            StartContext context = new StartContext(session, plan, open, request.seed());
            Model model = family.plugin().finish(best.model(), context);
            ModelChecks.verify(model, plan, data.shape(), "the family '" + request.family() + "'");
            double error = relativeError(family.plugin(), open, model, best.error(), findings);
            warnOfStop(session, starts.stopReason(), best, request, findings);
            findings.addAll(best.context().findings().build())
                    .addAll(context.findings().build())
                    .addAll(open.operator().findings());
            if (!Kernels.hasVectorModule()) {
                findings.note(
                        "The scalar kernels ran; start Java with --add-modules jdk.incubator.vector for the faster vector ones.");
            }
            return starts.result(
                    job.reusableRequest(),
                    data,
                    open.scale() == 1 ? model : model.scaled(1 / open.scale()),
                    error,
                    findings.build());
        }
    }

    private static Starts runWithCheckpoints(Session session, Plan plan, OpenData open) {
        if (plan.request().checkpoint().isEmpty()) {
            return Starts.run(session, plan, open);
        }
        Checkpoints checkpoints = new Checkpoints(
                session.registry(), plan, open, plan.request().checkpoint().get());
        session.keepCheckpoints(checkpoints);
        try {
            Starts starts = Starts.run(session, plan, open);
            checkpoints.write();
            return starts;
        } catch (PluginException e) {
            throw checkpoints.afterFailure(e);
        }
    }

    /** Measured on the finished model wherever that is cheap, so that a solver's own figure is not taken on trust. */
    private static double relativeError(
            ModelFamily family, OpenData open, Model model, double solverError, Findings.Builder findings) {
        TensorOperator operator = open.operator();
        double error = family.asCp(model)
                .map(cp -> Math.sqrt(operator.squaredResidual(cp.factorsWithWeightsIn(0)) / operator.squaredNorm()))
                .orElse(solverError);
        if (open.data().weights().isPresent()) {
            findings.metric("weightedRelativeError", error);
            error = DataChecks.unweightedError(
                    open.data().tensor().toDense(), open.data().weights().get(), model);
        }
        if (!Double.isFinite(error)) {
            throw new PluginException("the fitted model overflows: its error is " + error);
        }
        return error;
    }

    private static void warnOfStop(
            Session session,
            StopReason reason,
            IterationLoop.Outcome best,
            FitRequest<?> request,
            Findings.Builder findings) {
        int iterations = best.iterations();
        if (reason == StopReason.CANCELLED) {
            String cause = session.removedPlugin()
                    .map(plugin -> ", because the plugin '" + plugin.id() + "' was removed")
                    .orElse("");
            findings.warn("The fit was cancelled" + cause + "; this is the best model so far.");
        } else if (reason == StopReason.MAX_ITERATIONS) {
            findings.warn("The fit did not converge within its limit of " + iterations
                    + " iterations; a higher limit may lower the error.");
        } else if (!reason.converged()) {
            findings.warn(
                    "The fit did not converge: the solver could make no progress after " + iterations + " iterations.");
        } else if (best.error() > request.targetError().orElse(Double.POSITIVE_INFINITY)) {
            findings.warn("The fit converged without reaching the target error of "
                    + request.targetError().getAsDouble() + ".");
        }
    }
}
