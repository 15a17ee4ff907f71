package dev.polyad.parafac2.internal;

import dev.polyad.model.Parafac2Model;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A model as the solvers hold it: in the units and on the rows of {@link Samples}, with its weights in the factors. */
record Terms(Matrix scores, List<Matrix> profiles, Matrix loadings) {
    /** A model's own matrices, without its weights. */
    static Terms of(Parafac2Model model) {
        return new Terms(
                model.scores(),
                IntStream.range(0, model.scores().rows())
                        .mapToObj(model::profiles)
                        .toList(),
                model.loadings());
    }

    /** The inner product of each two components, over all the samples. */
    Matrix componentGram() {
        return Matrices.hadamard(cross(), Matrices.hadamard(Products.gram(scores), Products.gram(loadings)));
    }

    int rank() {
        return scores.columns();
    }

    /** C diag(aₖ). */
    Matrix scaledLoadings(int sample) {
        return Columns.scaled(loadings, scores.row(sample));
    }

    /** Φ, as the mean of the samples' cross products. */
    Matrix cross() {
        Matrix mean = Matrix.zeros(rank(), rank());
        profiles.forEach(own -> mean.add(1.0 / profiles.size(), Products.gram(own)));
        return mean;
    }

    Factors factors() {
        return new Factors(scores, new Cholesky(cross()).lower().transpose(), loadings);
    }

    /** The same model, in new matrices that are scaled as by {@link Factors#balanced}. */
    Terms balanced() {
        Factors before = factors();
        Factors after = before.balanced();
        double[] scales = after.root().columnNorms();
        double[] lengths = before.root().columnNorms();
        Arrays.setAll(scales, r -> lengths[r] > 0 ? scales[r] / lengths[r] : 1);
        return new Terms(
                after.scores(),
                profiles.stream().map(own -> Columns.scaled(own, scales)).toList(),
                after.loadings());
    }
}
