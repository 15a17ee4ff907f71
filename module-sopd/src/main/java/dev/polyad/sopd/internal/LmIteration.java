package dev.polyad.sopd.internal;

import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.numerics.ErrorLevels;
import dev.polyad.spi.Iteration;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * A few ALS sweeps, then Levenberg-Marquardt, with a {@link Repair} wherever that stalls for as long as repairs help.
 * The sweeps leave the modes untied, which lets terms change sign; they report the tied model nearest to theirs.
 */
final class LmIteration implements Iteration {
    static final int WARMUP_SWEEPS = 10;

    private static final double FIRST_DAMPING = 1e-2;

    private static final double POLISH_DAMPING = 1e-6;

    /** A step or a repair that lowers the error by less than this share has gained nothing. */
    private static final double SMALL_GAIN = 1e-3;

    /** ALS goes on after the warm-up while each sweep, or else a repair, lowers the error by these shares. */
    private static final double ALS_GAIN = 0.1;

    private static final double REPAIR_GAIN = 0.01;

    private static final int STEPS_TO_STALL = 2;
    private static final int FAILED_REPAIRS = 3;

    private final TiedProblem problem;
    private final Random random;
    private final Matrix[] untied;
    private int sweepsLeft;
    private boolean alternating;
    private boolean mayRepair;
    private int slowSteps;
    private int failures;
    private @Nullable TiedLeastSquares method;
    private CpModel model;
    private double error = Double.POSITIVE_INFINITY;
    private CpModel bestStall;
    private double bestStallError = Double.POSITIVE_INFINITY;

    LmIteration(TiedProblem problem, CpModel start, int warmup, boolean repair) {
        this.problem = problem;
        random = RandomStart.generator(~problem.context.seed());
        model = start;
        bestStall = start;
        untied = start.factors().toArray(Matrix[]::new);
        sweepsLeft = warmup;
        alternating = warmup > 0;
        mayRepair = repair;
    }

    /** For a start that is close to its minimum already. */
    static LmIteration polishing(TiedProblem problem, CpModel start) {
        LmIteration iteration = new LmIteration(problem, start, 0, false);
        iteration.method = new TiedLeastSquares(problem, start, POLISH_DAMPING);
        return iteration;
    }

    @Override
    public double step() {
        if (alternating) {
            return alternate();
        }
        if (method == null) {
            method = new TiedLeastSquares(problem, model, FIRST_DAMPING);
        } else if (mayRepair && slowSteps >= STEPS_TO_STALL) {
            method = afterStall();
        }
        double previous = error;
        error = method.step();
        model = method.model();
        slowSteps = error > (1 - SMALL_GAIN) * previous ? slowSteps + 1 : 0;
        return error;
    }

    private double alternate() {
        for (int mode = untied.length - 1; mode >= 0; mode--) {
            untied[mode] = TiedProblem.directions(problem.bestFactor(mode, untied), untied[mode]);
        }
        Matrix[] factors = problem.tied(CpModel.of(untied)).factors().toArray(Matrix[]::new);
        // The very same free factors let the backend reuse its last contraction.
        problem.symmetry.groups().stream()
                .filter(group -> group.length == 1)
                .forEach(free -> factors[free[0]] = untied[free[0]]);
        double previous = error;
        model = problem.withBestWeights(factors);
        error = problem.error(model);
        if (--sweepsLeft <= 0 && error >= (1 - ALS_GAIN) * previous) {
            alternating = mayRepair && repairedAtOnce();
        }
        return error;
    }

    /** Takes a repair that lowers the error before any further step. */
    private boolean repairedAtOnce() {
        CpModel repaired = Repair.quick(model, problem, random);
        double repairedError = problem.error(repaired);
        if (!(repairedError < (1 - REPAIR_GAIN) * error)) {
            return false;
        }
        model = repaired;
        error = repairedError;
        Arrays.setAll(untied, repaired::factor);
        return true;
    }

    private TiedLeastSquares afterStall() {
        failures = error < (1 - SMALL_GAIN) * bestStallError ? 0 : failures + 1;
        if (error < bestStallError) {
            bestStall = model;
            bestStallError = error;
        }
        error = Double.POSITIVE_INFINITY;
        mayRepair = failures < FAILED_REPAIRS && bestStallError > ErrorLevels.PERFECT;
        return mayRepair
                ? new TiedLeastSquares(problem, Repair.thorough(model, failures == 0, problem, random), Repair.DAMPING)
                : new TiedLeastSquares(problem, bestStall, POLISH_DAMPING);
    }

    /** The first step after the repairs may match the last one by chance, so it must be slow in its own right. */
    @Override
    public boolean mayConverge() {
        return !mayRepair && slowSteps > 0;
    }

    @Override
    public Model model() {
        return model;
    }
}
