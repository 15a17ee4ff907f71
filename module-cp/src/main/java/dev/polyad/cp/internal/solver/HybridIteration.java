package dev.polyad.cp.internal.solver;

import dev.polyad.model.Model;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One start of {@link Hybrid}. */
final class HybridIteration implements Iteration {
    /** ALS is left alone while each gain is at most this share of the one before. */
    private static final double FAST_RATE = 0.4;

    /** Levenberg-Marquardt needs a few steps to find its damping before it is judged. */
    private static final int TRIAL_STEPS = 6;

    private static final int SHORTEST_TURN = 3;
    private static final int LONGEST_TURN = 100;

    private final ExtrapolatedAls als;
    private final boolean mayUseLm;
    private final boolean lmIsExact;
    private final double tolerance;
    private @Nullable LmIteration lm;
    private double damping = 1e-3;
    private double error = Double.POSITIVE_INFINITY;
    private double alsGain = Double.NaN;
    private double lmGainPerSweep;
    private int stepsThisTurn;
    private int alsTurn;
    private boolean lmSettled;
    private boolean mayConverge;

    HybridIteration(CpProblem problem, int warmup) {
        FitContext context = problem.context;
        als = new ExtrapolatedAls(problem);
        FactorUpdate[] updates = als.problem.updates;
        mayUseLm = Arrays.stream(updates).allMatch(update -> update.isFree() || update.isOnlyNonnegative());
        lmIsExact = Arrays.stream(updates).allMatch(FactorUpdate::isFree);
        tolerance = context.request().tolerance();
        alsTurn = warmup;
    }

    @Override
    public double step() {
        stepsThisTurn++;
        if (lm == null) {
            alsStep();
        } else {
            lmStep(lm);
        }
        return error;
    }

    private void alsStep() {
        double next = als.step();
        double gain = error - next;
        error = next;
        boolean fast = stepsThisTurn > 1 && Double.isFinite(alsGain) && gain <= FAST_RATE * alsGain;
        boolean settled = gain <= tolerance * error;
        alsGain = gain;
        // In a swamp ALS gains almost nothing far from the optimum, so its standstill needs a second opinion.
        mayConverge = !mayUseLm || lmSettled;
        if (mayUseLm && (settled ? !lmSettled : stepsThisTurn >= alsTurn && !fast)) {
            lm = new LmIteration(
                    als.problem,
                    CpProblem.copy(als.sweeps.factors()),
                    settled ? Math.min(damping, 1e-6) : damping,
                    Optional.empty());
            lmGainPerSweep = 0;
            stepsThisTurn = 0;
        }
        lmSettled &= settled;
    }

    private void lmStep(LmIteration current) {
        double next = current.step();
        double gain = error - next;
        error = next;
        lmSettled = gain <= tolerance * error;
        mayConverge = lmIsExact || alsGain <= tolerance * error;
        lmGainPerSweep = (lmGainPerSweep + gain / current.lastStepInSweeps()) / 2;
        if (lmSettled || (stepsThisTurn >= TRIAL_STEPS && lmGainPerSweep < alsGain)) {
            boolean lostAtOnce = stepsThisTurn <= TRIAL_STEPS;
            alsTurn = lostAtOnce ? Math.min(LONGEST_TURN, Math.max(SHORTEST_TURN, 2 * alsTurn)) : SHORTEST_TURN;
            damping = Math.min(1e-2, current.damping());
            als.resume(current.factors(), error * error);
            lm = null;
            stepsThisTurn = 0;
        }
    }

    @Override
    public boolean mayConverge() {
        return mayConverge;
    }

    @Override
    public Model model() {
        return lm == null ? als.model() : lm.model();
    }
}
