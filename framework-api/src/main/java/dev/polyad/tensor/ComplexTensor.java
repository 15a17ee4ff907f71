package dev.polyad.tensor;

import dev.polyad.InvalidInputException;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;

/**
 * A dense tensor of complex numbers. It is held as a real tensor with one more mode, of size 2, for the real and the
 * imaginary part, which is how NumPy lays out {@code complex128}. A cell is missing if either part is NaN.
 *
 * @since 1.1
 */
public final class ComplexTensor implements Tensor {
    private final DenseTensor parts;
    private final Shape shape;

    private ComplexTensor(DenseTensor parts) {
        this.parts = parts;
        shape = parts.shape().without(parts.shape().order() - 1);
    }

    /**
     * Shares the values of a real tensor without copying them.
     *
     * @param parts its last mode holds the real part and then the imaginary one
     * @return a view of it, of one order less
     * @throws ShapeException unless it has two or more modes, of which the last has size 2
     */
    public static ComplexTensor ofParts(DenseTensor parts) {
        Shape shape = parts.shape();
        if (shape.order() < 2 || shape.size(shape.order() - 1) != 2) {
            throw new ShapeException(
                    "the parts of complex numbers need a last mode of size 2, which " + shape + " lacks");
        }
        return new ComplexTensor(parts);
    }

    /**
     * Copies the real and the imaginary parts.
     *
     * @param real of at most 31 modes
     * @param imaginary of the same shape
     * @return a new tensor
     * @throws InvalidInputException if the shapes differ, or the heap cannot hold the copy
     */
    public static ComplexTensor of(DenseTensor real, DenseTensor imaginary) {
        if (!real.shape().equals(imaginary.shape())) {
            throw new ShapeException(
                    "the real part has shape " + real.shape() + ", and the imaginary part " + imaginary.shape());
        }
        DenseTensor parts = DenseTensor.zeros(shapeOfParts(real.shape()));
        for (long cell = 0, cells = real.shape().cells(); cell < cells; cell++) {
            parts.setFlat(2 * cell, real.getFlat(cell));
            parts.setFlat(2 * cell + 1, imaginary.getFlat(cell));
        }
        return new ComplexTensor(parts);
    }

    /**
     * {@return the shape of the {@link #parts()} of a complex tensor}
     *
     * @param shape that of the complex tensor
     * @throws ShapeException if it has more than 31 modes
     */
    public static Shape shapeOfParts(Shape shape) {
        int[] sizes = Arrays.copyOf(shape.sizes(), shape.order() + 1);
        sizes[shape.order()] = 2;
        return Shape.of(sizes);
    }

    @Override
    public Shape shape() {
        return shape;
    }

    /** {@return the live values, with a last mode for the real and the imaginary part} */
    public DenseTensor parts() {
        return parts;
    }

    /**
     * {@return a new real tensor with a function of each cell} {@code Math::hypot} gives the magnitudes.
     *
     * @param function takes the real and the imaginary part
     * @throws InvalidInputException if the heap cannot hold the result
     */
    public DenseTensor map(DoubleBinaryOperator function) {
        DenseTensor result = DenseTensor.zeros(shape);
        for (long cell = 0, cells = shape.cells(); cell < cells; cell++) {
            result.setFlat(cell, function.applyAsDouble(parts.getFlat(2 * cell), parts.getFlat(2 * cell + 1)));
        }
        return result;
    }

    /**
     * Refuses, so that no imaginary part is dropped in silence.
     *
     * @throws InvalidInputException always
     */
    @Override
    public DenseTensor toDense() {
        throw new InvalidInputException("the values are complex, where real ones are needed");
    }

    @Override
    public String toString() {
        return "ComplexTensor " + shape;
    }
}
