package dev.polyad.core.internal.engine;

import dev.polyad.PluginException;
import dev.polyad.Progress;
import dev.polyad.StopReason;
import dev.polyad.engine.Blame;
import dev.polyad.model.Model;
import dev.polyad.numerics.ErrorLevels;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Solver;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;

/** The one loop: steps a solver, keeps the history, reports progress and applies the stop rules. */
final class IterationLoop {
    /** In a perfect fit, so many steps without a new best are rounding noise, not a plateau. */
    private static final int NOISE_STEPS = 5;

    private static final int SHORTEST_RATE_WINDOW = 5;

    /** A start's rate of progress is measured over this share of its iteration limit, and not before twice as many iterations have run. */
    private static final double RATE_WINDOW_SHARE = 0.04;

    /** The rate is extrapolated over only this share of the iteration limit, since gains shrink. */
    private static final double EXTRAPOLATED_SHARE = 0.3;

    private final Session session;
    private final Plan plan;
    private final String stage;
    private final int index;
    private final double errorToBeat;
    private final List<Progress> history = new ArrayList<>();
    private double bestError = Double.POSITIVE_INFINITY;
    private int stepsSinceBest;
    private int iterations;
    private boolean hasObjective;

    /**
     * The loop of one start.
     *
     * @param errorToBeat a start that cannot get this low at its present rate ends as stalled
     */
    IterationLoop(Session session, Plan plan, String stage, int index, double errorToBeat) {
        this.session = session;
        this.plan = plan;
        this.stage = stage;
        this.index = index;
        this.errorToBeat = errorToBeat;
    }

    /**
     * The end of one start.
     *
     * @param score what starts are ranked by: the error, or the root of the solver's own objective
     */
    record Outcome(
            int index,
            Model model,
            double error,
            double score,
            boolean hasObjective,
            StopReason stopReason,
            List<Progress> history,
            StartContext context) {
        int iterations() {
            return history.get(history.size() - 1).iteration();
        }

        /** Whether the solver's steps reported its error, and not the root of another objective. */
        boolean claimsError() {
            return !hasObjective || score != error;
        }

        StartSummary summary() {
            return new StartSummary(context.seed(), error, iterations(), stopReason);
        }
    }

    /** The number of this start, from 0. */
    int index() {
        return index;
    }

    Outcome run(StartContext context, Supplier<Iteration> begin) {
        String solver = Blame.name(plan.solver().plugin());
        Iteration iteration = begin.get();
        history.addAll(context.earlierHistory());
        iterations = history.isEmpty()
                ? context.resumedIterations()
                : history.get(history.size() - 1).iteration();

        Optional<Checkpoints> checkpoints = session.checkpoints().filter(writer -> writer.covers(context));
        boolean keepBest = plan.can(Solver.Capability.NON_MONOTONE);
        Model best = null;
        double bestScore = Double.NaN;
        double previous = Double.NaN;
        while (true) {
            double error = iteration.step();
            iterations++;
            if (!Double.isFinite(error) || error < 0) {
                throw new PluginException(solver + " returned the error " + error + " at iteration " + iterations);
            }
            stepsSinceBest++;
            if (error < bestError) {
                bestError = error;
                stepsSinceBest = 0;
                best = keepBest ? iteration.model() : null;
                bestScore = keepBest ? score(iteration, error, solver) : Double.NaN;
            }
            Progress progress = record(error);
            checkpoints.ifPresent(writer -> writer.offer(this, iteration, progress, score(iteration, error, solver)));
            session.report(progress);
            Optional<StopReason> reason = stopReason(iteration, error, previous);
            if (reason.isPresent()) {
                Model model = best == null ? iteration.model() : best;
                ModelChecks.verify(model, plan, context.data().shape(), solver);
                double score = keepBest ? bestScore : score(iteration, error, solver);
                return new Outcome(
                        index,
                        model,
                        keepBest ? bestError : error,
                        score,
                        hasObjective,
                        reason.get(),
                        List.copyOf(history),
                        context);
            }
            previous = error;
        }
    }

    private double score(Iteration iteration, double error, String solver) {
        OptionalDouble objective = iteration.objective();
        if (objective.isPresent() && !(objective.getAsDouble() >= 0 && Double.isFinite(objective.getAsDouble()))) {
            throw new PluginException(solver + " returned the objective " + objective.getAsDouble());
        }
        hasObjective = objective.isPresent();
        return hasObjective ? Math.sqrt(objective.getAsDouble()) : error;
    }

    private Optional<StopReason> stopReason(Iteration iteration, double error, double previous) {
        if (error <= plan.request().targetError().orElse(-1)) {
            return Optional.of(StopReason.TARGET_ERROR);
        }
        Optional<StopReason> own = iteration.finished();
        if (own.isPresent()) {
            return own;
        }
        double tolerance = plan.request().tolerance();
        boolean atRoundingLevel =
                error <= ErrorLevels.ROUNDING || (error <= ErrorLevels.PERFECT && stepsSinceBest >= NOISE_STEPS);
        boolean settled = Math.abs(previous - error) <= tolerance * previous && iteration.mayConverge();
        if (tolerance > 0 && (atRoundingLevel || settled)) {
            return Optional.of(StopReason.TOLERANCE);
        }
        if (session.cancelled()) {
            return Optional.of(StopReason.CANCELLED);
        }
        if (cannotCatchUp()) {
            return Optional.of(StopReason.STALLED);
        }
        return iterations >= plan.maxIterations() ? Optional.of(StopReason.MAX_ITERATIONS) : Optional.empty();
    }

    private boolean cannotCatchUp() {
        int window = Math.max(SHORTEST_RATE_WINDOW, (int) (RATE_WINDOW_SHARE * plan.maxIterations()));
        if (history.size() < 2 * window || !(bestError > errorToBeat) || plan.can(Solver.Capability.NON_MONOTONE)) {
            return false;
        }
        double pace = (history.get(history.size() - 1 - window).relativeError() - bestError) / window;
        return bestError - pace * Math.min(EXTRAPOLATED_SHARE * plan.maxIterations(), plan.maxIterations() - iterations)
                > errorToBeat;
    }

    private Progress record(double error) {
        double now = session.seconds();
        Progress progress = new Snapshot(stage, iterations, plan.maxIterations(), error, now, secondsLeft(error, now));
        history.add(progress);
        return progress;
    }

    /** Assumes that the change per iteration keeps shrinking at its recent geometric rate. */
    private double secondsLeft(double error, double now) {
        int done = history.size();
        if (done <= SHORTEST_RATE_WINDOW) {
            return Double.NaN;
        }
        Progress old = history.get(done - SHORTEST_RATE_WINDOW);
        double change = Math.abs(history.get(done - 1).relativeError() - error);
        double oldChange = Math.abs(history.get(done - SHORTEST_RATE_WINDOW - 1).relativeError() - old.relativeError());
        double steps = plan.maxIterations() - iterations;
        if (change > 0 && change < oldChange && plan.request().tolerance() > 0) {
            double needed =
                    Math.log(Math.max(ErrorLevels.ROUNDING, plan.request().tolerance() * error) / change)
                            / (Math.log(change / oldChange) / SHORTEST_RATE_WINDOW);
            steps = Math.min(steps, needed);
        }
        return Math.max(0, steps) * (now - old.seconds()) / SHORTEST_RATE_WINDOW;
    }
}
