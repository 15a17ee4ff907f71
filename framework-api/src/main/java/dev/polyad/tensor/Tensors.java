package dev.polyad.tensor;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Tensor algebra as in Li (2013), chapter 2, in plain loops. Every result is new, and NaN spreads as in ordinary
 * arithmetic. Solvers use a backend instead, which is far faster.
 */
public final class Tensors {
    private Tensors() {}

    /** The values along one mode through the cell {@code index}, whose entry for that mode is ignored. */
    public static double[] fibre(DenseTensor tensor, int mode, int... index) {
        double[] fibre = new double[tensor.shape().size(mode)];
        int[] cell = index.clone();
        for (int i = 0; i < fibre.length; i++) {
            cell[mode] = i;
            fibre[i] = tensor.get(cell);
        }
        return fibre;
    }

    /** The tensor of one order less that fixing one index leaves. */
    public static DenseTensor slice(DenseTensor tensor, int mode, int index) {
        return select(tensor, mode, index).reshape(tensor.shape().without(mode));
    }

    /** The chosen slices of one mode, in the order given; an index may repeat. */
    public static DenseTensor select(DenseTensor tensor, int mode, int... indices) {
        Shape shape = tensor.shape();
        DenseTensor result = DenseTensor.zeros(shape.with(mode, indices.length));
        long outer = shape.cells(0, mode);
        long inner = shape.cells(mode + 1, shape.order());
        long target = 0;
        for (long o = 0; o < outer; o++) {
            for (int index : indices) {
                long source = (o * shape.size(mode) + Objects.checkIndex(index, shape.size(mode))) * inner;
                for (long end = target + inner; target < end; ) {
                    double[] block = result.blockAt(target);
                    int count = (int) Math.min(end - target, block.length - result.indexInBlock(target));
                    tensor.read(source + inner - (end - target), block, result.indexInBlock(target), count);
                    target += count;
                }
            }
        }
        return result;
    }

    /**
     * Interpolates linearly along one mode.
     *
     * @param tensor not modified
     * @param mode the mode to resample
     * @param from the position of each slice, in any order
     * @param to the positions of the result's slices
     * @return a new tensor, with NaN beyond the range of {@code from}, and between two cells of which one is NaN
     * @throws IllegalArgumentException unless there is a position for each slice
     * @since 1.1
     */
    public static DenseTensor interpolate(DenseTensor tensor, int mode, double[] from, double[] to) {
        Shape shape = tensor.shape();
        if (from.length != shape.size(mode)) {
            throw new IllegalArgumentException(from.length + " positions for mode " + mode + " of " + shape);
        }
        DenseTensor result = DenseTensor.zeros(shape.with(mode, to.length));
        long inner = shape.cells(mode + 1, shape.order());
        for (int i = 0; i < to.length; i++) {
            int below = -1;
            int above = -1;
            for (int j = 0; j < from.length; j++) {
                below = from[j] <= to[i] && (below < 0 || from[j] > from[below]) ? j : below;
                above = from[j] >= to[i] && (above < 0 || from[j] < from[above]) ? j : above;
            }
            double share = below < 0 || above < 0
                    ? Double.NaN
                    : below == above ? 0 : (to[i] - from[below]) / (from[above] - from[below]);
            for (long outer = 0, outers = shape.cells(0, mode); outer < outers; outer++) {
                for (long k = 0; k < inner; k++) {
                    double low = tensor.getFlat((outer * from.length + Math.max(0, below)) * inner + k);
                    double high = tensor.getFlat((outer * from.length + Math.max(0, above)) * inner + k);
                    result.setFlat((outer * to.length + i) * inner + k, low + share * (high - low));
                }
            }
        }
        return result;
    }

    /** Reorders the modes: mode {@code m} of the result is mode {@code modes[m]} of the argument. */
    public static DenseTensor permute(DenseTensor tensor, int... modes) {
        Shape shape = tensor.shape();
        int order = shape.order();
        if (modes.length != order || Arrays.stream(modes).distinct().count() != order) {
            throw new IllegalArgumentException(Arrays.toString(modes) + " is no permutation of " + order + " modes");
        }
        int[] sizes = Arrays.stream(modes).map(shape::size).toArray();
        long[] strides =
                Arrays.stream(modes).mapToLong(m -> shape.cells(m + 1, order)).toArray();
        DenseTensor result = DenseTensor.zeros(Shape.of(sizes));
        int[] index = new int[order];
        long source = 0;
        for (double[] block : result.blocks()) {
            for (int i = 0; i < block.length; i++) {
                block[i] = tensor.getFlat(source);
                for (int m = order - 1; m >= 0; m--) {
                    source += strides[m];
                    if (++index[m] < sizes[m]) {
                        break;
                    }
                    source -= strides[m] * sizes[m];
                    index[m] = 0;
                }
            }
        }
        return result;
    }

    /**
     * The matrix whose columns are the fibres of one mode. The lowest remaining mode runs fastest along a row, as in
     * Kolda and Bader (2009), so that a CP model of order 3 unfolds in mode 0 to A (C ⊙ B)ᵀ.
     */
    public static Matrix unfold(DenseTensor tensor, int mode) {
        int rows = tensor.shape().size(mode);
        double[] values =
                permute(tensor, unfoldingOrder(tensor.shape().order(), mode)).toArray();
        return Matrix.wrap(rows, values.length / rows, values);
    }

