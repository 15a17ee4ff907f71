package dev.polyad.hooi.internal.nonnegative;

import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Solves the damped Gauss-Newton equations exactly. The change dA of a factor A reaches the other factors and the core
 * only through its overlap Aᵀ dA. So the rows of the factors are eliminated, which leaves one dense system in the
 * overlaps and the core, whatever the size of the tensor.
 */
final class DirectSystem {
    private final Curvature curvature;
    private final Shape shape;

    /** Where each mode's overlap begins, by rows, among all overlaps; and then their number. */
    private final int[] starts;

    /** The entries of JᵀJ between overlaps, between the core and overlaps, and within the core. */
    private final Matrix betweenModes;

    private final Matrix withCore;
    private final Matrix withinCore;

    DirectSystem(Curvature curvature) {
        this.curvature = curvature;
        shape = curvature.model().core().shape();
        starts = new int[shape.order() + 1];
        for (int mode = 0; mode < shape.order(); mode++) {
            starts[mode + 1] = starts[mode] + shape.size(mode) * shape.size(mode);
        }
        betweenModes = Matrix.zeros(overlaps(), overlaps());
        withCore = Matrix.zeros((int) shape.cells(), overlaps());
        Matrix kronecker = Matrix.identity(1);
        for (int mode = 0; mode < shape.order(); mode++) {
            for (int other = 0; other < mode; other++) {
                coupleModes(other, mode);
            }
            coupleCore(mode);
            kronecker = kronecker(kronecker, curvature.grams()[mode]);
        }
        withinCore = kronecker;
    }

    /** The most unknowns of the dense system. */
    static long size(Shape core) {
        return core.cells()
                + Arrays.stream(core.sizes())
                        .mapToLong(rank -> (long) rank * rank)
                        .sum();
    }

    private int overlaps() {
        return starts[shape.order()];
    }

    private static Matrix kronecker(Matrix a, Matrix b) {
        int n = b.rows();
        Matrix result = Matrix.zeros(a.rows() * n, a.rows() * n);
        double[] values = result.data();
        int at = 0;
        for (int row = 0; row < result.rows(); row++) {
            double[] right = b.row(row % n);
            for (double left : a.row(row / n)) {
                for (double value : right) {
                    values[at++] = left * value;
                }
            }
        }
        return result;
    }

    private void coupleModes(int first, int second) {
        DenseTensor core = curvature.model().core();
        int m = shape.size(first);
        int n = shape.size(second);
        Matrix products = Products.multiply(
                byPairs(core, first, second),
                byPairs(Cores.projectExcept(core, curvature.grams(), first, second), first, second)
                        .transpose());
        for (int i = 0; i < m * m; i++) {
            for (int j = 0; j < n * n; j++) {
                double value = products.get(i % m * n + j / n, i / m * n + j % n);
                betweenModes.set(starts[first] + i, starts[second] + j, value);
                betweenModes.set(starts[second] + j, starts[first] + i, value);
            }
        }
    }

    /** The unfolding with a row for each pair of indices of two modes. */
    private Matrix byPairs(DenseTensor core, int first, int second) {
        int[] modes = IntStream.concat(IntStream.of(first, second), IntStream.range(0, shape.order()))
                .distinct()
                .toArray();
        int rows = shape.size(first) * shape.size(second);
        return Matrix.wrap(
                rows, (int) shape.cells() / rows, Tensors.permute(core, modes).toArray());
    }

    private void coupleCore(int mode) {
        int rank = shape.size(mode);
        int stride = (int) shape.cells(mode + 1, shape.order());
        double[] weighted = curvature.weighted(mode).toArray();
        for (int cell = 0; cell < weighted.length; cell++) {
            int p = cell / stride % rank;
            for (int q = 0; q < rank; q++) {
                withCore.set(cell, starts[mode] + p * rank + q, weighted[cell + (q - p) * stride]);
            }
        }
    }

