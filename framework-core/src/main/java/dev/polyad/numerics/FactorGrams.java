package dev.polyad.numerics;

import dev.polyad.core.internal.dense.TallProducts;
import dev.polyad.core.internal.kernel.Kernels;
import dev.polyad.core.internal.weights.ColumnPairs;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;

/** The Gram matrix and the column pairs of each mode's factor, kept for as long as the factor keeps its values. */
final class FactorGrams {
    private final Parallel parallel;
    private final Map<Integer, Matrix> sources = new HashMap<>();
    private final Map<Integer, Matrix> grams = new HashMap<>();
    private final Map<Integer, Matrix> pairs = new HashMap<>();

    FactorGrams(Parallel parallel) {
        this.parallel = parallel;
    }

    /** The entrywise product of some modes' Gram matrices. */
    Matrix product(Matrix[] factors, IntPredicate included) {
        int rank = factors[0].columns();
        Matrix product = Matrix.zeros(rank, rank);
        Arrays.fill(product.data(), 1);
        for (int mode = 0; mode < factors.length; mode++) {
            if (included.test(mode)) {
                product = Matrices.hadamard(product, gram(mode, factors[mode]));
            }
        }
        return product;
    }

    Matrix gram(int mode, Matrix factor) {
        forgetIfChanged(mode, factor);
        return grams.computeIfAbsent(mode, unused -> TallProducts.gram(factor, Kernels.best(), parallel));
    }

    Matrix pairs(int mode, Matrix factor) {
        forgetIfChanged(mode, factor);
        return pairs.computeIfAbsent(mode, unused -> ColumnPairs.of(factor));
    }

    private void forgetIfChanged(int mode, Matrix factor) {
        Matrix source = sources.get(mode);
        if (source == null || source.columns() != factor.columns()) {
            sources.put(mode, factor.copy());
        } else if (!Arrays.equals(source.data(), factor.data())) {
            source.assign(factor);
        } else {
            return;
        }
        grams.remove(mode);
        pairs.remove(mode);
    }
}
