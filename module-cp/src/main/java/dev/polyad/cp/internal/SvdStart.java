package dev.polyad.cp.internal;

import dev.polyad.model.Model;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Initializer;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import java.util.Random;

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
        int order = context.data().shape().order();
        DenseTensor data = context.data().tensor() instanceof DenseTensor dense
                        && context.operator().weights().isEmpty()
                ? dense
                : context.operator().project(new Matrix[order]);
        Matrix[] factors = new Matrix[order];
        for (int mode = 0; mode < order; mode++) {
            factors[mode] = RandomStart.normal(random, data.shape().size(mode), rank);
            Matrix vectors = singularVectors(data, mode, rank, random, context.parallel());
            for (int r = 0; r < Math.min(rank, vectors.columns()); r++) {
                factors[mode].setColumn(r, vectors.column(r));
            }
        }
        return RandomStart.scaledToData(context, factors);
    }

    private static Matrix singularVectors(DenseTensor data, int mode, int rank, Random random, Parallel parallel) {
        int size = data.shape().size(mode);
        Matrix basis =
                Factorizations.orthonormalize(RandomStart.normal(random, size, Math.min(size, rank + OVERSAMPLING)));
        DenseTensor projected = Products.project(data, mode, basis, parallel);
        for (int step = 0; step < POWER_STEPS && basis.columns() < size; step++) {
            basis = Factorizations.orthonormalize(Products.unfoldingProduct(data, projected, mode, parallel));
            projected = Products.project(data, mode, basis, parallel);
        }
        return Products.multiply(
                basis,
                Factorizations.eigen(Products.unfoldingProduct(projected, projected, mode, parallel))
                        .left());
    }
}
