package dev.polyad.cp.internal.solver;

import dev.polyad.model.CpModel;
import dev.polyad.numerics.NormalEquations;
import dev.polyad.numerics.Products;
import dev.polyad.spi.Constraint.Trait;
import dev.polyad.spi.RowUpdate;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Factors that are updated one mode at a time: the state behind every alternating solver. */
final class Sweeps {
    private final CpProblem problem;
    private final Matrix[] factors;

    private final Matrix[] start;
    private final Matrix lastMttkrp;

    /** By mode and term, the ridge that would shrink the term as that mode's penalty does. */
    private final double[][] shrinkage;

    /** Where no mode may be rescaled, the last factor holds these weights times {@link #unweightedLast}. */
    private final double[] weights;

    private final @Nullable Matrix unweightedLast;

    Sweeps(CpProblem problem, Matrix[] start) {
        this.problem = problem;
        factors = start;
        this.start = CpProblem.copy(start);
        shrinkage = new double[problem.order][problem.rank];
        lastMttkrp = start[start.length - 1].copy();
        weights = problem.start.weights();
        unweightedLast = problem.scalableModes().length == 0 ? start[start.length - 1].copy() : null;
        if (unweightedLast != null) {
            factors[start.length - 1].scaleColumns(weights);
        }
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
        if (!problem.any(Trait.PENALTY)) {
            return OptionalDouble.empty();
        }
        double sum = problem.objective.cost(factors);
        for (int mode = 0; mode < factors.length; mode++) {
            Matrix standard = factors[mode].copy();
            standard.scaleColumns(problem.updates[mode].has(Trait.FIXES_SCALE) ? ones() : standardScales(mode));
            sum += 2 * problem.updates[mode].penalty(standard);
        }
        return OptionalDouble.of(sum);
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
                ? problem.objective.normalEquations(last, factors, lastMttkrp)
                : update(last, rule);
        return problem.objective.cost(factors, last, equations);
    }

    private RowUpdate prepare(int mode, IntFunction<RowUpdate> damping) {
        if (!problem.updates[mode].has(Trait.FIXES_SCALE)) {
            takeOverDeadTerms(mode);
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
        NormalEquations equations = problem.objective.normalEquations(mode, factors);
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
        FactorUpdate update = problem.updates[mode];
        NormalEquations equations = problem.any(Trait.PENALTY) ? own.ridged(otherPenalties(mode)) : own;
        if (update.isFree()) {
            equations.solve(factor, problem.context.parallel());
        } else if (update.isOnlyNonnegative()) {
            update.update(equations, factor, problem.context.parallel());
        } else if (update.has(Trait.FIXES_SCALE)) {
            update.update(inFixedScale(equations, ones()), factor, problem.context.parallel());
        } else {
            double[] toStandard = standardScales(mode);
            double[] back = Arrays.stream(toStandard).map(scale -> 1 / scale).toArray();
            factor.scaleColumns(toStandard);
            NormalEquations standard = equations.rescaled(back, 1 / problem.squaredNorm());
            update.update(standard, factor, problem.context.parallel());
            if (update.has(Trait.PENALTY)) {
                measurePenalty(mode, standard, factor);
            }
            factor.scaleColumns(back);
        }
    }

    /** At the solution, the fit pulls each column outward exactly as hard as the penalty pulls it in. */
    private void measurePenalty(int mode, NormalEquations standard, Matrix factor) {
        Matrix pulls = Products.transposeMultiply(factor, standard.gradient(factor));
        double[] norms = factor.columnNorms();
        Arrays.setAll(shrinkage[mode], r -> norms[r] > 0 ? Math.max(0, -pulls.get(r, r) / norms[r] / norms[r]) : 0);
    }

    /** A penalty is on a whole term's size, so the other modes must feel it too, or they would grow to undo it. */
    private double[] otherPenalties(int mode) {
        double[] scales = standardScales(mode);
        return IntStream.range(0, problem.rank)
                .mapToDouble(r -> problem.squaredNorm()
                        * scales[r]
                        * scales[r]
                        * IntStream.range(0, factors.length)
                                .filter(other -> other != mode)
                                .mapToDouble(other -> shrinkage[other][r])
                                .sum())
                .toArray();
    }

    private NormalEquations inFixedScale(NormalEquations equations, double[] scales) {
        return equations.rescaled(scales, 1 / problem.squaredNorm());
    }

    /** What moves the other modes' lengths into this mode's columns, for data of norm 1. */
    private double[] standardScales(int mode) {
        double[] scales = ones();
        for (int other = 0; other < factors.length; other++) {
            double[] norms = other == mode ? ones() : factors[other].columnNorms();
            Arrays.setAll(scales, r -> scales[r] * (norms[r] > 0 ? norms[r] : 1));
        }
        Arrays.setAll(scales, r -> scales[r] / Math.sqrt(problem.squaredNorm()));
        return scales;
    }

    private double[] ones() {
        return DoubleStream.generate(() -> 1).limit(problem.rank).toArray();
    }

    /**
     * A term with a zero column has no gradient in any other mode, and would stay dead. Moving the zero into the mode
     * that is updated next, with the starting column in its place, leaves the model as it is and lets the term come back.
     */
    private void takeOverDeadTerms(int mode) {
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
        problem.updates[last].update(inFixedScale(equations, weights), unweighted, problem.context.parallel());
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
