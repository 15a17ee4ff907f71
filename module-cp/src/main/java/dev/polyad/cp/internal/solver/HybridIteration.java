package dev.polyad.cp.internal.solver;

import dev.polyad.StopReason;
import dev.polyad.data.Dataset;
import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.numerics.FactorUpdate;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.tensor.IncompleteTensor;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** One start of {@link Hybrid}. */
final class HybridIteration implements Iteration {
    /** ALS is left alone while each gain is at most this share of the one before. */
    private static final double FAST_RATE = 0.4;

    /** Levenberg-Marquardt needs a few steps to find its damping before it is judged. */
    private static final int TRIAL_STEPS = 6;

    /** A step that costs this many sweeps is judged after two. */
    private static final double SWEEPS_IN_COSTLY_STEP = 10;

    private static final int PRODUCTS_PER_BOUNDED_STEP = 200;
    private static final int SHORTEST_TURN = 3;
    private static final int LONGEST_TURN = 100;

    private static final int STEPS_PER_CHECK = 10;

    /** A start is given up if it gains less than this share between checks, and a term lies almost wholly in the gaps. */
    private static final double STALLED_GAIN = 2e-5;

    private static final double LEAST_OBSERVED_SHARE = 1e-4;

    /** The same where few cells are observed, with the term's observed share as a part of the data's. */
    private static final double STALLED_GAIN_WHEN_LISTED = 1e-2;

    private static final double LEAST_OBSERVED_SHARE_WHEN_LISTED = 0.01;

    /** If the gain has shrunk by this factor in one step and is within this many tolerances, the next step would converge. */
    private static final double FAST_CONVERGENCE_RATIO = 1000;

    private final ExtrapolatedAls als;
    private final boolean mayUseLm;
    private final boolean lmIsExact;
    private final double tolerance;
    private @Nullable LmIteration lm;
    private double damping = 1e-3;
    private boolean needsSecondOpinion = true;
    private double lmSweeps;
    private double error = Double.POSITIVE_INFINITY;
    private double alsGain = Double.NaN;
    private double lmGainPerSweep;
    private int stepsThisTurn;
    private int alsTurn;
    private int steps;
    private double errorAtCheck = Double.POSITIVE_INFINITY;
    private boolean runningOff;
    private boolean lmSettled;
    private boolean polishesWithGaps;
    private double lmGain;
    private boolean foretoldSettled;

    /** Whether the last sweep ran in single precision, so that its error is too inexact for a test of convergence. */
    private boolean followsRoughSweep;

    private boolean mayConverge;

    HybridIteration(CpProblem problem, int warmup) {
        FitContext context = problem.context;
        als = new ExtrapolatedAls(problem);
        als.sweeps.beginRoughly();
        FactorUpdate[] updates = als.problem.updates;
        mayUseLm = Arrays.stream(updates).allMatch(update -> update.isFree() || update.isOnlyNonnegative());
        lmIsExact = Arrays.stream(updates).allMatch(FactorUpdate::isFree);
        tolerance = context.request().tolerance();
        // Under bounds a step seldom gains what it costs, so ALS first gets as much work as a trial of them would take.
        alsTurn = lmIsExact || !mayUseLm
                ? warmup
                : (int) (warmup * Math.max(1, TRIAL_STEPS * expectedStepInSweeps(problem) / Hybrid.DEFAULT_WARMUP));
    }

    private static double expectedStepInSweeps(CpProblem problem) {
        return PRODUCTS_PER_BOUNDED_STEP
                * problem.objective.productWork(problem.rank)
                / problem.objective.sweepWork(problem.rank);
    }

    /** For one start of many, which under bounds may stop where ALS does. */
    HybridIteration stoppingWithAls() {
        needsSecondOpinion = lmIsExact;
        return this;
    }

    /** For a start that is close to its minimum already. */
    HybridIteration lightlyDamped() {
        damping = 1e-6;
        alsTurn = 1;
        if (lmIsExact && als.problem.context.operator().weights().isPresent()) {
            // With gaps a sweep costs nearly as much as a step, and gains far less.
            alsGain = 0;
            polishesWithGaps = true;
            turnToLm(damping);
            error = Objects.requireNonNull(lm).error();
        }
        return this;
    }