    /** The inverse of {@link #unfold}. */
    public static DenseTensor fold(Matrix unfolding, int mode, Shape shape) {
        if (unfolding.rows() != shape.size(mode)) {
            throw new IllegalArgumentException(unfolding + " is no unfolding of " + shape + " in mode " + mode);
        }
        int[] modes = unfoldingOrder(shape.order(), mode);
        int[] inverse = new int[modes.length];
        for (int m = 0; m < modes.length; m++) {
            inverse[modes[m]] = m;
        }
        Shape permuted = Shape.of(Arrays.stream(modes).map(shape::size).toArray());
        return permute(DenseTensor.wrap(permuted, unfolding.data()), inverse);
    }

    private static int[] unfoldingOrder(int order, int mode) {
        IntStream descending = IntStream.range(0, order).map(m -> order - 1 - m);
        return IntStream.concat(IntStream.of(mode), descending.filter(m -> m != mode))
                .toArray();
    }

    /** Multiplies every fibre of one mode by a matrix, whose number of rows becomes the size of that mode. */
    public static DenseTensor modeProduct(DenseTensor tensor, int mode, Matrix matrix) {
        Shape shape = tensor.shape();
        int size = shape.size(mode);
        if (matrix.columns() != size) {
            throw new IllegalArgumentException(matrix + " does not fit mode " + mode + " of " + shape);
        }
        DenseTensor result = DenseTensor.zeros(shape.with(mode, matrix.rows()));
        long outer = shape.cells(0, mode);
        long inner = shape.cells(mode + 1, shape.order());
        double[] weights = matrix.data();
        long target = 0;
        for (long o = 0; o < outer; o++) {
            for (int row = 0; row < matrix.rows(); row++) {
                for (long i = 0; i < inner; i++) {
                    long source = o * size * inner + i;
                    double sum = 0;
                    for (int k = 0; k < size; k++) {
                        sum += weights[row * size + k] * tensor.getFlat(source + k * inner);
                    }
                    result.setFlat(target++, sum);
                }
            }
        }
        return result;
    }

    /** Takes the inner product of every fibre of one mode with a vector, which removes that mode. */
    public static DenseTensor modeProduct(DenseTensor tensor, int mode, double[] vector) {
        return modeProduct(tensor, mode, Matrix.wrap(1, vector.length, vector))
                .reshape(tensor.shape().without(mode));
    }

    /** The sum of the products of matching cells. */
    public static double inner(DenseTensor a, DenseTensor b) {
        requireSameShape(a, b);
        double sum = 0;
        for (long i = 0, cells = a.shape().cells(); i < cells; i++) {
            sum += a.getFlat(i) * b.getFlat(i);
        }
        return sum;
    }

    /** The Frobenius norm. */
    public static double norm(DenseTensor tensor) {
        return Math.sqrt(inner(tensor, tensor));
    }

    /** The cell-by-cell product. */
    public static DenseTensor hadamard(DenseTensor a, DenseTensor b) {
        requireSameShape(a, b);
        DenseTensor result = a.copy();
        for (long i = 0, cells = a.shape().cells(); i < cells; i++) {
            result.setFlat(i, a.getFlat(i) * b.getFlat(i));
        }
        return result;
    }

    /** The outer product: the modes of {@code a}, then those of {@code b}. */
    public static DenseTensor outer(DenseTensor a, DenseTensor b) {
        return contract(a, new int[0], b, new int[0]);
    }

    /**
     * Sums over paired modes. The result has the remaining modes of {@code a}, then those of {@code b}; where none
     * remain it has the single size 1.
     */
    public static DenseTensor contract(DenseTensor a, int[] modesOfA, DenseTensor b, int[] modesOfB) {
        int[] summed = sizes(a, modesOfA);
        if (!Arrays.equals(summed, sizes(b, modesOfB))) {
            throw new IllegalArgumentException("modes " + Arrays.toString(modesOfA) + " of " + a.shape()
                    + " do not match modes " + Arrays.toString(modesOfB) + " of " + b.shape());
        }
        int[] freeOfA = otherModes(a, modesOfA);
        int[] freeOfB = otherModes(b, modesOfB);
        int[] sizes = join(sizes(a, freeOfA), sizes(b, freeOfB));
        DenseTensor result = DenseTensor.zeros(sizes.length == 0 ? Shape.of(1) : Shape.of(sizes));
        DenseTensor left = permute(a, join(freeOfA, modesOfA));
        DenseTensor right = permute(b, join(freeOfB, modesOfB));
        long depth = summed.length == 0 ? 1 : Shape.of(summed).cells();
        long columns = b.shape().cells() / depth;
        for (long cell = 0, cells = result.shape().cells(); cell < cells; cell++) {
            double sum = 0;
            for (long k = 0; k < depth; k++) {
                sum += left.getFlat(cell / columns * depth + k) * right.getFlat(cell % columns * depth + k);
            }
            result.setFlat(cell, sum);
        }
        return result;
    }

    private static int[] sizes(DenseTensor tensor, int[] modes) {
        return Arrays.stream(modes).map(tensor.shape()::size).toArray();
    }

    private static int[] otherModes(DenseTensor tensor, int[] modes) {
        return IntStream.range(0, tensor.shape().order())
                .filter(m -> Arrays.stream(modes).noneMatch(chosen -> chosen == m))
                .toArray();
    }

    private static int[] join(int[] first, int[] second) {
        return IntStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
    }

    private static void requireSameShape(DenseTensor a, DenseTensor b) {
        if (!a.shape().equals(b.shape())) {
            throw new IllegalArgumentException("shapes " + a.shape() + " and " + b.shape() + " differ");
        }
    }
}
