package dev.polyad.complex.internal.algebra;

import dev.polyad.numerics.Products;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Products of complex tensors, each held as the real tensor of its parts. */
public final class ComplexTensors {
    private ComplexTensors() {}

    /** The number of modes, without that of the parts. */
    public static int order(Shape parts) {
        return parts.order() - 1;
    }

    /** The sizes of those modes. */
    public static int[] sizes(Shape parts) {
        return Arrays.copyOf(parts.sizes(), order(parts));
    }

    /** Multiplies each fibre of a mode, as a row, by a matrix, with no conjugation. */
    public static DenseTensor times(DenseTensor tensor, int mode, Matrix matrix, Parallel parallel) {
        return combined(Products.project(tensor, mode, matrix, parallel), mode);
    }

    /** Completes {@link #times}, from the real product with the matrix's parts. */
    public static DenseTensor combined(DenseTensor real, int mode) {
        Shape shape = real.shape();
        DenseTensor result = DenseTensor.zeros(shape.with(mode, shape.size(mode) / 2));
        long inner = shape.cells(mode + 1, shape.order());
        for (long to = 0, cells = result.shape().cells(); to < cells; to += inner) {
            for (long i = 0; i < inner; i += 2) {
                long byReal = 2 * to + i;
                long byImaginary = byReal + inner;
                result.setFlat(to + i, real.getFlat(byReal) - real.getFlat(byImaginary + 1));
                result.setFlat(to + i + 1, real.getFlat(byReal + 1) + real.getFlat(byImaginary));
            }
        }
        return result;
    }

    /** A matrix with a row for each slice of a mode, in which the other modes keep their order. */
    public static Matrix unfold(DenseTensor tensor, int mode) {
        int rows = tensor.shape().size(mode);
        double[] values = (mode == 0
                        ? tensor
                        : Tensors.permute(tensor, withFirst(mode, tensor.shape().order())))
                .toArray();
        return Matrix.wrap(rows, values.length / rows, values);
    }

    /** The inverse of {@link #unfold}. */
    public static DenseTensor fold(Matrix unfolded, int mode, Shape shape) {
        int[] modes = withFirst(mode, shape.order());
        int[] back = new int[modes.length];
        IntStream.range(0, modes.length).forEach(place -> back[modes[place]] = place);
        return Tensors.permute(
                DenseTensor.wrap(Shape.of(Arrays.stream(modes).map(shape::size).toArray()), unfolded.data()), back);
    }

    private static int[] withFirst(int mode, int order) {
        return IntStream.concat(IntStream.of(mode), IntStream.range(0, order).filter(other -> other != mode))
                .toArray();
    }
}
