package dev.polyad.cp.internal.solver;

import dev.polyad.model.CpModel;
import dev.polyad.numerics.CpObjective;
import dev.polyad.numerics.FactorUpdate;
import dev.polyad.numerics.ModeUpdates;
import dev.polyad.numerics.NormalEquations;
import dev.polyad.numerics.Products;
import dev.polyad.spi.Constraint.Trait;
import dev.polyad.spi.RowUpdate;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Factors that are updated one mode at a time: the state behind every alternating solver. */
final class Sweeps {
    private final CpProblem problem;
    private final Matrix[] factors;

    private final Matrix[] start;
    private final Matrix lastMttkrp;

    private final ModeUpdates updates;
    private CpObjective objective;

    /** Where no mode may be rescaled, the last factor holds these weights times {@link #unweightedLast}. */
    private final double[] weights;

    private final @Nullable Matrix unweightedLast;

    Sweeps(CpProblem problem, Matrix[] start) {
        this.problem = problem;
        objective = problem.objective;
        factors = start;
        this.start = CpProblem.copy(start);
        updates = new ModeUpdates(
                List.of(problem.updates), problem.rank, problem.squaredNorm(), problem.context.parallel());
        lastMttkrp = start[start.length - 1].copy();
        weights = problem.start.weights();
        unweightedLast = problem.scalableModes().length == 0 ? start[start.length - 1].copy() : null;
        if (unweightedLast != null) {
            factors[start.length - 1].scaleColumns(weights);
        }
    }

    /** Allows single precision while the gains are large, unless a penalty or a line search needs exact costs. */
    void beginRoughly() {
        if (!problem.any(Trait.PENALTY) && problem.context.stepSize().isEmpty()) {
            objective = problem.objective.roughAtFirst();
        }
    }

    /** Keeps to double precision from now on, and says whether that is a change. */
    boolean continueExactly() {
        boolean change = !objective.equals(problem.objective);
        objective = problem.objective;
        return change;
    }

    /** The live factors. */
    Matrix[] factors() {
        return factors;
    }

    void moveTo(Matrix[] others) {
        System.arraycopy(others, 0, factors, 0, factors.length);
    }

    CpModel model() {
        Matrix[] copies = CpProblem.copy(factors);
        if (unweightedLast == null) {
            return CpModel.of(copies);
        }
        copies[copies.length - 1] = unweightedLast.copy();
        return CpModel.of(weights, copies);
    }

    /** The cost plus twice the penalties, each on its factor in standard units; nothing without a penalty. */
    OptionalDouble penalisedCost() {
        OptionalDouble penalty = updates.penalty(factors);
        return penalty.isEmpty() ? penalty : OptionalDouble.of(problem.objective.cost(factors) + penalty.getAsDouble());
    }

    /** Updates every mode in turn, and returns the cost. */
    double sweep(IntFunction<RowUpdate> damping) {
        int last = factors.length - 1;
        for (int mode = 0; mode < last; mode++) {
            if (!problem.updates[mode].has(Trait.FROZEN)) {
                RowUpdate rule = prepare(mode, damping);
                if (!updatedByBackend(mode, rule, null)) {
                    update(mode, rule);
                }
            }
        }
        RowUpdate rule = prepare(last, damping);
        NormalEquations equations = updatedByBackend(last, rule, lastMttkrp)
                ? objective.normalEquations(last, factors, lastMttkrp)
                : update(last, rule);
        return objective.cost(factors, last, equations);
    }

    private RowUpdate prepare(int mode, IntFunction<RowUpdate> damping) {
        if (!problem.updates[mode].has(Trait.FIXES_SCALE)) {
            reviveZeroTerms(mode);
        }
        return damping.apply(mode);
    }

    private boolean updatedByBackend(int mode, RowUpdate rule, @Nullable Matrix mttkrp) {
        FactorUpdate constraints = problem.updates[mode];
        TensorOperator operator = problem.context.operator();
        if (!(constraints.isFree() || constraints.isOnlyNonnegative())
                || problem.any(Trait.PENALTY)
                || operator.weights().isPresent()) {
            return false;
        }
        return operator.update(
                mode,
                factors,
                constraints.isFree()
                        ? rule
                        : rule.under(problem.context.constraints(mode).get(0)),
                mttkrp);
    }

    private NormalEquations update(int mode, RowUpdate rule) {
        NormalEquations equations = objective.normalEquations(mode, factors);
        NormalEquations damped = equations.damped(rule, factors[mode]);
        if (unweightedLast != null && mode == factors.length - 1) {
            updateWithWeights(damped, unweightedLast);
        } else {
            solve(mode, damped, factors[mode]);
        }
        return equations;
    }

    /** Solves one mode's problem into a matrix that holds the mode's current values. */
    void solve(int mode, NormalEquations own, Matrix factor) {
        updates.solve(mode, own, factors, factor);
    }

    /**
     * Revives terms with a zero column, which have no gradient in any other mode. Moving the zero into the mode that is updated
     * next, with the starting column in its place, leaves the model as it is and lets the term grow again.
     */
    private void reviveZeroTerms(int mode) {
        int previous = (mode + factors.length - 1) % factors.length;
        FactorUpdate constraints = problem.updates[previous];
        if (!constraints.isFree() && !constraints.isOnlyNonnegative()) {
            return;
        }
        for (int r = 0; r < problem.rank; r++) {
            if (isZeroColumn(factors[previous], r)) {
                double[] revived = Arrays.stream(start[previous].column(r))
                        .map(x -> constraints.isFree() ? x : Math.abs(x))
                        .toArray();
                factors[previous].setColumn(r, revived);
                factors[mode].setColumn(r, new double[factors[mode].rows()]);
            }
        }
    }

    private static boolean isZeroColumn(Matrix factor, int column) {
        return IntStream.range(0, factor.rows()).allMatch(i -> factor.get(i, column) == 0);
    }

    private void updateWithWeights(NormalEquations equations, Matrix unweighted) {
        int last = factors.length - 1;
        problem.updates[last].update(
                equations.rescaled(weights, 1 / problem.squaredNorm()), unweighted, problem.context.parallel());
        Matrix gram = Matrix.zeros(problem.rank, problem.rank);
        Matrix side = Matrix.zeros(1, problem.rank);
        for (int i = 0; i < unweighted.rows(); i++) {
            Matrix row = unweighted.rowRange(i, i + 1);
            gram.add(1, Matrices.hadamard(equations.gram(i), Products.gram(row)));
            side.add(1, Matrices.hadamard(equations.rightHandSide().rowRange(i, i + 1), row));
        }
        Matrix solution = Matrix.wrap(1, problem.rank, weights);
        if (Arrays.stream(problem.updates).allMatch(update -> update.has(Trait.FROZEN))) {
            NormalEquations.of(gram, side).solve(solution, problem.context.parallel());
        } else {
            NormalEquations.of(gram, side).solveNonnegative(solution);
        }
        factors[last].assign(unweighted);
        factors[last].scaleColumns(weights);
    }
}
