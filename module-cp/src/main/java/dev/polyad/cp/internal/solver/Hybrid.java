package dev.polyad.cp.internal.solver;

import dev.polyad.model.CpModel;
import dev.polyad.numerics.CpObjective;
import dev.polyad.numerics.NormalEquations;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Solver;
import dev.polyad.tensor.Matrix;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;

/** Extrapolated ALS while it gains fast, and Levenberg-Marquardt wherever that gains more for its work. */
public final class Hybrid implements Solver {
    /** The ALS sweeps from a random start before any Levenberg-Marquardt step. */
    public static final int DEFAULT_WARMUP = 10;

    /** From this tolerance on, a polish under bounds skips the costly Levenberg-Marquardt steps. */
    private static final double LOOSE_TOLERANCE = 1e-6;

    @Override
    public String id() {
        return "als-lm";
    }

    @Override
    public String description() {
        return "One start of accelerated ALS that turns to Levenberg-Marquardt when it slows down.";
    }

    @Override
    public String family() {
        return "cp";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.integer("warmup", DEFAULT_WARMUP, "The ALS sweeps before Levenberg-Marquardt may take over.")
                        .atLeast(1));
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.CONSTRAINTS, Capability.WEIGHTS, Capability.STEP_SIZE);
    }

    @Override
    public Iteration start(FitContext context) {
        return from(context, (CpModel) context.start(), context.parameters().integer("warmup"));
    }

    /** Begins at a model other than the context's own start. */
    public static Iteration from(FitContext context, CpModel start, int warmup) {
        return new HybridIteration(new CpProblem(context, start), warmup);
    }

    /** Begins one start of a search. */
    public static Iteration searching(FitContext context, CpModel start) {
        return new HybridIteration(new CpProblem(context, start), DEFAULT_WARMUP).stoppingWithAls();
    }

    /** Begins at a model that is close to its minimum, with a lightly damped Levenberg-Marquardt step where that applies. */
    public static Iteration polishing(FitContext context, CpModel start) {
        return context.request().tolerance() >= LOOSE_TOLERANCE
                        && !context.request().constraints().isEmpty()
                ? searching(context, start)
                : new HybridIteration(new CpProblem(context, start), 1).lightlyDamped();
    }

    /**
     * A model of any rank after some sweeps, without the request's constraints.
     *
     * @param ridge for each sweep, the share of a Gram matrix's mean diagonal that is added to it
     */
    public static CpModel sweeps(
            FitContext context, CpModel start, boolean[] nonnegative, int count, IntToDoubleFunction ridge) {
        Matrix[] factors = start.factorsWithWeightsIn(0);
        CpObjective objective = new CpObjective(context.operator(), context.parallel());
        for (int sweep = 0; sweep < count && !context.cancelled(); sweep++) {
            CpProblem.balance(factors);
            double share = ridge.applyAsDouble(sweep);
            for (int mode = 0; mode < factors.length; mode++) {
                NormalEquations problem = objective.normalEquations(mode, factors);
                problem = share == 0 ? problem : problem.damped(share * problem.meanDiagonal(), null);
                if (nonnegative[mode]) {
                    problem.solveNonnegative(factors[mode], context.parallel());
                } else {
                    problem.solve(factors[mode], context.parallel());
                }
            }
        }
        return CpModel.of(factors);
    }
}
