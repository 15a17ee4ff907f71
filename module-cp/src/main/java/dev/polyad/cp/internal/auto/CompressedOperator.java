package dev.polyad.cp.internal.auto;

import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Products;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The operator of {@link CompressedBackend}. */
record CompressedOperator(TuckerModel model, TensorOperator core) implements TensorOperator {
    @Override
    public Shape shape() {
        return model.shape();
    }

    @Override
    public double squaredNorm() {
        return core.squaredNorm();
    }

    private Matrix[] inCore(Matrix[] factors) {
        return IntStream.range(0, factors.length)
                .mapToObj(mode -> Products.transposeMultiply(model.factor(mode), factors[mode]))
                .toArray(Matrix[]::new);
    }

    @Override
    public void mttkrp(int mode, Matrix[] factors, Matrix result) {
        Matrix small = Matrix.zeros(model.factor(mode).columns(), result.columns());
        core.mttkrp(mode, inCore(factors), small);
        result.assign(Products.multiply(model.factor(mode), small));
    }

    /** The residual within the core, plus the part of the model that lies outside its bases, mode by mode. */
    @Override
    public double squaredResidual(Matrix[] factors) {
        Matrix[] inside = inCore(factors);
        double sum = core.squaredResidual(inside);
        Matrix[] grams = Arrays.stream(factors).map(Products::gram).toArray(Matrix[]::new);
        for (int mode = 0; mode < factors.length; mode++) {
            Matrix outside = factors[mode].copy();
            outside.add(-1, Products.multiply(model.factor(mode), inside[mode]));
            grams[mode] = Products.gram(outside);
            sum += Math.max(
                    0,
                    Arrays.stream(Arrays.stream(grams)
                                    .reduce(Matrices::hadamard)
                                    .orElseThrow()
                                    .data())
                            .sum());
            grams[mode] = Products.gram(inside[mode]);
        }
        return sum;
    }

    @Override
    public String kernel() {
        return core.kernel();
    }

    @Override
    public void close() {
        core.close();
    }
}
