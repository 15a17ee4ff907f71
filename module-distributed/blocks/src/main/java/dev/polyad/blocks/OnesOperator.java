package dev.polyad.blocks;

import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A tensor of ones, which is never stored: the weights of a complete block, where others have gaps. */
record OnesOperator(Shape shape, String kernel) implements TensorOperator {
    @Override
    public double squaredNorm() {
        return (double) shape.cells();
    }

    @Override
    public void mttkrp(int mode, Matrix[] factors, Matrix result) {
        Arrays.fill(result.data(), 1);
        for (int other = 0; other < factors.length; other++) {
            if (other != mode) {
                result.scaleColumns(columnSums(factors[other]));
            }
        }
    }

    private static double[] columnSums(Matrix matrix) {
        return IntStream.range(0, matrix.columns())
                .mapToDouble(column -> Arrays.stream(matrix.column(column)).sum())
                .toArray();
    }

    /** From the factors' Gram matrices, so good only to the rounding of the number of cells. */
    @Override
    public double squaredResidual(Matrix[] factors) {
        Matrix sums = Matrix.zeros(factors[0].rows(), factors[0].columns());
        mttkrp(0, factors, sums);
        Matrix gram = Arrays.stream(factors)
                .map(factor -> Matrices.multiply(factor.transpose(), factor))
                .reduce(Matrices::hadamard)
                .orElseThrow();
        return Math.max(
                0,
                squaredNorm()
                        - 2 * sums.dot(factors[0])
                        + Arrays.stream(gram.data()).sum());
    }

    @Override
    public DenseTensor project(@Nullable Matrix[] factors) {
        return IntStream.range(0, factors.length)
                .mapToObj(mode -> {
                    Matrix factor = factors[mode];
                    double[] values = factor == null
                            ? DoubleStream.generate(() -> 1)
                                    .limit(shape.size(mode))
                                    .toArray()
                            : columnSums(factor);
                    return DenseTensor.wrap(Shape.of(values.length), values);
                })
                .reduce(Tensors::outer)
                .orElseThrow();
    }

    @Override
    public double work(int columns) {
        return Arrays.stream(shape.sizes()).asDoubleStream().sum() * columns;
    }
}
