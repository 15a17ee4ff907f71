package dev.polyad.receptor.internal.fit;

import dev.polyad.numerics.ErrorLevels;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Weighted alternating least squares: one small exact nonnegative problem per sample, then one per channel. No step
 * raises the cost. Used by one thread at a time.
 */
public final class Alternation {
    /** Below this share of the data's own Q, a cost taken from the normal equations is mostly rounding. */
    private static final double CANCELLATION_LIMIT = 1e-5;

    private static final int REFIT_STEPS = 2000;

    private final Problem problem;
    private final boolean extrapolate;
    private final @Nullable Smoothing smoothing;
    private final BlockSolver sampleSolver;
    private final BlockSolver profileSolver;
    private final double squaredNorm;
    private final boolean needsResiduals;
    private final Matrix weights;
    private final Matrix weightedValues;
    private @Nullable BalancedSolver floored;
    private boolean balanced;
    private Factors factors;
    private Matrix previousProfiles;
    private double cost = Double.POSITIVE_INFINITY;
    private int streak;

    /** Begins at a start, on which the controls are imposed. */
    public Alternation(Problem problem, Factors start, boolean extrapolate) {
        this.problem = problem;
        this.extrapolate = extrapolate;
        Controls controls = problem.controls();
        smoothing = controls.smoothness() > 0 ? new Smoothing(problem) : null;
        sampleSolver = new BlockSolver(1, start.rank());
        profileSolver = new BlockSolver(smoothing == null ? 1 : problem.sizes(), start.rank());
        weights = problem.weights().copy();
        weightedValues = Matrices.hadamard(weights, problem.values());
        squaredNorm = weightedValues.dot(problem.values());
        needsResiduals = problem.robust() || IntStream.range(0, start.rank()).anyMatch(controls::setsScale);
        factors = controls.imposedOn(start);
        if (controls.floor() < 0) {
            if (Arrays.stream(factors.meanContributions()).anyMatch(mean -> !(mean > 0))) {
                updateContributions(factors);
            }
            factors = factors.withUnitMeans();
            floored = BalancedSolver.of(controls);
            balanced = true;
        }
        previousProfiles = factors.profiles();
    }

    /** The current model, which later steps do not modify. */
    public Factors factors() {
        return factors;
    }

    /** The Q that is minimised, with the smoothness penalty. */
    public double objective() {
        return objective(factors);
    }

    private double objective(Factors candidate) {
        return problem.loss().total(problem.scaledResiduals(candidate))
                + (smoothing == null ? 0 : smoothing.penalty(candidate));
    }

    /** Steps until three in a row each gain less than an amount of Q; false if cancelled or out of steps first. */
    public boolean settle(double gain, BooleanSupplier cancelled) {
        int quiet = 0;
        for (int step = 0; step < REFIT_STEPS && quiet < 3 && !cancelled.getAsBoolean(); step++) {
            double before = cost;
            step();
            quiet = before - cost <= gain ? quiet + 1 : 0;
        }
        return quiet == 3;
    }

    /** Fits the contributions alone, each source's above a floor of its own, until they settle, and returns them. */
    public Matrix settleContributions(double[] floors) {
        floored = new BalancedSolver(problem.controls().contributions(), floors);
        for (int step = 0; step < REFIT_STEPS; step++) {
            if (problem.robust()) {
                reweigh();
            }
            Matrix change = factors.contributions().copy();
            factors = factors.copy();
            updateContributions(factors);
            change.add(-1, factors.contributions());
            if (change.dot(change)
                    <= ErrorLevels.PERFECT
                            * ErrorLevels.PERFECT
                            * factors.contributions().dot(factors.contributions())) {
                break;
            }
        }
        return factors.contributions();
    }

    /** Takes a step, and returns the root of the cost relative to the data. */
    double step() {
        if (problem.robust()) {
            reweigh();
        }
        Factors next = factors.copy();
        boolean withMomentum = extrapolate && streak > 0;
        if (withMomentum) {
            addMomentum(next.profiles().data());
        }
        double nextCost = sweep(next);
        if (withMomentum && !(nextCost <= cost)) {
            streak /= 4;
            next = factors.copy();
            nextCost = sweep(next);
        }
        streak++;
        previousProfiles = factors.profiles();
        factors = next;
        cost = nextCost;
        return Math.sqrt(Math.max(0, cost) / squaredNorm);
    }

    /** Momentum that grows while it pays, after Ang and Gillis (2019). */
    private void addMomentum(double[] profiles) {
        double momentum = streak / (streak + 2.0);
        double[] previous = previousProfiles.data();
        for (int i = 0; i < profiles.length; i++) {
            profiles[i] = Math.max(0, profiles[i] + momentum * (profiles[i] - previous[i]));
        }
    }

    private void reweigh() {
        double[] residuals = problem.scaledResiduals(factors).data();
        for (int i = 0; i < residuals.length; i++) {
            weights.data()[i] = problem.weights().data()[i] * problem.loss().weight(residuals[i] * residuals[i]);
            weightedValues.data()[i] = weights.data()[i] * problem.values().data()[i];
        }
    }

    private double sweep(Factors next) {
        updateContributions(next);
        double value = squaredNorm + updateProfiles(next);
        return needsResiduals || value < CANCELLATION_LIMIT * squaredNorm ? objective(next) : value;
    }

    private void updateContributions(Factors next) {
        Matrix grams = Products.multiply(weights, BlockSolver.pairs(next.profiles()));
        Matrix rightHandSides = Products.multiply(weightedValues, next.profiles());
        double[] ridge = smoothing == null ? new double[0] : smoothing.roughness(next.profiles());
        if (floored != null) {
            for (int sample = 0; sample < grams.rows(); sample++) {
                floored.load(sample, grams, rightHandSides, next.contributions());
                for (int r = 0; r < ridge.length; r++) {
                    floored.addSpring(sample, r, ridge[r], 0);
                }
            }
            if (balanced) {
                floored.solve(next.contributions());
            } else {
                floored.solveEach(next.contributions());
            }
            return;
        }
        for (int sample = 0; sample < grams.rows(); sample++) {
            sampleSolver.load(grams, rightHandSides, sample);
            for (int r = 0; r < ridge.length; r++) {
                sampleSolver.gram[r * ridge.length + r] += ridge[r];
            }

            sampleSolver.solve(next.contributions(), problem.controls().contributions(), sample);
        }
    }

    private double updateProfiles(Factors next) {
        Matrix grams = Products.transposeMultiply(weights, BlockSolver.pairs(next.contributions()));
        Matrix rightHandSides = Products.transposeMultiply(weightedValues, next.contributions());
        int sizes = problem.sizes();

        double[] lengths =
                smoothing == null ? new double[0] : next.contributions().columnNorms();
        double value = 0;
        for (int channel = 0; channel < grams.rows(); channel += smoothing == null ? 1 : sizes) {
            profileSolver.load(grams, rightHandSides, channel);
            if (smoothing != null) {
                smoothing.addTo(profileSolver.gram, channel / sizes, lengths);
            }
            value += profileSolver.solve(next.profiles(), problem.controls().profiles(), channel);
        }
        return value;
    }
}
