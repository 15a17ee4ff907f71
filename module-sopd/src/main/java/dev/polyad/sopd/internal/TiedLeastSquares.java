package dev.polyad.sopd.internal;

import dev.polyad.model.CpModel;
import dev.polyad.numerics.CpObjective;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.LevenbergMarquardt;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Levenberg-Marquardt steps whose unknowns are one factor per group, with unit columns, and then a row of weights in
 * units of a typical one. The weights are unknowns of their own so that a term can change sign, which no column can
 * bring about when every group has an even number of modes.
 */
final class TiedLeastSquares implements LevenbergMarquardt.Problem {
    private final TiedProblem problem;
    private final List<int[]> groups;
    private final double unit;
    private final Matrix[] layout;
    private final LevenbergMarquardt method;

    TiedLeastSquares(TiedProblem problem, CpModel start, double damping) {
        this.problem = problem;
        groups = problem.symmetry.groups();
        unit = problem.typicalWeight(start.rank());
        layout = new Matrix[groups.size() + 1];
        Arrays.setAll(
                layout,
                g -> g < groups.size()
                        ? start.factor(groups.get(g)[0])
                        : Matrix.wrap(1, start.rank(), start.scaled(1 / unit).weights()));
        double[] point = CpObjective.flatten(layout);
        boolean[] nonnegative = new boolean[point.length];
        for (int g = 0, at = 0; g < layout.length; at += layout[g++].data().length) {
            boolean bounded =
                    g < groups.size() ? problem.isNonnegative(groups.get(g)[0]) : problem.weightsAreNonnegative();
            Arrays.fill(nonnegative, at, at + layout[g].data().length, bounded);
        }
        method = new LevenbergMarquardt(this, point, nonnegative, damping);
    }

    /** Takes a step, and returns the relative error. */
    double step() {
        return Math.sqrt(method.step());
    }

    CpModel model() {
        return model(method.point());
    }

    private CpModel model(double[] x) {
        Matrix[] parts = CpObjective.unflatten(x, layout);
        return CpModel.of(parts[groups.size()].data(), problem.symmetry.expand(parts))
                .scaled(unit);
    }

    @Override
    public double cost(double[] x) {
        return problem.objective.cost(model(x).factorsWithWeightsIn(0));
    }

    @Override
    public void rebalance(double[] x) {
        Matrix[] parts = CpObjective.unflatten(x, layout);
        double[] weights = parts[groups.size()].data();
        for (int g = 0; g < groups.size(); g++) {
            double[] norms = parts[g].columnNorms();
            int modes = groups.get(g).length;
            Arrays.setAll(weights, r -> weights[r] * StrictMath.pow(norms[r], modes));
            TiedProblem.directions(parts[g], layout[g]);
        }
        System.arraycopy(CpObjective.flatten(parts), 0, x, 0, x.length);
    }

    @Override
    public LevenbergMarquardt.Linearization linearize(double[] x) {
        return new ChainRule(model(x));
    }

    /** The Gauss-Newton model of the CP factors, of which the first carries the weights, taken back to the unknowns. */
    private final class ChainRule implements LevenbergMarquardt.Linearization {
        private final CpModel model;
        private final Matrix[] factors;
        private final LevenbergMarquardt.Linearization cp;
        private final double[] gradient;

        /** For each group, the block of JᵀJ that a row has if the group's modes are taken apart; then the weights' block. */
        private final Matrix[] blocks = new Matrix[layout.length];

        ChainRule(CpModel model) {
            this.model = model;
            factors = model.factorsWithWeightsIn(0);
            cp = problem.objective.linearize(factors);
            gradient = pullBack(cp.gradient());
            Matrix[] grams = problem.symmetry.expand(groups.stream()
                    .map(group -> Products.gram(model.factor(group[0])))
                    .toArray(Matrix[]::new));
            Matrix weightProducts = Products.gram(
                    Matrix.wrap(1, model.rank(), model.scaled(1 / unit).weights()));
            for (int g = 0; g < groups.size(); g++) {
                Matrix[] parts = grams.clone();
                parts[groups.get(g)[0]] = weightProducts;
                blocks[g] = Arrays.stream(parts).reduce(Matrices::hadamard).orElseThrow();
                blocks[g].scale((double) groups.get(g).length / model.rank());
            }
            blocks[groups.size()] =
                    Arrays.stream(grams).reduce(Matrices::hadamard).orElseThrow();
            blocks[groups.size()].scale(1.0 / model.rank());
        }

        @Override
        public double[] gradient() {
            return gradient;
        }

        @Override
        public double[] apply(double[] vector) {
            Matrix[] parts = CpObjective.unflatten(vector, layout);
            Matrix[] change = problem.symmetry.expand(parts);
            change[0] = change[0].copy();
            change[0].scaleColumns(model.weights());
            Matrix throughWeights = model.factor(0).copy();
            throughWeights.scaleColumns(parts[groups.size()].data());
            change[0].add(unit, throughWeights);
            return pullBack(cp.apply(CpObjective.flatten(change)));
        }

        private double[] pullBack(double[] cpVector) {
            Matrix[] parts = CpObjective.unflatten(cpVector, factors);
            Matrix[] result = new Matrix[layout.length];
            result[groups.size()] = TiedProblem.columnDots(model.factor(0), parts[0]);
            result[groups.size()].scale(unit);
            parts[0].scaleColumns(model.weights());
            for (int g = 0; g < groups.size(); g++) {
                int[] group = groups.get(g);
                result[g] = parts[group[0]];
                for (int k = 1; k < group.length; k++) {
                    result[g].add(1, parts[group[k]]);
                }
            }
            return CpObjective.flatten(result);
        }

        /** That of a term of typical weight. */
        @Override
        public double curvature() {
            return 1.0 / model.rank();
        }

        @Override
        public UnaryOperator<double[]> preconditioner(double damping) {
            Matrix[] inverses = new Matrix[blocks.length];
            for (int g = 0; g < blocks.length; g++) {
                Matrix damped = Matrix.identity(model.rank());
                damped.scale(damping);
                damped.add(1, blocks[g]);
                inverses[g] = Products.gram(Factorizations.inverseRoot(damped).transpose());
            }
            return vector -> {
                Matrix[] parts = CpObjective.unflatten(vector, layout);
                Arrays.setAll(parts, g -> Products.multiply(parts[g], inverses[g]));
                return CpObjective.flatten(parts);
            };
        }
    }
}
