package dev.polyad.parafac2.internal;

import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.Metric;
import dev.polyad.model.Parafac2Model;
import dev.polyad.numerics.Products;
import dev.polyad.spi.RankRules;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.Locale;

/**
 * Core consistency (Bro and Kiers 2003), as Kamstrup-Nielsen, Johnsen and Bro (2013) extend it to PARAFAC2: how near
 * the least-squares core for a model's factors is to the model's own diagonal one.
 */
final class CoreConsistency {
    private static final double FAILS_BELOW = 50;
    private static final double PASSES_FROM = 90;

    private CoreConsistency() {}

    static RankRules.Check check(Dataset data, Parafac2Model model) {
        double value = of(data, model);
        return new RankRules.Check(
                "core consistency",
                "%",
                value,
                FAILS_BELOW,
                PASSES_FROM,
                String.format(
                        Locale.ROOT,
                        "The core consistency is %.0f%%: the rank may be too high, or the peaks change in more ways than PARAFAC2 allows.",
                        value));
    }

    static Findings findings(Dataset data, Parafac2Model model) {
        RankRules.Check check = check(data, model);
        Findings.Builder findings = Findings.builder();
        if (Double.isNaN(check.value())) {
            return findings.note("There is no core consistency, since a factor has dependent columns.")
                    .build();
        } else if (check.fails()) {
            findings.warn(check.warning());
        }
        return findings.metric(Metric.named("coreConsistency").in("%").as(Metric.Importance.KEY), check.value())
                .build();
    }

    /** Of a model in canonical form; NaN where the core is not determined. A gap counts as fitted exactly. */
    private static double of(Dataset data, Parafac2Model model) {
        int rank = model.rank();
        Cholesky scores = new Cholesky(Products.gram(model.scores()));
        Cholesky profiles = new Cholesky(Terms.of(model).cross());
        Cholesky loadings = new Cholesky(Products.gram(model.loadings()));
        double[] weights = model.weights();
        if (!scores.isDefinite() || !profiles.isDefinite() || !loadings.isDefinite() || weights[rank - 1] == 0) {
            return Double.NaN;
        }
        Matrix dualLoadings = Products.multiply(model.loadings(), loadings.inverse());
        Matrix inverseCross = profiles.inverse();
        Layout layout = Layout.of(data);
        DenseTensor values = data.tensor().toDense();
        double heaviest = data.weights()
                .map(all -> all.blocks().stream()
                        .flatMapToDouble(Arrays::stream)
                        .max()
                        .orElse(1))
                .orElse(1.0);
        Matrix projected = Matrix.zeros(layout.samples(), rank * rank);
        for (int k = 0; k < layout.samples(); k++) {
            Matrix own = layout.gather(model.profiles(k), k);
            Matrix residual = layout.slice(values, k);
            Matrix amounts = Columns.scaled(Columns.scaled(own, model.scores().row(k)), weights);
            residual.add(-1, Products.multiply(amounts, model.loadings().transpose()));
            double[] counts = data.weights().isPresent()
                    ? layout.slice(data.weights().get(), k).data()
                    : null;
            for (int i = 0; i < residual.data().length; i++) {
                double value = residual.data()[i] * (counts == null ? 1 : counts[i] / heaviest);
                residual.data()[i] = Double.isNaN(value) ? 0 : value;
            }
            Matrix part = Products.multiply(
                    inverseCross, Products.transposeMultiply(own, Products.multiply(residual, dualLoadings)));
            System.arraycopy(part.data(), 0, projected.data(), k * rank * rank, rank * rank);
        }
        // The model's own core is its weights, so the residual's is the difference. The weights go with the scores.
        Matrix excess = Columns.scaled(
                Products.transposeMultiply(projected, Products.multiply(model.scores(), scores.inverse())),
                Columns.reciprocals(weights));
        return 100 * (1 - excess.dot(excess) / rank);
    }
}
