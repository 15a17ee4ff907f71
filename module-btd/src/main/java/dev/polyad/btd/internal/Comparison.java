package dev.polyad.btd.internal;

import dev.polyad.data.Findings;
import dev.polyad.data.Metric;
import dev.polyad.data.Table;
import dev.polyad.model.BlockTermModel;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Assignment;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Pairs the terms of two models by the principal angles between their subspaces (Björck and Golub 1973). */
final class Comparison {
    private Comparison() {}

    static Findings of(BlockTermModel first, BlockTermModel second) {
        int count = first.terms().size();
        Matrix scores = Matrix.zeros(count, second.terms().size());
        Arrays.setAll(scores.data(), i -> score(first.term(i / scores.columns()), second.term(i % scores.columns())));
        int[] partner = Assignment.maximize(scores);
        double[] matches = new double[count];
        Matrix angles = Matrix.zeros(count, TermRank.ORDER);
        for (int t = 0; t < count; t++) {
            matches[t] = partner[t] < 0 ? 0 : scores.get(t, partner[t]);
            for (int mode = 0; mode < TermRank.ORDER; mode++) {
                angles.set(t, mode, partner[t] < 0 ? 90 : largestAngle(first.term(t), second.term(partner[t]), mode));
            }
        }
        Table table = Table.titled("Paired terms")
                .column(
                        "first",
                        IntStream.rangeClosed(1, count).asDoubleStream().toArray())
                .column(
                        "second",
                        Arrays.stream(partner)
                                .mapToDouble(t -> t < 0 ? Double.NaN : t + 1)
                                .toArray())
                .column("match", matches)
                .withCaption("Each angle is the largest principal angle between the two terms' subspaces, in degrees.");
        for (int mode = 0; mode < TermRank.ORDER; mode++) {
            table = table.column("angle in mode " + mode, angles.column(mode));
        }
        boolean leftOver = count < scores.columns();
        Findings.Builder findings = Findings.builder()
                .metric(
                        Metric.named("match").as(Metric.Importance.KEY),
                        Arrays.stream(matches).sum() / Math.max(count, scores.columns()))
                .metric(
                        "worstMatch",
                        leftOver ? 0 : Arrays.stream(matches).min().orElseThrow())
                .metric(
                        "largestAngleDegrees",
                        leftOver ? 90 : Arrays.stream(angles.data()).max().orElseThrow())
                .table(table);
        if (count != scores.columns()) {
            findings.note(
                    "The models have " + count + " and " + scores.columns() + " terms; each unpaired term counts 0.");
        }
        return findings.build();
    }

    /** The product over the modes of the mean cosine of the angles, or the terms' own cosine if the cores make it less. */
    private static double score(TuckerModel a, TuckerModel b) {
        double product = 1;
        for (int mode = 0; mode < TermRank.ORDER; mode++) {
            Matrix overlap = Products.transposeMultiply(basis(a, mode), basis(b, mode));
            product *= Arrays.stream(Factorizations.svd(overlap).values()).sum()
                    / Math.max(overlap.rows(), overlap.columns());
        }
        return Math.min(1, Math.min(product, Math.abs(Terms.cosine(a, b))));
    }

    /** From its sine, which stays accurate where the cosine rounds to 1. */
    private static double largestAngle(TuckerModel a, TuckerModel b, int mode) {
        Matrix first = basis(a, mode);
        Matrix outside = basis(b, mode);
        if (first.columns() != outside.columns()) {
            return 90;
        }
        outside.add(-1, Products.multiply(first, Products.transposeMultiply(first, outside)));
        return Math.toDegrees(Math.asin(Math.min(1, Factorizations.svd(outside).values()[0])));
    }

    private static Matrix basis(TuckerModel term, int mode) {
        return Factorizations.orthonormalize(term.factor(mode));
    }
}
