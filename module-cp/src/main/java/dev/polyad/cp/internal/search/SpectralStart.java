package dev.polyad.cp.internal.search;

import dev.polyad.data.Dataset;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.numerics.Products;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Initializer;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.SparseTensor;
import java.util.Arrays;
import java.util.Random;

/** A start for completion from very few cells, where random starts fail. */
final class SpectralStart {
    private static final int CORE_ITERATIONS = 100;

    /** The share of the values that keep their size. The rest are cut down, since a few large ones would decide the subspaces. */
    private static final double UNCLIPPED_SHARE = 0.3;

    private SpectralStart() {}

    /** Fits a model of some rank to the projection of the data on each mode's leading subspace, and scales it to the observed cells. */
    static CpModel of(FitContext context, SparseTensor observed, int rank, Random random) {
        double[] sizes = Arrays.stream(observed.values())
                .map(Math::abs)
                .filter(size -> size > 0)
                .sorted()
                .toArray();
        double limit = sizes[(int) (UNCLIPPED_SHARE * (sizes.length - 1))];
        SparseTensor clipped = observed.map(value -> Math.max(-1, Math.min(1, value / limit)));
        Matrix[] bases = new Matrix[observed.shape().order()];
        Arrays.setAll(bases, mode -> new ObservedPairs(clipped, mode).leadingVectors(rank, random));
        CpModel core = context.solve(
                        Dataset.of(context.operator().project(bases)),
                        Cp.rank(rank)
                                .seed(context.seed())
                                .initializer(Initializer.DEFAULT_ID)
                                .solver("als")
                                .maxIterations(CORE_ITERATIONS))
                .model();
        Matrix[] factors = new Matrix[bases.length];
        Arrays.setAll(factors, mode -> Products.multiply(bases[mode], core.factor(mode)));
        return RandomStart.scaledToData(context, factors);
    }
}