    /** Multiplies by the inverse of JᵀJ with these positive numbers added to its diagonal. */
    UnaryOperator<double[]> inverse(double[] added) {
        return new Factored(added)::solve;
    }

    /** With S = R Rᵀ for what the rows' inverses make of the overlaps, the unknowns are the core and R⁻¹ times the overlaps. */
    private final class Factored {
        private final RowInverses[] rows = new RowInverses[shape.order()];
        private final Matrix root = Matrix.zeros(overlaps(), overlaps());
        private final Cholesky dense;

        Factored(double[] added) {
            for (int mode = 0; mode < rows.length; mode++) {
                rows[mode] = new RowInverses(curvature, mode, added);
                Cholesky ofMode = new Cholesky(rows[mode].seenThroughFactor());
                for (int i = 0; i < starts[mode + 1] - starts[mode]; i++) {
                    for (int j = 0; j <= i; j++) {
                        root.set(starts[mode] + i, starts[mode] + j, ofMode.get(j, i));
                    }
                }
            }
            int coreStart = curvature.variables().coreStart();
            int cells = withCore.rows();
            int count = overlaps();
            int size = count + cells;
            double[] top = Products.transposeMultiply(root, Products.multiply(betweenModes, root))
                    .data();
            double[] side = Products.multiply(withCore, root).transpose().data();
            double[][] system = new double[size][size];
            for (int i = 0; i < count; i++) {
                System.arraycopy(top, i * count, system[i], 0, count);
                System.arraycopy(side, i * cells, system[i], count, cells);
                system[i][i] += 1;
            }
            for (int i = 0; i < cells; i++) {
                System.arraycopy(withinCore.data(), i * cells, system[count + i], count, cells);
                system[count + i][count + i] += added[coreStart + i];
            }
            dense = new Cholesky(system);
        }

        double[] solve(double[] rightHandSide) {
            TuckerModel given = curvature.variables().unpack(rightHandSide);
            int count = overlaps();
            double[] overlaps = new double[count];
            for (int mode = 0; mode < rows.length; mode++) {
                double[] alone = Products.transposeMultiply(
                                curvature.model().factor(mode), rows[mode].times(given.factor(mode)))
                        .data();
                System.arraycopy(alone, 0, overlaps, starts[mode], alone.length);
            }
            double[] onOverlaps = transposeTimes(root, times(betweenModes, overlaps));
            double[] onCore = times(withCore, overlaps);
            double[] unknowns = new double[count + onCore.length];
            Arrays.setAll(
                    unknowns, i -> i < count ? -onOverlaps[i] : given.core().getFlat(i - count) - onCore[i - count]);
            dense.solve(unknowns);
            double[] core = Arrays.copyOfRange(unknowns, count, unknowns.length);
            Vectors.add(overlaps, 1, times(root, unknowns));
            double[] coupling = times(betweenModes, overlaps);
            Vectors.add(coupling, 1, transposeTimes(withCore, core));
            Matrix[] factors = new Matrix[rows.length];
            for (int mode = 0; mode < rows.length; mode++) {
                Matrix ofMode = Matrix.wrap(
                        shape.size(mode),
                        shape.size(mode),
                        Arrays.copyOfRange(coupling, starts[mode], starts[mode + 1]));
                given.factor(mode).add(-1, Products.multiply(curvature.model().factor(mode), ofMode));
                factors[mode] = rows[mode].times(given.factor(mode));
            }
            return curvature.variables().pack(TuckerModel.of(DenseTensor.wrap(shape, core), factors));
        }
    }

    /** The vector may be longer than a row. */
    private static double[] times(Matrix matrix, double[] vector) {
        double[] result = new double[matrix.rows()];
        for (int row = 0; row < result.length; row++) {
            result[row] = Vectors.dot(matrix.data(), row * matrix.columns(), vector, 0, matrix.columns());
        }
        return result;
    }

    private static double[] transposeTimes(Matrix matrix, double[] vector) {
        return Products.multiply(Matrix.wrap(1, vector.length, vector), matrix).data();
    }
}
