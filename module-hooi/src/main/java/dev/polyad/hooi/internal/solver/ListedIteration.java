package dev.polyad.hooi.internal.solver;

import dev.polyad.hooi.internal.model.TuckerModels;
import dev.polyad.model.Model;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.NormalEquations;
import dev.polyad.numerics.Products;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.IncompleteTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Alternating least squares on a list of cells: some conjugate gradient steps on the core, and then each row of each factor exactly. */
final class ListedIteration implements Iteration {
    private static final int CELLS_PER_BLOCK = 256;
    private static final int CORE_STEPS = 3;

    private final SparseTensor cells;
    private final Parallel parallel;
    private final double squaredNorm;
    private final Matrix[] factors;
    private DenseTensor core;

    ListedIteration(FitContext context, TuckerModel start) {
        cells = ((IncompleteTensor) context.data().tensor()).observed();
        parallel = context.parallel();
        squaredNorm = context.operator().squaredNorm();
        TuckerModel orthonormal = TuckerModels.orthonormal(start);
        factors = orthonormal.factors().stream().map(Matrix::copy).toArray(Matrix[]::new);
        core = orthonormal.core().copy();
        improveCore();
    }

    @Override
    public double step() {
        for (int mode = 0; mode < factors.length; mode++) {
            solveFactor(mode);
        }
        return Math.sqrt(improveCore() / squaredNorm);
    }

    /** Sums a matrix over blocks of cells. Each thread has a sum of its own, and they are added in a fixed order. */
    private Matrix sum(int rows, int columns, Block block) {
        int count = cells.values().length;
        Matrix[] sums = new Matrix[Math.min(parallel.threads(), 1 + count / CELLS_PER_BLOCK)];
        parallel.forEach(sums.length, part -> {
            sums[part] = Matrix.zeros(rows, columns);
            int end = (int) ((long) count * (part + 1) / sums.length);
            for (int first = (int) ((long) count * part / sums.length); first < end; first += CELLS_PER_BLOCK) {
                block.add(first, Math.min(end - first, CELLS_PER_BLOCK), sums[part]);
            }
        });
        Arrays.stream(sums).skip(1).forEach(other -> sums[0].add(1, other));
        return sums[0];
    }

    private interface Block {
        void add(int first, int count, Matrix sum);
    }

    /** For some cells, the Kronecker product of their rows of all factors but one, in the order of {@link Tensors#unfold}. */
    private Matrix otherRows(int skipped, int first, int count) {
        int width = (int) core.shape().with(skipped, 1).cells();
        double[] rows = new double[count * width];
        for (int cell = 0; cell < count; cell++) {
            int at = cell * width;
            rows[at] = 1;
            for (int mode = 0, length = 1; mode < factors.length; mode++) {
                int rank = mode == skipped ? 0 : factors[mode].columns();
                for (int r = rank - 1; r >= 0; r--) {
                    double entry = factors[mode].data()[cells.indices(mode)[first + cell] * rank + r];
                    for (int i = 0; i < length; i++) {
                        rows[at + r * length + i] = entry * rows[at + i];
                    }
                }
                length *= Math.max(1, rank);
            }
        }
        return Matrix.wrap(count, width, rows);
    }

    private void solveFactor(int mode) {
        int rank = factors[mode].columns();
        Matrix unfolded = Tensors.unfold(core, mode).transpose();
        // Each row has its Gram matrix, and then its right-hand side.
        Matrix sums = sum(factors[mode].rows(), rank * (rank + 1), (first, count, sum) -> {
            double[] design =
                    Products.multiply(otherRows(mode, first, count), unfolded).data();
            for (int cell = 0; cell < count; cell++) {
                int at = cells.indices(mode)[first + cell] * sum.columns();
                for (int r = 0; r <= rank; r++) {
                    double factor = r < rank ? design[cell * rank + r] : cells.values()[first + cell];
                    for (int s = 0; s < rank; s++) {
                        sum.data()[at + r * rank + s] += factor * design[cell * rank + s];
                    }
                }
            }
        });
        double[][] grams = IntStream.range(0, sums.rows())
                .mapToObj(row -> Arrays.copyOf(sums.row(row), rank * rank))
                .toArray(double[][]::new);
        Matrix solved = factors[mode];
        NormalEquations.perRow(
                        grams,
                        sums.selectColumns(
                                IntStream.range(rank * rank, sums.columns()).toArray()))
                .solve(solved, parallel);
        factors[mode] = Factorizations.orthonormalize(solved);
        core = Products.project(core, mode, Products.transposeMultiply(solved, factors[mode]), parallel);
    }

    /** Orthonormal factors leave this problem well conditioned. Returns the squared residual. */
    private double improveCore() {
        Matrix unfolded = Tensors.unfold(core, 0);
        double[] residuals = cells.values().clone();
        double[] values = new double[residuals.length];
        Matrix descent = pulledBack(unfolded, values, cell -> residuals[cell] -= values[cell]);
        Matrix direction = descent.copy();
        for (int step = 0; step < CORE_STEPS && descent.dot(descent) > 0; step++) {
            Matrix curved = pulledBack(direction, values, cell -> values[cell]);
            double before = descent.dot(descent);
            double length =
                    before / Arrays.stream(values).map(value -> value * value).sum();
            unfolded.add(length, direction);
            Arrays.setAll(residuals, cell -> residuals[cell] - length * values[cell]);
            descent.add(-length, curved);
            direction.scale(descent.dot(descent) / before);
            direction.add(1, descent);
        }
        core = Tensors.fold(unfolded, 0, core.shape());
        return Arrays.stream(residuals).map(residual -> residual * residual).sum();
    }

    /** Writes the cells' values under an unfolded core, and returns the transpose of that map applied to a number for each cell. */
    private Matrix pulledBack(Matrix unfolded, double[] values, IntToDoubleFunction number) {
        int rank = unfolded.rows();
        Matrix transposed = unfolded.transpose();
        return sum(rank, unfolded.columns(), (first, count, sum) -> {
            Matrix others = otherRows(0, first, count);
            Matrix rows = Products.multiply(others, transposed);
            for (int cell = 0; cell < count; cell++) {
                int own = cells.indices(0)[first + cell] * rank;
                double value = 0;
                for (int r = 0; r < rank; r++) {
                    value += rows.data()[cell * rank + r] * factors[0].data()[own + r];
                }
                values[first + cell] = value;
                double weight = number.applyAsDouble(first + cell);
                for (int r = 0; r < rank; r++) {
                    rows.data()[cell * rank + r] = weight * factors[0].data()[own + r];
                }
            }
            sum.add(1, Products.transposeMultiply(rows, others));
        });
    }

    @Override
    public Model model() {
        return TuckerModel.of(
                core.copy(), Arrays.stream(factors).map(Matrix::copy).toArray(Matrix[]::new));
    }
}
