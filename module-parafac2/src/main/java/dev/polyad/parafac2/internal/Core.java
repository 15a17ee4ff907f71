package dev.polyad.parafac2.internal;

import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The samples compressed to a few rows and columns each, for making starts. The columns are reduced to a basis that all
 * share. The rows are reduced without loss, since free profiles see a sample only through its cross products.
 *
 * @param filled the samples with estimates in their gaps
 * @param basis orthonormal columns in the shared mode, the most important first
 * @param slices the compressed samples
 * @param floor the cost of the best model with unrelated profiles, which no PARAFAC2 model can beat
 */
record Core(List<Matrix> filled, Matrix basis, List<Matrix> slices, double floor) {
    private static final int SPARE_COLUMNS = 3;
    private static final int POWER_STEPS = 3;

    static Core of(Samples samples, FitContext context) {
        int rank = context.request().rank().single();
        Random random = RandomStart.generator(context.seed());
        Parallel parallel = samples.threads(context.parallel());
        int columns = samples.layout().columns();
        Matrix guess = Columns.drawn(columns, Math.min(columns, rank + SPARE_COLUMNS), random::nextGaussian);
        if (samples.isComplete()) {
            return of(samples.slices(), guess, rank, parallel);
        }
        Core rough = of(samples.slices(), guess, rank, parallel);
        GapFilling filling = new GapFilling(samples, rough.leading(rank), parallel);
        Core core = of(filling.filled(), rough.basis, rank, parallel);
        return new Core(core.filled, core.basis, core.slices, filling.cost());
    }

    private static Core of(List<Matrix> filled, Matrix guess, int rank, Parallel parallel) {
        Matrix basis = Factorizations.orthonormalize(guess);
        for (int step = 0; step < POWER_STEPS && basis.columns() < basis.rows(); step++) {
            Matrix present = basis;
            Matrix next = Threads.sum(
                    parallel,
                    filled.size(),
                    k -> Products.transposeMultiply(Products.multiply(filled.get(k), present), filled.get(k)));
            basis = Factorizations.orthonormalize(next.transpose());
        }
        Matrix found = basis;
        List<Matrix> slices = Threads.map(parallel, filled.size(), k -> {
            Matrix tall = Products.multiply(filled.get(k), found);
            return tall.rows() <= tall.columns()
                    ? tall
                    : Products.transposeMultiply(Factorizations.orthonormalize(tall), tall);
        });
        Factorizations.Spectrum spectrum = Factorizations.eigen(
                Threads.sum(Parallel.sequential(), slices.size(), k -> Products.gram(slices.get(k))));
        return new Core(
                filled,
                Products.multiply(found, spectrum.left()),
                slices.stream()
                        .map(slice -> Products.multiply(slice, spectrum.left()))
                        .toList(),
                Math.max(0, 1 - Arrays.stream(spectrum.values(), 0, rank).sum()));
    }

    /** The first columns of the basis. */
    Matrix leading(int count) {
        return basis.selectColumns(IntStream.range(0, count).toArray());
    }

    /** A model's factors in the basis. */
    Factors compress(Terms terms) {
        return terms.factors().withLoadings(Products.transposeMultiply(basis, terms.loadings()));
    }

    /** The model of the samples themselves that factors in the basis stand for. */
    Terms expand(Factors factors, Parallel parallel) {
        Factors whole = factors.withLoadings(Products.multiply(basis, factors.loadings()));
        return new ProcrustesDescent(filled, whole, Bounds.NONE, 1, parallel).terms();
    }
}
