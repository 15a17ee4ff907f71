package dev.polyad.hooi.internal.nonnegative;

import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.LevenbergMarquardt;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * Looks for a nonnegative form of a Tucker model among those that have its tensor: the factors U Q and the core
 * C × Q⁻¹. It minimises the squares of their negative entries over the small matrices Q, whose columns have length 1.
 */
final class Rotation implements LevenbergMarquardt.Problem {
    private static final double FIRST_DAMPING = 1e-2;
    private static final double LEAST_COST = 1e-28;

    private final TuckerModel model;
    private final double coreWeight;
    private final double coreMargin;
    private final int[] starts;

    /**
     * The problem for a model with orthonormal factors and a core of norm 1.
     *
     * @param coreWeight how many times the core's squares count
     * @param coreMargin entries of the core count as far as they are below this
     */
    Rotation(TuckerModel model, double coreWeight, double coreMargin) {
        this.model = model;
        this.coreWeight = coreWeight;
        this.coreMargin = coreMargin;
        starts = new int[model.factors().size() + 1];
        for (int mode = 0; mode < order(); mode++) {
            starts[mode + 1] = starts[mode] + rank(mode) * rank(mode);
        }
    }

    private int order() {
        return starts.length - 1;
    }

    private int rank(int mode) {
        return model.factor(mode).columns();
    }

    /** Each mode's Q, and the cost there. */
    record End(Matrix[] rotations, double cost) {}

    /** Descends from invertible matrices, until a step gains less than a share of the cost. */
    End descend(Matrix[] rotations, int mostSteps, double leastGain) {
        double[] start = pack(rotations);
        LevenbergMarquardt descent = new LevenbergMarquardt(this, start, new boolean[start.length], FIRST_DAMPING);
        for (int i = 0; i < mostSteps && descent.cost() > LEAST_COST; i++) {
            double before = descent.cost();
            if (before - descent.step() < leastGain * before) {
                break;
            }
        }
        return new End(unpack(descent.point()), descent.cost());
    }

    /** The rotated model, with what is still negative set to 0. */
    TuckerModel clipped(Matrix[] rotations) {
        Matrix[] factors = new Matrix[order()];
        Arrays.setAll(
                factors, mode -> Matrix.of(factor(rotations, mode).asTensor().map(value -> Math.max(0, value))));
        DenseTensor core = Cores.project(model.core(), transposedInverses(rotations));
        return TuckerModel.of(core.map(value -> Math.max(0, value)), factors);
    }

    private double[] pack(Matrix[] matrices) {
        double[] vector = new double[starts[order()]];
        for (int mode = 0; mode < order(); mode++) {
            System.arraycopy(matrices[mode].data(), 0, vector, starts[mode], starts[mode + 1] - starts[mode]);
        }
        return vector;
    }

    private Matrix[] unpack(double[] vector) {
        Matrix[] matrices = new Matrix[order()];
        Arrays.setAll(
                matrices,
                mode -> Matrix.wrap(
                        rank(mode), rank(mode), Arrays.copyOfRange(vector, starts[mode], starts[mode + 1])));
        return matrices;
    }

    private Matrix factor(Matrix[] rotations, int mode) {
        return Products.multiply(model.factor(mode), rotations[mode]);
    }

    private static Matrix[] transposedInverses(Matrix[] rotations) {
        return Arrays.stream(rotations).map(Rotation::transposedInverse).toArray(Matrix[]::new);
    }

    /** By Gauss-Jordan elimination with pivoting. A singular matrix gives values that are not finite. */
    static Matrix transposedInverse(Matrix square) {
        int n = square.rows();
        double[][] rows = new double[n][];
        for (int i = 0; i < n; i++) {
            rows[i] = Arrays.copyOf(square.column(i), 2 * n);
            rows[i][n + i] = 1;
        }
        for (int k = 0; k < n; k++) {
            int largest = k;
            for (int i = k + 1; i < n; i++) {
                largest = Math.abs(rows[i][k]) > Math.abs(rows[largest][k]) ? i : largest;
            }
            double[] pivot = rows[largest];
            rows[largest] = rows[k];
            rows[k] = new double[2 * n];
            Vectors.add(rows[k], 1 / pivot[k], pivot);
            for (int i = 0; i < n; i++) {
                if (i != k) {
                    Vectors.add(rows[i], -rows[i][k], rows[k]);
                }
            }
        }
        Arrays.setAll(rows, i -> Arrays.copyOfRange(rows[i], n, 2 * n));
        return Matrix.of(rows);
    }

    @Override
    public void rebalance(double[] x) {
        Matrix[] rotations = unpack(x);
        for (Matrix rotation : rotations) {
            rotation.scaleColumns(Arrays.stream(rotation.columnNorms())
                    .map(length -> 1 / length)
                    .toArray());
        }
        System.arraycopy(pack(rotations), 0, x, 0, x.length);
    }

    @Override
    public double cost(double[] x) {
        Matrix[] rotations = unpack(x);
        DenseTensor core = Cores.project(model.core(), transposedInverses(rotations));
        double cost = coreWeight
                * negativeSquares(core.map(value -> value - coreMargin).toArray());
        for (int mode = 0; mode < order(); mode++) {
            cost += negativeSquares(factor(rotations, mode).data());
        }
        return cost;
    }

