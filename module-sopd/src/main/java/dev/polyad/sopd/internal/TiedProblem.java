package dev.polyad.sopd.internal;

import dev.polyad.model.CpModel;
import dev.polyad.numerics.CpObjective;
import dev.polyad.numerics.NormalEquations;
import dev.polyad.numerics.Products;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** One start's data and symmetry, with the steps that its solvers share. */
final class TiedProblem {
    final FitContext context;
    final Symmetry symmetry;
    final CpObjective objective;

    TiedProblem(FitContext context) {
        this(context, Symmetry.of(context));
    }

    TiedProblem(FitContext context, Symmetry symmetry) {
        this.context = context;
        this.symmetry = symmetry;
        objective = new CpObjective(context.operator(), context.parallel());
    }

    /** A constraint on any mode of a group holds for the factor that they share. */
    boolean isNonnegative(int mode) {
        return IntStream.range(0, symmetry.order())
                .anyMatch(other -> symmetry.leader(other) == symmetry.leader(mode)
                        && !context.constraints(other).isEmpty());
    }

    /** With every factor nonnegative, a negative weight would undo the constraint. */
    boolean weightsAreNonnegative() {
        return IntStream.range(0, symmetry.order()).allMatch(this::isNonnegative);
    }

    /** The size of a term when the terms share the data equally; for data with gaps, as if they were complete. */
    double typicalWeight(int rank) {
        TensorOperator operator = context.operator();
        double meanSquaredWeight =
                operator.weights().map(TensorOperator::squaredNorm).orElse(0.0)
                        / operator.shape().cells();
        return Math.sqrt(operator.squaredNorm() / rank / (meanSquaredWeight > 0 ? Math.sqrt(meanSquaredWeight) : 1));
    }

    /** The start, with shared factors and within the constraints. */
    CpModel start() {
        CpModel given = (CpModel) context.start();
        if (IntStream.range(0, symmetry.order())
                .anyMatch(mode -> !Arrays.equals(
                        given.factor(mode).data(),
                        given.factor(symmetry.leader(mode)).data()))) {
            context.findings()
                    .note("The start's factors differ within a group of symmetric modes; their mean was used.");
        }
        return tied(given);
    }

    /** Unit columns, averaged over each group once their signs agree, and clipped where they must be nonnegative. */
    CpModel tied(CpModel model) {
        CpModel unit = model.normalized();
        double[] weights = unit.weights();
        List<Matrix> means = new ArrayList<>();
        for (int[] group : symmetry.groups()) {
            Matrix mean = Matrix.zeros(unit.shape().size(group[0]), unit.rank());
            for (int mode : group) {
                Matrix overlaps = Products.transposeMultiply(unit.factor(group[0]), unit.factor(mode));
                double[] signs = IntStream.range(0, weights.length)
                        .mapToDouble(r -> overlaps.get(r, r) < 0 ? -1 : 1)
                        .toArray();
                Matrix aligned = unit.factor(mode).copy();
                aligned.scaleColumns(signs);
                mean.add(1.0 / group.length, aligned);
                Arrays.setAll(weights, r -> weights[r] * signs[r]);
            }
            if (isNonnegative(group[0])) {
                Arrays.setAll(mean.data(), i -> Math.max(0, mean.data()[i]));
            }
            means.add(mean);
        }
        if (weightsAreNonnegative()) {
            Arrays.setAll(weights, r -> Math.max(0, weights[r]));
        }
        return CpModel.of(weights, symmetry.expand(means.toArray(Matrix[]::new)))
                .normalized();
    }

    /** These factors with the weights that fit best. */
    CpModel withBestWeights(Matrix[] factors) {
        NormalEquations equations = objective.normalEquations(0, factors);
        int rank = factors[0].columns();
        Matrix gram = Matrix.zeros(rank, rank);
        int step = equations.isShared() ? factors[0].rows() : 1;
        for (int row = 0; row < factors[0].rows(); row += step) {
            gram.add(1, Matrices.hadamard(equations.gram(row), Products.gram(factors[0].rowRange(row, row + step))));
        }
        NormalEquations problem = NormalEquations.of(gram, columnDots(factors[0], equations.rightHandSide()));
        Matrix weights = Matrix.zeros(1, rank);
        if (weightsAreNonnegative()) {
            problem.solveNonnegative(weights);
        } else {
            problem.solve(weights, context.parallel());
        }
        return CpModel.of(weights.data(), factors);
    }

    /** The inner product of each column with its partner, as a row. */
    static Matrix columnDots(Matrix a, Matrix b) {
        Matrix dots = Matrix.zeros(1, a.columns());
        for (int row = 0; row < a.data().length; row += a.columns()) {
            for (int r = 0; r < a.columns(); r++) {
                dots.data()[r] += a.data()[row + r] * b.data()[row + r];
            }
        }
        return dots;
    }

    /** The least-squares factor of one mode, were it free of the others. */
    Matrix bestFactor(int mode, Matrix[] factors) {
        Matrix factor = factors[mode].copy();
        NormalEquations equations = objective.normalEquations(mode, factors);
        if (isNonnegative(mode)) {
            equations.solveNonnegative(factor);
        } else {
            equations.solve(factor, context.parallel());
        }
        return factor;
    }

    /** Gives an updated factor unit columns, in place. A column that has vanished gets its old direction back. */
    static Matrix directions(Matrix updated, Matrix old) {
        double[] norms = updated.columnNorms();
        updated.scaleColumns(Arrays.stream(norms)
                .map(norm -> norm >= Double.MIN_NORMAL ? 1 / norm : 0)
                .toArray());
        for (int r = 0; r < norms.length; r++) {
            if (norms[r] < Double.MIN_NORMAL) {
                updated.setColumn(r, old.column(r));
            }
        }
        return updated;
    }

    double error(CpModel model) {
        return Math.sqrt(objective.cost(model.factorsWithWeightsIn(0)));
    }
}
