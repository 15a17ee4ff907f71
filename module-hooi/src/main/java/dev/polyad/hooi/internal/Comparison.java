package dev.polyad.hooi.internal;

import dev.polyad.data.Findings;
import dev.polyad.data.Metric;
import dev.polyad.data.Table;
import dev.polyad.hooi.internal.model.TuckerModels;
import dev.polyad.hooi.internal.nonnegative.NonnegativeModels;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Assignment;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Compares Tucker models by what no rotation of their factors changes, and nonnegative ones by their loadings too. */
final class Comparison {
    private Comparison() {}

    /**
     * The metric {@code subspaceMatch} is the mean cosine of the principal angles in the worst mode, an unpaired
     * dimension counting 0; {@code congruence} is the cosine between the two tensors; {@code match} is the lesser.
     */
    static Findings of(TuckerModel first, TuckerModel second) {
        TuckerModel a = TuckerModels.unitCore(first);
        TuckerModel b = TuckerModels.unitCore(second);
        double[] matches = new double[a.factors().size()];
        double[] angles = new double[matches.length];
        DenseTensor inBasesOfB = a.core();
        for (int mode = 0; mode < matches.length; mode++) {
            Matrix overlap = Products.transposeMultiply(a.factor(mode), b.factor(mode));
            double[] cosines = Factorizations.svd(overlap).values();
            matches[mode] = Math.min(1, Arrays.stream(cosines).sum() / Math.max(overlap.rows(), overlap.columns()));
            angles[mode] = Math.toDegrees(Math.acos(Math.min(1, cosines[cosines.length - 1])));
            inBasesOfB = Products.project(inBasesOfB, mode, overlap, Parallel.sequential());
        }
        double subspaces = Arrays.stream(matches).min().orElseThrow();
        double congruence = Math.min(1, Math.abs(Tensors.inner(inBasesOfB, b.core())));
        Findings.Builder findings = Findings.builder()
                .metric(Metric.named("match").as(Metric.Importance.KEY), Math.min(subspaces, congruence))
                .metric("subspaceMatch", subspaces)
                .metric("congruence", congruence)
                .table(Table.titled("Subspaces")
                        .column(
                                "mode",
                                IntStream.range(0, matches.length)
                                        .asDoubleStream()
                                        .toArray())
                        .column("match", matches)
                        .column("largest angle (degrees)", angles));
        if (!a.core().shape().equals(b.core().shape())) {
            findings.note("The cores differ in size (" + a.core().shape() + " and "
                    + b.core().shape() + "); each unpaired dimension counts 0.");
        }
        if (NonnegativeModels.isNonnegative(first) && NonnegativeModels.isNonnegative(second)) {
            findings.metric("loadingMatch", loadingMatch(first, second));
        }
        return findings.build();
    }

    /** The mean cosine between columns, at their best pairing, in the worst mode. An unpaired column counts 0. */
    private static double loadingMatch(TuckerModel first, TuckerModel second) {
        TuckerModel a = NonnegativeModels.withUnitColumns(first);
        TuckerModel b = NonnegativeModels.withUnitColumns(second);
        double worst = 1;
        for (int mode = 0; mode < a.factors().size(); mode++) {
            Matrix cosines = Products.transposeMultiply(a.factor(mode), b.factor(mode));
            int[] partners = Assignment.maximize(cosines);
            double sum = IntStream.range(0, partners.length)
                    .filter(r -> partners[r] >= 0)
                    .mapToDouble(r -> cosines.get(r, partners[r]))
                    .sum();
            worst = Math.min(worst, sum / Math.max(cosines.rows(), cosines.columns()));
        }
        return worst;
    }
}