    private static double negativeSquares(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value >= 0 ? 0 : value * value;
        }
        return sum;
    }

    @Override
    public LevenbergMarquardt.Linearization linearize(double[] x) {
        return new Near(unpack(x));
    }

    /** The negative entries as linear functions of the changes that keep the lengths of Q's columns. */
    private final class Near implements LevenbergMarquardt.Linearization {
        private final Matrix[] rotations;
        private final Matrix[] inverses;
        private final DenseTensor core;

        /** For each column of each factor, the Gram matrix of the rows of U in which it is negative. */
        private final double[][][] negativeRows = new double[order()][][];

        private final double[] gradient;

        Near(Matrix[] rotations) {
            this.rotations = rotations;
            inverses = transposedInverses(rotations);
            core = Cores.project(model.core(), inverses);
            Arrays.setAll(negativeRows, mode -> negativeRows(model.factor(mode), factor(rotations, mode)));
            gradient = pulledBack(rotations, core.map(value -> value - coreMargin));
        }

        private static double[][] negativeRows(Matrix basis, Matrix factor) {
            int rank = basis.columns();
            double[][] grams = new double[rank][rank * rank];
            double[] u = basis.data();
            double[] a = factor.data();
            for (int row = 0; row < u.length; row += rank) {
                for (int r = 0; r < rank; r++) {
                    for (int p = 0; a[row + r] < 0 && p < rank; p++) {
                        for (int q = 0; q < rank; q++) {
                            grams[r][p * rank + q] += u[row + p] * u[row + q];
                        }
                    }
                }
            }
            return grams;
        }

        /** Jᵀ times the residual that U times these matrices, and this core, have where the entries are negative. */
        private double[] pulledBack(Matrix[] ofFactors, DenseTensor ofCore) {
            double[] residual = Cores.flat(ofCore).data();
            double[] values = Cores.flat(core).data();
            Arrays.setAll(residual, cell -> values[cell] < coreMargin ? -coreWeight * residual[cell] : 0);
            Matrix[] result = new Matrix[order()];
            for (int mode = 0; mode < order(); mode++) {
                result[mode] = Products.multiply(inverses[mode], Cores.sliceProducts(ofCore, core, mode));
                int rank = rank(mode);
                double[] sums = result[mode].data();
                for (int r = 0; r < rank; r++) {
                    double[] column = ofFactors[mode].column(r);
                    for (int p = 0; p < rank; p++) {
                        sums[p * rank + r] += Vectors.dot(negativeRows[mode][r], p * rank, column, 0, rank);
                    }
                }
            }
            return pack(keepingLengths(result));
        }

        private Matrix[] keepingLengths(Matrix[] changes) {
            for (int mode = 0; mode < order(); mode++) {
                for (int r = 0; r < rank(mode); r++) {
                    double[] along = rotations[mode].column(r);
                    double[] column = changes[mode].column(r);
                    Vectors.add(column, -Vectors.dot(column, along), along);
                    changes[mode].setColumn(r, column);
                }
            }
            return changes;
        }

        @Override
        public double[] gradient() {
            return gradient;
        }

        @Override
        public double[] apply(double[] vector) {
            Matrix[] changes = keepingLengths(unpack(vector));
            DenseTensor ofCore = DenseTensor.zeros(core.shape());
            for (int mode = 0; mode < order(); mode++) {
                Cores.flat(ofCore)
                        .add(
                                -1,
                                Cores.flat(Cores.project(
                                        core, mode, Products.transposeMultiply(changes[mode], inverses[mode]))));
            }
            return pulledBack(changes, ofCore);
        }

        /** The inverses of the blocks of Q's columns. */
        @Override
        public UnaryOperator<double[]> preconditioner(double damping) {
            Cholesky[][] blocks = new Cholesky[order()][];
            Arrays.setAll(blocks, mode -> columnBlocks(mode, damping));
            return vector -> {
                Matrix[] changes = keepingLengths(unpack(vector));
                for (int mode = 0; mode < order(); mode++) {
                    for (int r = 0; r < rank(mode); r++) {
                        double[] column = changes[mode].column(r);
                        blocks[mode][r].solve(column);
                        changes[mode].setColumn(r, column);
                    }
                }
                return pack(keepingLengths(changes));
            };
        }

        private Cholesky[] columnBlocks(int mode, double damping) {
            int rank = rank(mode);
            Matrix reach = Cores.sliceProducts(
                    core.map(value -> value * value), core.map(value -> value < coreMargin ? coreWeight : 0), mode);
            Cholesky[] blocks = new Cholesky[rank];
            for (int r = 0; r < rank; r++) {
                Matrix weighted = inverses[mode].copy();
                weighted.scaleColumns(reach.row(r));
                Matrix block = Products.multiply(weighted, inverses[mode].transpose());
                block.add(1, Matrix.wrap(rank, rank, negativeRows[mode][r]));
                block.add(damping, Matrix.identity(rank));
                blocks[r] = new Cholesky(block);
            }
            return blocks;
        }

        @Override
        public double curvature() {
            return 1;
        }
    }
}
