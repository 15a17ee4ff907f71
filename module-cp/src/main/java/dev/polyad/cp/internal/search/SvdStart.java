package dev.polyad.cp.internal.search;

import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.FilledTensor;
import dev.polyad.numerics.Products;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Initializer;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensor;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Function;

/** Each mode's leading left singular vectors, by randomised subspace iteration (Halko, Martinsson and Tropp 2011). */
public final class SvdStart implements Initializer {
    private static final int OVERSAMPLING = 8;
    private static final int POWER_STEPS = 3;

    @Override
    public String id() {
        return "svd";
    }

    @Override
    public String description() {
        return "Each mode's leading singular vectors, with random columns where the rank exceeds its size. Missing cells count as 0.";
    }

    @Override
    public String family() {
        return "cp";
    }

    @Override
    public Model create(FitContext context, Parameters parameters) {
        Random random = RandomStart.generator(context);
        int rank = context.request().rank().single();
        Tensor data = context.data().tensor() instanceof DenseTensor dense
                ? context.operator().weights().isEmpty() ? dense : FilledTensor.of(context)
                : context.operator().project(new Matrix[context.data().shape().order()]);
        Matrix[] vectors = new Matrix[data.shape().order()];
        Arrays.setAll(vectors, mode -> singularVectors(data, mode, rank, random, context.parallel()));
        return of(context, vectors, random);
    }

    /** The start from each mode's leading vectors, with random columns where they are too few. */
    static CpModel of(FitContext context, Matrix[] vectors, Random random) {
        int rank = context.request().rank().single();
        Matrix[] factors = new Matrix[vectors.length];
        for (int mode = 0; mode < factors.length; mode++) {
            factors[mode] = RandomStart.normal(random, vectors[mode].rows(), rank);
            for (int r = 0; r < Math.min(rank, vectors[mode].columns()); r++) {
                factors[mode].setColumn(r, vectors[mode].column(r));
            }
        }
        return RandomStart.scaledToData(context, factors);
    }

    private static Matrix singularVectors(Tensor data, int mode, int rank, Random random, Parallel parallel) {
        int size = data.shape().size(mode);
        Function<Matrix, DenseTensor> project = basis -> data instanceof FilledTensor filled
                ? filled.project(mode, basis)
                : Products.project(data.toDense(), mode, basis, parallel);
        Matrix basis =
                Factorizations.orthonormalize(RandomStart.normal(random, size, Math.min(size, rank + OVERSAMPLING)));
        DenseTensor projected = project.apply(basis);
        for (int step = 0; step < POWER_STEPS && basis.columns() < size; step++) {
            basis = Factorizations.orthonormalize(
                    data instanceof FilledTensor filled
                            ? filled.unfoldingProduct(projected, mode)
                            : Products.unfoldingProduct(data.toDense(), projected, mode, parallel));
            projected = project.apply(basis);
        }
        return Products.multiply(
                basis,
                Factorizations.eigen(Products.unfoldingProduct(projected, projected, mode, parallel))
                        .left());
    }
}
