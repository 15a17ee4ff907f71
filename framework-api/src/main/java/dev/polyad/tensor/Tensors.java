package dev.polyad.tensor;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Tensor algebra as in Li (2013), chapter 2, in plain loops. Every result is new, and NaN spreads as in ordinary
 * arithmetic. Solvers use a backend instead, which is far faster. Arguments are not modified, and modes and indices
 * count from 0. A result or a working copy that the heap cannot hold is refused with
 * {@link dev.polyad.InvalidInputException}.
 *
 * @since 1.0
 */
public final class Tensors {
    private Tensors() {}

    /**
     * {@return the values along one mode through a cell}
     *
     * @param tensor of any order
     * @param mode the mode that the fibre runs along
     * @param index the cell, with an entry for every mode; that for {@code mode} is ignored
     * @throws ShapeException if there is no such mode
     * @throws IllegalArgumentException if {@code index} has an entry for {@code mode}, but the wrong length
     * @throws IndexOutOfBoundsException if it has no entry for {@code mode}, or another entry is outside the shape
     */
    public static double[] fibre(DenseTensor tensor, int mode, int... index) {
        double[] fibre = new double[tensor.shape().size(mode)];
        int[] cell = index.clone();
        for (int i = 0; i < fibre.length; i++) {
            cell[mode] = i;
            fibre[i] = tensor.get(cell);
        }
        return fibre;
    }

    /**
     * {@return the tensor of one order less that fixing one index leaves}
     *
     * @param tensor of order 2 or more
     * @param mode the mode to remove
     * @param index the slice of that mode to keep
     * @throws ShapeException if there is no such mode, or it is the only one
     * @throws IndexOutOfBoundsException if there is no such slice
     */
    public static DenseTensor slice(DenseTensor tensor, int mode, int index) {
        return select(tensor, mode, index).reshape(tensor.shape().without(mode));
    }

    /**
     * {@return the chosen slices of one mode, in the order given}
     *
     * @param tensor of any order, which the result keeps
     * @param mode the mode to choose from
     * @param indices one or more; an index may repeat
     * @throws ShapeException if there is no such mode, or no index is given
     * @throws IndexOutOfBoundsException if there is no such slice
     */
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
     * @param from the position of each slice, in any order; of slices at the same position the first is used
     * @param to the positions of the result's slices, one or more
     * @return a new tensor, with NaN beyond the range of {@code from}, and between two cells of which one is NaN
     * @throws IllegalArgumentException unless there is a position for each slice
     * @throws ShapeException if there is no such mode, or {@code to} is empty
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

    /**
     * Reorders the modes: mode {@code m} of the result is mode {@code modes[m]} of the argument.
     *
     * @param tensor of any order
     * @param modes each of its modes once
     * @return a copy, even if the order stays the same
     * @throws IllegalArgumentException for the wrong number of modes, or a repeated one
     * @throws ShapeException for a mode that does not exist
     */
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
     * {@return the matrix whose columns are the fibres of one mode} The lowest remaining mode runs fastest along a row,
     * as in Kolda and Bader (2009), so that a CP model of order 3 unfolds in mode 0 to A (C ⊙ B)ᵀ.
     *
     * @param tensor of any order
     * @param mode the mode that gives the rows
     * @throws ShapeException if there is no such mode
     * @throws dev.polyad.InvalidInputException if one array cannot hold the cells
     */
    public static Matrix unfold(DenseTensor tensor, int mode) {
        int rows = tensor.shape().size(mode);
        double[] values =
                permute(tensor, unfoldingOrder(tensor.shape().order(), mode)).toArray();
        return Matrix.wrap(rows, values.length / rows, values);
    }

    /**
     * {@return the tensor that has a given unfolding} This is the inverse of {@link #unfold}.
     *
     * @param unfolding a row for each slice of the mode, and an entry for each cell
     * @param mode the mode that gave the rows
     * @param shape that of the result
     * @throws IllegalArgumentException for the wrong number of rows
     * @throws ShapeException if there is no such mode, or for the wrong number of columns
     */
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

    /**
     * Multiplies every fibre of one mode by a matrix, whose number of rows becomes the size of that mode.
     *
     * @param tensor of any order
     * @param mode the mode that is summed over
     * @param matrix one or more rows, and a column for each slice of that mode
     * @return a tensor of the same order
     * @throws IllegalArgumentException for the wrong number of columns
     * @throws ShapeException if there is no such mode, or the matrix has no rows
     */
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

    /**
     * Takes the inner product of every fibre of one mode with a vector, which removes that mode.
     *
     * @param tensor of order 2 or more
     * @param mode the mode that is summed over
     * @param vector an entry for each slice of that mode
     * @return a tensor of one order less
     * @throws IllegalArgumentException for a vector of the wrong length
     * @throws ShapeException if there is no such mode, or it is the only one
     */
    public static DenseTensor modeProduct(DenseTensor tensor, int mode, double[] vector) {
        return modeProduct(tensor, mode, Matrix.wrap(1, vector.length, vector))
                .reshape(tensor.shape().without(mode));
    }

    /**
     * {@return the sum of the products of matching cells} Missing cells are not skipped, so one makes it NaN.
     *
     * @param a any tensor
     * @param b of the same shape
     * @throws IllegalArgumentException if the shapes differ
     */
    public static double inner(DenseTensor a, DenseTensor b) {
        requireSameShape(a, b);
        double sum = 0;
        for (long i = 0, cells = a.shape().cells(); i < cells; i++) {
            sum += a.getFlat(i) * b.getFlat(i);
        }
        return sum;
    }

    /**
     * {@return the Frobenius norm} The squares are summed unscaled, so they may overflow or underflow.
     *
     * @param tensor one missing cell in it makes the norm NaN
     */
    public static double norm(DenseTensor tensor) {
        return Math.sqrt(inner(tensor, tensor));
    }

    /**
     * {@return the cell-by-cell product}
     *
     * @param a any tensor
     * @param b of the same shape
     * @throws IllegalArgumentException if the shapes differ
     */
    public static DenseTensor hadamard(DenseTensor a, DenseTensor b) {
        requireSameShape(a, b);
        DenseTensor result = a.copy();
        for (long i = 0, cells = a.shape().cells(); i < cells; i++) {
            result.setFlat(i, a.getFlat(i) * b.getFlat(i));
        }
        return result;
    }

    /**
     * {@return the outer product}
     *
     * @param a gives the result's first modes
     * @param b gives the rest
     * @throws ShapeException if they have more than {@link Shape#MAX_ORDER} modes together
     */
    public static DenseTensor outer(DenseTensor a, DenseTensor b) {
        return contract(a, new int[0], b, new int[0]);
    }

    /**
     * Sums over paired modes.
     *
     * @param a the first tensor
     * @param modesOfA its modes to sum over, without repeats; none gives the outer product
     * @param b the second tensor, which may be {@code a}
     * @param modesOfB the partner of each, of the same size and without repeats
     * @return a tensor with the remaining modes of {@code a}, then those of {@code b}; where none remain it has the
     *     single size 1
     * @throws IllegalArgumentException if the paired modes differ in number or size, or a mode repeats
     * @throws ShapeException if a mode does not exist, or more than {@link Shape#MAX_ORDER} remain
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
