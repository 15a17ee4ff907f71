package dev.polyad.btd.internal;

import dev.polyad.model.BlockTermModel;
import dev.polyad.model.Model;
import dev.polyad.numerics.CpObjective;
import dev.polyad.numerics.LevenbergMarquardt;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;

/**
 * Some ALS sweeps, then Levenberg-Marquardt steps. Weights and bounds make those steps inexact, so with either, a
 * sweep precedes each of them.
 */
final class LmIteration implements Iteration, LevenbergMarquardt.Problem {
    static final int WARMUP_SWEEPS = 5;

    private final BlockProblem problem;
    private final boolean interleave;
    private final boolean[] nonnegative;
    private Matrix[] unknowns;
    private int sweepsLeft;
    private double damping = 1e-2;
    private boolean tookStep;

    LmIteration(FitContext context, BlockTermModel start, int warmup) {
        problem = new BlockProblem(context, start);
        unknowns = problem.unknowns(start);
        interleave = problem.isConstrained() || context.operator().weights().isPresent();
        sweepsLeft = warmup;
        nonnegative = new boolean[CpObjective.flatten(unknowns).length];
        for (int mode = 0, at = 0; mode < TermRank.ORDER; at += unknowns[mode++].data().length) {
            Arrays.fill(nonnegative, at, at + unknowns[mode].data().length, problem.nonnegative[mode]);
        }
    }

    /** For a start that is close to a minimum already. */
    LmIteration lightlyDamped() {
        damping = 1e-6;
        return this;
    }

    @Override
    public double step() {
        if (sweepsLeft > 0) {
            sweepsLeft--;
            return sweep();
        }
        if (interleave) {
            sweep();
        }
        LevenbergMarquardt method = new LevenbergMarquardt(this, CpObjective.flatten(unknowns), nonnegative, damping);
        double cost = method.step();
        unknowns = CpObjective.unflatten(method.point(), unknowns);
        damping = Math.min(1, method.damping());
        tookStep = true;
        return Math.sqrt(cost);
    }

    private double sweep() {
        unknowns = problem.balanced(unknowns);
        return Sweeps.sweep(problem, unknowns, Sweeps.Pull.NONE);
    }

    @Override
    public boolean mayConverge() {
        return tookStep;
    }

    @Override
    public Model model() {
        return problem.layout.model(unknowns);
    }

    @Override
    public double cost(double[] x) {
        return problem.objective.cost(problem.layout.cpFactors(CpObjective.unflatten(x, unknowns)));
    }

    @Override
    public LevenbergMarquardt.Linearization linearize(double[] x) {
        return new BlockLinearization(problem, CpObjective.unflatten(x, unknowns));
    }

    @Override
    public void rebalance(double[] x) {
        System.arraycopy(CpObjective.flatten(problem.balanced(CpObjective.unflatten(x, unknowns))), 0, x, 0, x.length);
    }
}
