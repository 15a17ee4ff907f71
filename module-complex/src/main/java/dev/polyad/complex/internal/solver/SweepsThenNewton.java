package dev.polyad.complex.internal.solver;

import dev.polyad.model.Model;
import dev.polyad.numerics.CpObjective;
import dev.polyad.numerics.LevenbergMarquardt;
import dev.polyad.spi.Iteration;
import dev.polyad.tensor.Matrix;
import org.jspecify.annotations.Nullable;

/** Alternating sweeps for as long as they gain fast, and Levenberg-Marquardt steps from then on. */
final class SweepsThenNewton implements Iteration {
    /** Sweeps go on while each gain is at most this share of the one before. */
    private static final double FAST_RATE = 0.3;

    /** The same with gaps or weights, where a Levenberg-Marquardt step costs far more sweeps. */
    private static final double FAST_RATE_WITH_GAPS = 0.7;

    private static final int FIRST_SWEEPS = 6;
    private static final double FIRST_DAMPING = 1e-3;
    private static final double POLISHING_DAMPING = 1e-6;

    private final TermProblem problem;
    private final double damping;
    private Matrix[] unknowns;
    private @Nullable LevenbergMarquardt newton;
    private int sweepsOwed;
    private double error = Double.POSITIVE_INFINITY;
    private double gain = Double.POSITIVE_INFINITY;
    private boolean fast = true;

    SweepsThenNewton(TermProblem problem, boolean nearMinimum) {
        this.problem = problem;
        unknowns = problem.start;
        sweepsOwed = nearMinimum ? 1 : FIRST_SWEEPS;
        damping = nearMinimum ? POLISHING_DAMPING : FIRST_DAMPING;
    }

    @Override
    public double step() {
        // Sweeps do not update the cores, so block terms need a Levenberg-Marquardt step to converge.
        if (newton == null && sweepsOwed <= 0 && (!fast || problem.form.hasFreeCores())) {
            double[] point = CpObjective.flatten(unknowns);
            newton = new LevenbergMarquardt(problem, point, new boolean[point.length], damping);
        }
        if (newton != null) {
            return Math.sqrt(newton.step());
        }
        double next = problem.sweep(unknowns, (equations, factor) -> equations);
        unknowns = problem.balanced(unknowns);
        sweepsOwed--;
        fast = error - next
                <= (problem.context.operator().weights().isPresent() ? FAST_RATE_WITH_GAPS : FAST_RATE) * gain;
        gain = error - next;
        error = next;
        return error;
    }

    @Override
    public boolean mayConverge() {
        return newton != null || (fast && !problem.form.hasFreeCores());
    }

    @Override
    public Model model() {
        return problem.form.modelOf(newton == null ? unknowns : CpObjective.unflatten(newton.point(), unknowns));
    }
}
