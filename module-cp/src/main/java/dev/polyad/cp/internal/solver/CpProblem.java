package dev.polyad.cp.internal.solver;

import dev.polyad.InvalidInputException;
import dev.polyad.model.CpModel;
import dev.polyad.numerics.CpObjective;
import dev.polyad.numerics.FactorUpdate;
import dev.polyad.spi.Configured;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.Constraint.Trait;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.StepSize;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** What every CP solver works with: the objective, each mode's constraints and the starting factors. */
final class CpProblem {
    final FitContext context;
    final CpModel start;
    final CpObjective objective;
    final FactorUpdate[] updates;
    final int order;
    final int rank;

    CpProblem(FitContext context) {
        this(context, (CpModel) context.start());
    }

    CpProblem(FitContext context, CpModel start) {
        this(context, start, context::constraints);
    }

    CpProblem(FitContext context, CpModel start, IntFunction<List<Configured<Constraint>>> constraints) {
        this.context = context;
        this.start = start;
        objective = new CpObjective(context.operator(), context.parallel());
        Shape shape = context.data().shape();
        order = shape.order();
        rank = start.rank();
        updates = new FactorUpdate[order];
        Arrays.setAll(updates, mode -> FactorUpdate.of(constraints.apply(mode), mode, shape.size(mode), rank));
    }

    double squaredNorm() {
        return context.operator().squaredNorm();
    }

    boolean any(Trait trait) {
        return Arrays.stream(updates).anyMatch(update -> update.has(trait));
    }

    /** The modes whose columns may take any length. */
    int[] scalableModes() {
        return IntStream.range(0, order)
                .filter(mode -> !updates[mode].has(Trait.FIXES_SCALE))
                .toArray();
    }

    /** Copies of the start's factors, with the weights shared among the modes that can take them. */
    Matrix[] start() {
        Matrix[] factors = copy(start.factors().toArray(Matrix[]::new));
        for (int mode = 0; mode < order; mode++) {
            if (updates[mode].has(Trait.FROZEN)) {
                checkFrozen(mode, factors[mode]);
            }
        }
        int[] modes = scalableModes();
        double[] shares = Arrays.stream(start.weights())
                .map(w -> StrictMath.pow(Math.abs(w), 1.0 / Math.max(1, modes.length)))
                .toArray();
        for (int mode : modes) {
            factors[mode].scaleColumns(shares);
        }
        if (modes.length > 0) {
            factors[modes[0]].scaleColumns(
                    Arrays.stream(start.weights()).map(w -> w < 0 ? -1 : 1).toArray());
        }
        return factors;
    }

    private void checkFrozen(int mode, Matrix factor) {
        if (context.request().start().isEmpty()) {
            throw new InvalidInputException(
                    "mode " + mode + " is 'fixed', which needs a given start that holds its factor");
        }
        Matrix moved = factor.copy();
        updates[mode].project(moved);
        moved.add(-1, factor);
        if (moved.dot(moved) > 1e-16 * factor.dot(factor)) {
            throw new InvalidInputException(
                    "mode " + mode + " is 'fixed', but its given factor breaks the mode's other constraints");
        }
    }

    /** The start, for a solver that is nonnegative by construction. A start of Polyad's own making loses its signs. */
    Matrix[] nonnegativeStart(String solver) {
        Matrix[] factors = start();
        for (Matrix factor : factors) {
            double[] values = factor.data();
            if (context.request().start().isPresent() && Arrays.stream(values).anyMatch(value -> value < 0)) {
                throw new InvalidInputException("the solver '" + solver + "' needs a start with no negative entry");
            }
            Arrays.setAll(values, i -> Math.abs(values[i]));
        }
        return factors;
    }

    /** Refuses a way of solving for nonnegative factors that a solver would not use. */
    void refuseNonnegativeMethod(String solver) {
        for (int mode = 0; mode < order; mode++) {
            for (Configured<Constraint> constraint : context.constraints(mode)) {
                if (constraint.plugin().traits(constraint.parameters()).contains(Trait.NONNEGATIVITY)
                        && !constraint
                                .parameters()
                                .values()
                                .equals(Parameters.of(constraint.plugin(), Map.of())
                                        .values())) {
                    throw new InvalidInputException("the solver '" + solver
                            + "' keeps factors nonnegative in its own way, and takes no method for it");
                }
            }
        }
    }

    void project(Matrix[] factors) {
        for (int mode = 0; mode < order; mode++) {
            updates[mode].project(factors[mode]);
        }
    }

    /** A Gram matrix's typical diagonal entry, when the terms are equal in size and balanced across the modes. */
    double typicalCurvature() {
        return StrictMath.pow(squaredNorm() / rank, (order - 1.0) / order);
    }

    /** Converts a damping in the user's units to those of the data in hand. */
    double dampingUnit() {
        return StrictMath.pow(context.scale(), 2 * (order - 1.0) / order);
    }

    /** The requested step-size rule, or a default for a solver that cannot do without. */
    Configured<StepSize> stepSize(String fallback) {
        return context.stepSize()
                .orElseGet(() -> Configured.of(context.registry().require(StepSize.class, "", fallback), Map.of()));
    }

    /** Gives each term's columns one length, in place, leaving the model as it is. */
    static void balance(Matrix[] factors) {
        double[][] norms = Arrays.stream(factors).map(Matrix::columnNorms).toArray(double[][]::new);
        for (int r = 0; r < norms[0].length; r++) {
            double product = 1;
            for (double[] ofMode : norms) {
                product *= ofMode[r];
            }
            double length = StrictMath.pow(product, 1.0 / factors.length);
            for (double[] ofMode : norms) {
                ofMode[r] = product > 0 ? length / ofMode[r] : 1;
            }
        }
        for (int mode = 0; mode < factors.length; mode++) {
            factors[mode].scaleColumns(norms[mode]);
        }
    }

    static Matrix[] copy(Matrix[] factors) {
        return Arrays.stream(factors).map(Matrix::copy).toArray(Matrix[]::new);
    }

    /** a + step·b. */
    static Matrix[] combine(Matrix[] a, double step, Matrix[] b) {
        Matrix[] sum = copy(a);
        for (int mode = 0; mode < sum.length; mode++) {
            sum[mode].add(step, b[mode]);
        }
        return sum;
    }

    static double dot(Matrix[] a, Matrix[] b) {
        return IntStream.range(0, a.length)
                .mapToDouble(mode -> a[mode].dot(b[mode]))
                .sum();
    }
}
