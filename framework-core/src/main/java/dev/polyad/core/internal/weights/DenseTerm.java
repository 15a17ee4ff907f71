package dev.polyad.core.internal.weights;

import dev.polyad.core.internal.dense.Cells;
import dev.polyad.core.internal.dense.DimensionTree;
import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.core.internal.kernel.Panel;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Weights without structure: every cell takes part in each product, on the dense kernels. */
final class DenseTerm implements WeightTerm {
    /** A node of the dimension tree may always hold this many values, and beyond that a share of the tensor's. */
    private static final long NODE_VALUES_ALWAYS_ALLOWED = 1 << 22;

    private static final int CELLS_PER_NODE_VALUE = 6;
    private static final int ROW_TILE = 30;
    private static final int COLUMN_TILE = 512;

    private final Cells weights;
    private final Shape shape;
    private final int split;
    private final Kernel kernel;
    private final Parallel parallel;
    private @Nullable DimensionTree tree;

    DenseTerm(Cells weights, Kernel kernel, Parallel parallel) {
        this.weights = weights;
        this.kernel = kernel;
        this.parallel = parallel;
        shape = weights.shape();
        split = DimensionTree.cheapestSplit(shape, 0, shape.order());
    }

    /** The columns go through the tree in blocks where all of them would make its nodes rival the tensor. */
    @Override
    public void addMttkrp(int mode, Matrix[] factors, Matrix result) {
        int columns = result.columns();
        long nodeRows = shape.cells(0, split) + shape.cells(split, shape.order());
        long widest = Math.max(
                kernel.padded(8),
                Math.max(NODE_VALUES_ALWAYS_ALLOWED, shape.cells() / CELLS_PER_NODE_VALUE) / nodeRows);
        int blocks = (int) ((columns + widest - 1) / widest);
        int width = (columns + blocks - 1) / blocks;
        if (tree == null || tree.rank() != width) {
            tree = new DimensionTree(weights, width, kernel, parallel);
        }
        Matrix part = Matrix.zeros(result.rows(), width);
        for (int first = 0; first < columns; first += width) {
            int[] chosen =
                    IntStream.range(first, first + width).map(c -> c % columns).toArray();
            Matrix[] block = factors.clone();
            for (int m = 0; m < block.length && blocks > 1; m++) {
                block[m] = m == mode ? part : block[m].selectColumns(chosen);
            }
            tree.mttkrp(mode, block, part);
            for (int i = 0, count = Math.min(width, columns - first); i < result.rows(); i++) {
                for (int c = 0; c < count; c++) {
                    result.data()[i * columns + first + c] += part.data()[i * width + c];
                }
            }
        }
    }

    @Override
    public double work(int columns) {
        return work(shape.cells(), columns);
    }

    /** Making a tile costs about as much as eight columns. */
    static double work(long cells, int columns) {
        return 2.0 * cells * (columns + 8);
    }

    /** With the tensor as a matrix L Rᵀ, a tile of W∘(dL Rᵀ + L dRᵀ) is made, and multiplied by R and by L. */
    @Override
    public Curvature curvature(Matrix[] factors) {
        long rows = shape.cells(0, split);
        long columns = shape.cells(split, shape.order());
        int rank = factors[0].columns();
        return (direction, result) -> PartialSums.add(rows, curvatureWork(rank), parallel, result, (from, to, sums) -> {
            for (long column = 0; column < columns; column += COLUMN_TILE) {
                addColumns(factors, direction, from, to, column, (int) Math.min(COLUMN_TILE, columns - column), sums);
            }
        });
    }

    private void addColumns(
            Matrix[] factors, Matrix[] direction, long from, long to, long column, int width, Matrix[] sums) {
        int rank = factors[0].columns();
        long columns = shape.cells(split, shape.order());
        TangentRows right = TangentRows.consecutive(factors, split, shape.order(), column, width);
        Matrix rightRows = Matrix.zeros(width, 2 * rank);
        right.write(direction, 0, width, rightRows.data());
        // dR above R, to meet L and dL.
        Matrix crossed = rightRows
                .selectColumns(
                        IntStream.range(rank, 3 * rank).map(c -> c % (2 * rank)).toArray())
                .transpose();
        Matrix rightSums = Matrix.zeros(rank, width);
        Matrix leftRows = Matrix.zeros(ROW_TILE, 2 * rank);
        Matrix leftSums = Matrix.zeros(ROW_TILE, rank);
        Matrix tile = Matrix.zeros(ROW_TILE, width);
        double[] cells = tile.data();
        double[] w = new double[cells.length];
        for (long row = from; row < to; row += ROW_TILE) {
            int height = (int) Math.min(ROW_TILE, to - row);
            TangentRows left = TangentRows.consecutive(factors, 0, split, row, height);
            left.write(direction, 0, height, leftRows.data());
            Arrays.fill(cells, 0);
            kernel.multiply(height, width, 2 * rank, Panel.of(leftRows), Panel.of(crossed), Panel.of(tile));
            weights.copy(row * columns + column, height, columns, width, Panel.rows(w, 0, width));
            for (int i = 0; i < cells.length; i++) {
                cells[i] *= w[i];
            }
            Arrays.fill(leftSums.data(), 0);
            kernel.multiply(height, rank, width, Panel.of(tile), Panel.of(rightRows), Panel.of(leftSums));
            left.addPulledBack(leftSums.data(), 0, height, sums);
            kernel.multiply(rank, width, height, Panel.of(leftRows).transposed(), Panel.of(tile), Panel.of(rightSums));
        }
        right.addPulledBack(rightSums.transpose().data(), 0, width, sums);
    }

    @Override
    public double curvatureWork(int rank) {
        return shape.cells() * (4.0 * kernel.padded(rank) + 24) + 100.0 * rank * shape.cells(0, split);
    }
}
