package dev.polyad.hooi.internal.svd;

import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.tensor.Tensor;
import java.util.Arrays;

/** An unfolding of a sparse tensor without its empty fibres, so that the cost follows the number of entries. */
final class SparseUnfolding implements Unfolding {
    private static final double COST_PER_ENTRY = 30;

    private final SparseTensor tensor;
    private final int mode;
    private final Parallel parallel;
    private final int[] columnOf;
    private final int columns;

    SparseUnfolding(SparseTensor tensor, int mode, Parallel parallel) {
        this.tensor = tensor;
        this.mode = mode;
        this.parallel = parallel;
        // Numbering the fibres one mode at a time keeps the keys within a long, whatever the shape.
        columnOf = new int[tensor.values().length];
        int count = 1;
        for (int other = 0; other < tensor.shape().order(); other++) {
            if (other != mode) {
                int[] indices = tensor.indices(other);
                long[] keys = new long[columnOf.length];
                Arrays.setAll(keys, e -> ((long) columnOf[e] << Integer.SIZE) | indices[e]);
                long[] distinct = keys.clone();
                count = sortDistinct(distinct);
                for (int e = 0; e < keys.length; e++) {
                    columnOf[e] = Arrays.binarySearch(distinct, 0, count, keys[e]);
                }
            }
        }
        columns = count;
    }

    private static int sortDistinct(long[] keys) {
        Arrays.sort(keys);
        int count = 1;
        for (int i = 1; i < keys.length; i++) {
            if (keys[i] != keys[count - 1]) {
                keys[count++] = keys[i];
            }
        }
        return count;
    }

    @Override
    public int rows() {
        return tensor.shape().size(mode);
    }

    @Override
    public long columns() {
        return columns;
    }

    @Override
    public double work() {
        return COST_PER_ENTRY * columnOf.length;
    }

    @Override
    public DenseUnfolding coordinates(Matrix basis) {
        return new DenseUnfolding(
                multiply(columnOf, columns, tensor.indices(mode), basis.data(), basis.columns())
                        .asTensor(),
                1,
                parallel);
    }

    @Override
    public Matrix timesTransposed(DenseUnfolding coordinates) {
        return multiply(
                tensor.indices(mode), rows(), columnOf, coordinates.tensor().blockAt(0), coordinates.rows());
    }

    private Matrix multiply(int[] targets, int height, int[] sources, double[] other, int width) {
        Matrix result = Matrix.zeros(height, width);
        double[] sums = result.data();
        double[] values = tensor.values();
        for (int e = 0; e < values.length; e++) {
            for (int r = 0, to = targets[e] * width, from = sources[e] * width; r < width; r++) {
                sums[to + r] += values[e] * other[from + r];
            }
        }
        return result;
    }

    @Override
    public Tensor project(Matrix basis) {
        int width = basis.columns();
        Shape shape = tensor.shape().with(mode, width);
        double[] values = coordinates(basis).tensor().blockAt(0);
        Memory.require((long) values.length * shape.order(), "a partly truncated sparse tensor");
        int[][] indices = new int[shape.order()][values.length];
        for (int m = 0; m < indices.length; m++) {
            for (int e = 0; e < columnOf.length; e++) {
                Arrays.fill(indices[m], columnOf[e] * width, (columnOf[e] + 1) * width, tensor.indices(m)[e]);
            }
        }
        Arrays.setAll(indices[mode], i -> i % width);
        SparseTensor result = SparseTensor.of(shape, indices, values);
        return shape.cells() <= (long) values.length * shape.order() ? result.toDense() : result;
    }

    @Override
    public double squaredNorm() {
        return Arrays.stream(tensor.values()).map(value -> value * value).sum();
    }

    @Override
    public DenseUnfolding dense() {
        Matrix matrix = Matrix.zeros(rows(), columns);
        for (int e = 0; e < columnOf.length; e++) {
            matrix.set(tensor.indices(mode)[e], columnOf[e], tensor.values()[e]);
        }
        return new DenseUnfolding(matrix.asTensor(), 0, parallel);
    }
}
