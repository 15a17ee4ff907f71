package dev.polyad.numerics;

import dev.polyad.InvalidInputException;
import dev.polyad.core.internal.constraint.Nonnegative;
import dev.polyad.spi.Configured;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.Constraint.Trait;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Updates one factor under its constraints: by a constraint's own method where it has one, by proximal steps that never
 * raise the cost where a set is not convex, and otherwise by AO-ADMM (Huang, Sidiropoulos and Liavas 2016). It keeps
 * ADMM's multipliers from one sweep to the next, so use one per mode and start. Most solvers need only
 * {@link ModeUpdates}. Not thread-safe.
 *
 * @since 1.1
 */
public final class FactorUpdate {
    private static final int ADMM_ITERATIONS = 30;
    private static final double ADMM_TOLERANCE = 1e-3;
    private static final int PROXIMAL_PASSES = 3;
    private static final int PROJECTION_ROUNDS = 3;

    /** With less work than this (rows times rank squared), waking another thread takes longer than the solve. */
    private static final int LEAST_WORK_PER_THREAD = 1 << 16;

    private final List<Configured<Constraint>> constraints;
    private final List<Configured<Constraint>> penalties;
    private final List<Configured<Constraint>> hard;
    private final List<Matrix> multipliers = new ArrayList<>();

    private FactorUpdate(List<Configured<Constraint>> constraints) {
        this.constraints = constraints;
        penalties = constraints.stream().filter(c -> has(c, Trait.PENALTY)).toList();
        // Clipping first lets each later projection keep the signs.
        hard = constraints.stream()
                .filter(c -> !has(c, Trait.PENALTY))
                .sorted(Comparator.comparing(c -> !isNonnegative(c)))
                .toList();
    }

    /**
     * An update for a factor of this size.
     *
     * @param constraints all those of the mode, or none; the list is kept, and must not change
     * @param mode only names the mode in a refusal
     * @param rows the size of the mode
     * @param columns the number of terms
     * @return a new update, whose multipliers start at zero
     * @throws InvalidInputException if the constraints cannot hold on it together
     */
    public static FactorUpdate of(List<Configured<Constraint>> constraints, int mode, int rows, int columns) {
        for (Configured<Constraint> constraint : constraints) {
            List<Configured<Constraint>> others = new ArrayList<>(constraints);
            others.remove(constraint);
            try {
                constraint.plugin().check(rows, columns, constraint.parameters(), others);
            } catch (InvalidInputException e) {
                throw new InvalidInputException("mode " + mode + ": " + e.getMessage(), e);
            }
        }
        return new FactorUpdate(constraints);
    }

    /** {@return whether there is no constraint and no penalty} */
    public boolean isFree() {
        return constraints.isEmpty();
    }

    /** {@return whether nonnegativity is the one constraint} */
    public boolean isOnlyNonnegative() {
        return constraints.size() == 1 && isNonnegative(constraints.get(0));
    }

    /**
     * Whether any constraint has a trait.
     *
     * @param trait looked for among those that each constraint declares for its parameters
     * @return false if there is no constraint
     */
    public boolean has(Trait trait) {
        return constraints.stream().anyMatch(c -> has(c, trait));
    }

    private static boolean has(Configured<Constraint> constraint, Trait trait) {
        return constraint.plugin().traits(constraint.parameters()).contains(trait);
    }

    private static boolean isNonnegative(Configured<Constraint> constraint) {
        return has(constraint, Trait.NONNEGATIVITY);
    }

    /** The sum of the penalties on a factor in standard units. */
    double penalty(Matrix factor) {
        return penalties.stream()
                .mapToDouble(c -> c.plugin().penalty(factor, c.parameters()))
                .sum();
    }

    /**
     * Moves a factor, in place, into the set that the constraints allow. Penalties play no part. Several constraints
     * are projected on in turn for three rounds, with nonnegativity first, so only the last is sure to hold exactly.
     *
     * @param factor of the size given to {@link #of}; overwritten
     */
    public void project(Matrix factor) {
        for (int round = 0; round < (hard.size() > 1 ? PROJECTION_ROUNDS : 1); round++) {
            hard.forEach(c -> c.plugin().prox(factor, 1, c.parameters()));
        }
    }

    /**
     * Improves a factor in place. Unless it is free or only nonnegative, the problem must be in the standard units of
     * {@link Constraint}. A frozen factor is left alone.
     *
     * <p>A free factor is solved for exactly; a constrained one may need further calls. ADMM stops after 30 iterations,
     * or once the sum of its squared primal and dual residuals is down to 1e-3 of the first iteration's. A set that is
     * not convex gets three passes of proximal steps.
     *
     * @param problem of the factor's size; not modified
     * @param factor of the size given to {@link #of}; holds a finite start, and receives the result
     * @param parallel the threads that share the rows
     * @throws dev.polyad.PluginException if a shared Gram matrix that has to be factorised is not finite
     */
    public void update(NormalEquations problem, Matrix factor, Parallel parallel) {
        if (isFree()) {
            problem.solve(factor, parallel);
        } else if (has(Trait.FROZEN) || ownSolve(problem, factor, parallel)) {
            return;
        } else if (!has(Trait.NON_CONVEX)) {
            admm(problem, factor, parallel);
        } else {
            boolean columnwise = constraints.stream().allMatch(c -> has(c, Trait.COLUMNWISE));
            for (int pass = 0; pass < PROXIMAL_PASSES; pass++) {
                if (columnwise) {
                    columnSteps(problem, factor);
                } else {
                    gradientStep(problem, factor);
                }
            }
        }
    }

