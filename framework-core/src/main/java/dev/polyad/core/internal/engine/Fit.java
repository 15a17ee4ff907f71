package dev.polyad.core.internal.engine;

import dev.polyad.FitRequest;
import dev.polyad.PluginException;
import dev.polyad.StopReason;
import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.core.internal.kernel.Kernels;
import dev.polyad.core.internal.weights.Uncertainties;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.Metric;
import dev.polyad.engine.Blame;
import dev.polyad.engine.MeanModel;
import dev.polyad.model.Model;
import dev.polyad.spi.Configured;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.TensorOperator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Takes one fit from prepared data and a request to a checked result. */
final class Fit {
    /** From this many multiply-adds in one product on, the scalar kernels are noticeably slower. */
    private static final double LEAST_WORK_FOR_KERNEL_NOTE = 2e7;

    private Fit() {}

    /** The data as the family fits them. */
    static Dataset prepare(Session session, Dataset given, FitRequest<?> request) {
        Configured<ModelFamily> family = Plan.family(session.registry(), request);
        session.use(List.of(family.plugin()));
        Dataset data = AbsentCells.forFit(given, family.plugin(), request, session.registry());
        return Uncertainties.asWeights(Blame.reading(
                session.registry(), family.plugin(), () -> family.plugin().prepare(data, family.parameters())));
    }

    /**
     * Fits prepared data.
     *
     * @param reusable the request as the result is to give it
     */
    static <M extends Model> Result<M> run(
            Session session, Dataset data, FitRequest<M> request, FitRequest<M> reusable, Aids aids) {
        ModelFamily family = Plan.family(session.registry(), request).plugin();
        Optional<Model> saved = Checkpoints.start(request, family);
        Plan plan = Plan.of(session.registry(), request, data.shape());
        saved.ifPresent(model -> Plan.of(session.registry(), session.restarted(request, model), data.shape()));
        saved.or(request::start).ifPresent(start -> ModelChecks.requireFinite(family, start));
        try (OpenData open = OpenData.open(session, data, request.backend(), session.freeThreads())
                .inSafeRange()) {
            plan = plan.inUnitsOf(open);
            Ledger ledger = new Ledger(request.seed(), session::cancelled);
            if (saved.isPresent()) {
                Map<String, String> provenance =
                        request.resumeFrom().orElseThrow().provenance();
                ledger.restore(provenance, open.fromUserUnits(saved.get()), Checkpoints.verify(provenance, plan, open));
            }
            Findings.Builder findings = Findings.builder().addAll(data.findings());
            Starts starts = runWithCheckpoints(session, plan, open, aids, ledger, findings);
            return finish(session, plan, open, starts, data, reusable, findings);
        }
    }

    private static Starts runWithCheckpoints(
            Session session, Plan plan, OpenData open, Aids aids, Ledger ledger, Findings.Builder findings) {
        if (plan.request().checkpoint().isEmpty()) {
            return Starts.run(session, plan, open, aids, ledger);
        }
        Checkpoints checkpoints = new Checkpoints(
                session.registry(), plan, open, plan.request().checkpoint().get(), ledger);
        session.keepCheckpoints(checkpoints);
        try {
            Starts starts = Starts.run(session, plan, open, aids, ledger);
            checkpoints.write();
            checkpoints.warning().ifPresent(findings::warn);
            return starts;
        } catch (PluginException e) {
            throw checkpoints.afterFailure(e);
        }
    }

    private static <M extends Model> Result<M> finish(
            Session session,
            Plan plan,
            OpenData open,
            Starts starts,
            Dataset data,
            FitRequest<M> reusable,
            Findings.Builder findings) {
        ModelFamily family = plan.family().plugin();
        IterationLoop.Outcome best = starts.best();
        // The family's own findings may depend on those of the search.
        StartContext context =
                new StartContext(session, plan, open, plan.request().seed());
        context.findings().addAll(starts.findings());

        Model model = Blame.work(session.registry(), family, () -> family.finish(best.model(), context));
        ModelChecks.verify(model, plan, data.shape(), "the family '" + family.id() + "'");
        GapChecks.warn(open, family, model, context.parallel(), findings);
        FinalError error = Blame.work(
                session.registry(),
                family,
                () -> FinalError.of(family, open, MeanModel.of(model, plan.loss()), best.error(), context.parallel()));
        StopReason reason = starts.stopReason();
        // The family may have moved the model on request, which is no fault of the solver's.
        if (best.claimsError()
                && error.contradicts(best.error())
                && FinalError.of(family, open, best.model(), best.error(), context.parallel())
                        .contradicts(best.error())) {
            findings.warn(String.format(
                    Locale.ROOT,
                    "The solver '%s' reported an error of %.6g, but its model has %.6g. Its claim to have converged is not believed.",
                    plan.solver().plugin().id(),
                    best.error(),
                    error.weighted()));
            reason = reason.converged() ? StopReason.STALLED : reason;
        } else {
            warnOfStop(session, reason, best, plan.request(), findings);
        }
        if (plan.loss().isEmpty()) {
            AbsentCells.warnOfPoorFit(data, error.unweighted(), findings);
        }
        if (open.data().weights().isPresent()) {
            findings.metric(Metric.named("weightedRelativeError").as(Metric.Importance.KEY), error.weighted());
        }
        findings.addAll(context.findings().build()).addAll(open.operator().findings());
        noteScalarKernels(open, findings);
        return starts.result(reusable, data, open.toUserUnits(model), error.unweighted(), reason, findings.build());
    }

    /** Notes that the scalar kernels ran: always for a large fit, and for a small one only if a JVM option would enable the vector ones. */
    private static void noteScalarKernels(OpenData open, Findings.Builder findings) {
        TensorOperator operator = open.operator();
        if (!Kernels.hasVectorModule()
                || (!operator.kernel().equals(Kernel.VECTOR) && operator.work(1) > LEAST_WORK_FOR_KERNEL_NOTE)) {
            findings.note("The scalar kernels ran; "
                    + Kernels.obstacle().orElse(Blame.name(open.backend().plugin()) + " did not use the vector ones")
                    + ".");
        }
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