    @Override
    public double step() {
        stepsThisTurn++;
        if (lm == null) {
            alsStep();
        } else {
            lmStep(lm);
        }
        if (++steps % STEPS_PER_CHECK == 0) {
            runningOff = isGrowingInGaps(errorAtCheck - error);
            errorAtCheck = error;
        }
        return error;
    }

    /** Whether a term is growing in the gaps. It can do so for ever, for ever smaller gains, so the start has no minimum. */
    private boolean isGrowingInGaps(double gain) {
        Dataset data = als.problem.context.data();
        if (data.tensor() instanceof IncompleteTensor listed) {
            return gain < STALLED_GAIN_WHEN_LISTED * error
                    && hasTermObservedBelow(LEAST_OBSERVED_SHARE_WHEN_LISTED
                            * listed.observed().values().length
                            / data.shape().cells());
        }
        return gain < STALLED_GAIN * error && data.weights().isEmpty() && hasTermObservedBelow(LEAST_OBSERVED_SHARE);
    }

    private boolean hasTermObservedBelow(double least) {
        return Arrays.stream(als.problem.objective.observedShares(((CpModel) model()).factorsWithWeightsIn(0)))
                .anyMatch(share -> share < least);
    }

    @Override
    public Optional<StopReason> finished() {
        if (foretoldSettled) {
            return Optional.of(StopReason.TOLERANCE);
        }
        return runningOff && tolerance > 0 ? Optional.of(StopReason.STALLED) : Optional.empty();
    }

    private void alsStep() {
        double next = als.step();
        double gain = error - next;
        error = next;
        boolean fast = stepsThisTurn > 1 && Double.isFinite(alsGain) && gain <= FAST_RATE * alsGain;
        boolean settled = gain <= tolerance * error;
        alsGain = gain;
        // In a swamp ALS stalls far from the optimum, so a Levenberg-Marquardt step checks convergence.
        mayConverge = !mayUseLm || lmSettled || !needsSecondOpinion;
        if (mayUseLm && (settled ? !mayConverge : stepsThisTurn >= alsTurn && !fast)) {
            turnToLm(settled ? Math.min(damping, 1e-6) : damping);
        }
        lmSettled &= settled;
    }

    private void turnToLm(double firstDamping) {
        lm = new LmIteration(als.problem, CpProblem.copy(als.sweeps.factors()), firstDamping, Optional.empty());
        followsRoughSweep = als.sweeps.continueExactly();
        error = followsRoughSweep ? lm.error() : error;
        lmGainPerSweep = 0;
        lmSweeps = 0;
        stepsThisTurn = 0;
    }

    private void lmStep(LmIteration current) {
        double next = current.step();
        double gain = error - next;
        error = next;
        lmSettled = gain <= tolerance * error;
        foretoldSettled = polishesWithGaps
                && stepsThisTurn == 2
                && gain > 0
                && gain <= FAST_CONVERGENCE_RATIO * tolerance * error
                && gain * FAST_CONVERGENCE_RATIO <= lmGain;
        foretoldSettled |= followsRoughSweep && stepsThisTurn == 1 && lmIsExact && lmSettled && tolerance > 0;
        lmGain = gain;
        mayConverge = lmIsExact || alsGain <= tolerance * error;
        lmGainPerSweep = (lmGainPerSweep + gain / current.lastStepInSweeps()) / 2;
        lmSweeps += current.lastStepInSweeps();
        boolean tried = stepsThisTurn >= TRIAL_STEPS
                || (!lmIsExact && stepsThisTurn >= 2 && lmSweeps >= TRIAL_STEPS * SWEEPS_IN_COSTLY_STEP);
        if (lmSettled || (tried && lmGainPerSweep < alsGain)) {
            boolean lostAtOnce = stepsThisTurn <= TRIAL_STEPS;
            alsTurn = lostAtOnce ? Math.min(LONGEST_TURN, Math.max(SHORTEST_TURN, 2 * alsTurn)) : SHORTEST_TURN;
            alsTurn = lmIsExact || lmSettled ? alsTurn : Math.max(alsTurn, (int) lmSweeps);
            damping = Math.min(1e-2, current.damping());
            als.resume(current.factors(), error * error);
            lm = null;
            stepsThisTurn = 0;
        }
    }

    @Override
    public OptionalDouble objective() {
        return als.objective();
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