    private boolean ownSolve(NormalEquations problem, Matrix factor, Parallel parallel) {
        Configured<Constraint> only = constraints.get(0);
        if (!isOnlyNonnegative()) {
            return problem.isShared()
                    && constraints.size() == 1
                    && only.plugin().solve(problem.gram(0), problem.rightHandSide(), factor, only.parameters());
        }
        // The active set method is faster on all rows together than on each alone.
        if (only.plugin() instanceof Nonnegative standard
                && standard.isSolvedExactly(only.parameters(), factor.columns())) {
            problem.solveNonnegative(factor, parallel);
            return true;
        }
        // Nonnegativity treats each row alone, so blocks of rows with one Gram matrix can be solved side by side.
        int rows = factor.rows();
        int threads = (int) Math.min(
                Math.min(rows, parallel.threads()),
                1 + (long) factor.data().length * factor.columns() / LEAST_WORK_PER_THREAD);
        int blocks = problem.isShared() ? threads : rows;
        AtomicBoolean solved = new AtomicBoolean(true);
        parallel.forEach(threads, thread -> {
            for (int block = thread; block < blocks; block += threads) {
                int from = (int) ((long) rows * block / blocks);
                int to = (int) ((long) rows * (block + 1) / blocks);
                Matrix part = factor.rowRange(from, to);
                if (!only.plugin()
                        .solve(
                                problem.gram(from),
                                problem.rightHandSide().rowRange(from, to),
                                part,
                                only.parameters())) {
                    solved.set(false);
                }
                System.arraycopy(part.data(), 0, factor.data(), from * factor.columns(), part.data().length);
            }
        });
        return solved.get();
    }

    /** Exact in each column where the Gram matrix is shared; otherwise the stiffest row bounds the step. */
    private void columnSteps(NormalEquations problem, Matrix factor) {
        int rank = factor.columns();
        for (int r = 0; r < rank; r++) {
            Matrix descent =
                    Matrix.wrap(factor.rows(), 1, problem.rightHandSide().column(r));
            double curvature = 0;
            for (int i = 0; i < factor.rows(); i++) {
                double[] gram = problem.gram(i).data();
                curvature = Math.max(curvature, gram[r * rank + r]);
                for (int s = 0; s < rank; s++) {
                    descent.data()[i] -= gram[r * rank + s] * factor.get(i, s);
                }
            }
            Matrix column = factor.selectColumns(r);
            proximalStep(column, descent, curvature);
            factor.setColumn(r, column.data());
        }
    }

    private void gradientStep(NormalEquations problem, Matrix factor) {
        double curvature = 0;
        for (int i = 0; i < (problem.isShared() ? 1 : factor.rows()); i++) {
            Matrix gram = problem.gram(i);
            curvature = Math.max(curvature, Math.sqrt(gram.dot(gram)));
        }
        Matrix descent = problem.gradient(factor);
        descent.scale(-1);
        proximalStep(factor, descent, curvature);
    }

    private void proximalStep(Matrix part, Matrix descent, double curvature) {
        if (curvature > 0) {
            part.add(1 / curvature, descent);
            penalties.forEach(c -> c.plugin().prox(part, 1 / curvature, c.parameters()));
        }
        project(part);
    }

    /** Each penalty gets a copy of the factor to act on, and the hard constraints share one. */
    private void admm(NormalEquations problem, Matrix factor, Parallel parallel) {
        double rho = problem.meanDiagonal() > 0 ? problem.meanDiagonal() : 1;
        Matrix[] copies = new Matrix[penalties.size() + (hard.isEmpty() ? 0 : 1)];
        Arrays.setAll(copies, c -> factor.copy());
        while (multipliers.size() < copies.length) {
            multipliers.add(Matrix.zeros(factor.rows(), factor.columns()));
        }
        NormalEquations damped = problem.damped(rho * copies.length, null);
        Matrix fitted = factor.copy();
        double firstChange = 0;
        for (int iteration = 0; iteration < ADMM_ITERATIONS; iteration++) {
            damped.rightHandSide().assign(problem.rightHandSide());
            for (int c = 0; c < copies.length; c++) {
                damped.rightHandSide().add(rho, copies[c]);
                damped.rightHandSide().add(-1, multipliers.get(c));
            }
            damped.solve(fitted, parallel);
            double change = 0;
            for (int c = 0; c < copies.length; c++) {
                change += updateCopy(c, copies[c], fitted, rho);
            }
            firstChange = iteration == 0 ? change : firstChange;
            if (change <= ADMM_TOLERANCE * firstChange) {
                break;
            }
        }
        // The copies agree to the tolerance; the sparsest one has a penalty's exact zeros.
        factor.assign(Collections.max(Arrays.asList(copies), Comparator.comparingLong(FactorUpdate::zeros)));
        project(factor);
    }

    /** Returns the squares of the primal and dual residuals. */
    private double updateCopy(int c, Matrix copy, Matrix fitted, double rho) {
        Matrix movement = copy.copy();
        copy.assign(fitted);
        copy.add(1 / rho, multipliers.get(c));
        if (c < penalties.size()) {
            penalties.get(c).plugin().prox(copy, 1 / rho, penalties.get(c).parameters());
        } else {
            project(copy);
        }
        Matrix gap = fitted.copy();
        gap.add(-1, copy);
        multipliers.get(c).add(rho, gap);
        movement.add(-1, copy);
        return gap.dot(gap) + movement.dot(movement);
    }

    private static long zeros(Matrix matrix) {
        return Arrays.stream(matrix.data()).filter(value -> value == 0).count();
    }
}
