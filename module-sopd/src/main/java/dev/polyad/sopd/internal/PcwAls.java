package dev.polyad.sopd.internal;

import dev.polyad.InvalidInputException;
import dev.polyad.Rank;
import dev.polyad.model.CpModel;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.NormalEquations;
import dev.polyad.numerics.Products;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Partial column-wise ALS (Li 2013, chapter 5), for any grouping that has two or more groups. Least squares against
 * the other groups gives each term a small symmetric tensor, to which its shared column is fitted entry by entry.
 */
public final class PcwAls extends SymmetricSolver {
    @Override
    public String id() {
        return "pcw-als";
    }

    @Override
    public String description() {
        return "Li's partial column-wise ALS, which minimises each coordinate's polynomial exactly.";
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.NON_MONOTONE);
    }

    @Override
    public Iteration start(FitContext context) {
        return new Run(new TiedProblem(context));
    }

    private static final class Run implements Iteration {
        private final TiedProblem problem;
        private final Symmetry symmetry;

        /** By the first mode of each shared group, the data as a matrix whose rows run over that group. */
        private final Map<Integer, DenseTensor> unfoldings = new HashMap<>();

        private Matrix[] factors;

        /** The signs of the start's weights, which no update changes. */
        private final double[] signs;

        Run(TiedProblem problem) {
            this.problem = problem;
            symmetry = problem.symmetry;
            CpModel start = problem.start();
            for (int[] group : symmetry.groups()) {
                if (group.length > 1) {
                    requireIndependentColumns(group, start);
                    unfoldings.put(group[0], unfold(group));
                }
            }
            signs = Arrays.stream(start.weights())
                    .map(weight -> weight < 0 ? -1 : 1)
                    .toArray();
            factors = balanced(start);
        }

        /** Gives a term's columns one length. No update depends on how they share its size, but they would drift out of range. */
        private Matrix[] balanced(CpModel model) {
            CpModel unit = model.normalized();
            double[] lengths = Arrays.stream(unit.weights())
                    .map(weight -> StrictMath.pow(Math.abs(weight), 1.0 / symmetry.order()))
                    .toArray();
            unit.factors().forEach(factor -> factor.scaleColumns(lengths));
            return symmetry.expand(symmetry.groups().stream()
                    .map(group -> unit.factor(group[0]))
                    .toArray(Matrix[]::new));
        }

        private void requireIndependentColumns(int[] group, CpModel start) {
            if (symmetry.groups().size() == 1) {
                throw new InvalidInputException(
                        "pcw-als needs a mode outside the symmetric group; for full symmetry use auto, lm, als4 or als5");
            }
            // Symmetric tensors of order k and size n span a space of dimension C(n + k - 1, k).
            double room = 1;
            for (int[] other : symmetry.groups()) {
                for (int k = 0; other[0] != group[0] && k < other.length; k++) {
                    room = room * (start.shape().size(other[0]) + k) / (k + 1);
                }
            }
            if (room < start.rank()) {
                throw new InvalidInputException("pcw-als cannot fit rank " + start.rank() + ": the modes outside "
                        + Rank.of(group) + " have room for " + Math.round(room) + " independent terms; use auto or lm");
            }
        }

        private DenseTensor unfold(int[] group) {
            int[] modes = IntStream.concat(Arrays.stream(group), Arrays.stream(symmetry.others(group)))
                    .toArray();
            DenseTensor data = problem.context.data().tensor().toDense();
            DenseTensor permuted = group[group.length - 1] < group.length ? data : Tensors.permute(data, modes);
            long rows = permuted.shape().cells(0, group.length);
            long columns = permuted.shape().cells(group.length, modes.length);
            if (Math.max(rows, columns) > Integer.MAX_VALUE) {
                throw new InvalidInputException(
                        "pcw-als cannot unfold a tensor as large as " + data.shape() + "; use auto");
            }
            return permuted.reshape(Shape.of((int) rows, (int) columns));
        }

        @Override
        public double step() {
            factors = balanced(model());
            for (int[] group : symmetry.groups()) {
                if (group.length > 1) {
                    updateShared(group);
                }
            }
            double cost = Double.NaN;
            for (int[] group : symmetry.groups()) {
                if (group.length == 1) {
                    cost = updateFree(group[0]);
                }
            }
            return Double.isNaN(cost) ? problem.error(model()) : Math.sqrt(cost);
        }

        private void updateShared(int[] group) {
            Matrix others = Arrays.stream(symmetry.others(group))
                    .mapToObj(mode -> factors[mode])
                    .reduce(Matrices::khatriRao)
                    .orElseThrow();
            Matrix dual = Factorizations.solve(Products.gram(others), others);
            dual.scaleColumns(signs);
            Parallel parallel = problem.context.parallel();
            Matrix targets =
                    Matrix.of(Products.project(Objects.requireNonNull(unfoldings.get(group[0])), 1, dual, parallel));
            Matrix factor = factors[group[0]];
            Matrix old = factor.copy();
            parallel.forEach(signs.length, r -> {
                double[] column = factor.column(r);
                Coordinates.sweep(targets.column(r), column, group.length);
                factor.setColumn(r, column);
            });
            // A free mode is solved for next, and brings back a term that has just vanished.
            if (symmetry.groups().stream().anyMatch(other -> other.length == 1)) {
                TiedProblem.directions(factor, old);
            }
        }

        /** Returns the cost. */
        private double updateFree(int mode) {
            NormalEquations equations = problem.objective.normalEquations(mode, factors);
            equations.solve(factors[mode], Parallel.sequential());
            double cost = problem.objective.cost(factors, mode, equations);
            factors[mode].scaleColumns(signs);
            return cost;
        }

        @Override
        public CpModel model() {
            return CpModel.of(signs, Arrays.stream(factors).map(Matrix::copy).toArray(Matrix[]::new));
        }
    }
}
