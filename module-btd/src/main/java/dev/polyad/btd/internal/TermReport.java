package dev.polyad.btd.internal;

import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import dev.polyad.model.BlockTermModel;
import dev.polyad.model.TuckerModel;
import dev.polyad.spi.FitContext;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The size of each fitted term, and the reasons to doubt the terms. */
final class TermReport {
    private static final double SINGULAR_VALUE_CUTOFF = 1e-6;
    private static final double CANCELLING_COSINE = -0.9;
    private static final double PARALLEL_COSINE = 0.999;

    private TermReport() {}

    static void add(BlockTermModel model, FitContext context) {
        Findings.Builder findings = context.findings();
        List<TermRank> ranks = TermRank.of(model);
        double dataNorm = BlockProblem.dataNorm(context);
        findings.table(Table.titled("Terms")
                .column(
                        "term",
                        IntStream.rangeClosed(1, ranks.size()).asDoubleStream().toArray())
                .column("rank", ranks.stream().map(TermRank::toString).toList())
                .column(
                        "norm relative to the data",
                        model.terms().stream()
                                .mapToDouble(term -> Terms.norm(term) / dataNorm)
                                .toArray()));
        for (int t = 0; t < ranks.size(); t++) {
            DenseTensor core = Terms.orthogonal(model.term(t)).core();
            String used = IntStream.range(0, TermRank.ORDER)
                    .mapToObj(mode -> Arrays.stream(
                                    Tensors.unfold(core, mode).transpose().columnNorms())
                            .filter(value -> value > SINGULAR_VALUE_CUTOFF * dataNorm)
                            .count())
                    .map(Object::toString)
                    .collect(Collectors.joining("x"));
            if (!used.equals(ranks.get(t).toString())) {
                findings.warn("Term " + (t + 1) + " uses only rank " + used + " of its " + ranks.get(t)
                        + "; the rest of its columns are arbitrary.");
            }
            for (int other = 0; other < t; other++) {
                double cosine = Terms.cosine(model.term(other), model.term(t));
                if (cosine < CANCELLING_COSINE) {
                    findings.warn(String.format(
                            Locale.ROOT,
                            "Terms %d and %d largely cancel each other (cosine %.3f), so neither should be interpreted;"
                                    + " try fewer or smaller terms.",
                            other + 1,
                            t + 1,
                            cosine));
                } else if (shareTheirVector(model.term(other), model.term(t))) {
                    findings.warn("Terms " + (other + 1) + " and " + (t + 1)
                            + " have nearly the same vector, so they are parts of one larger term, and not unique.");
                }
            }
        }
        List<Integer> splitting = IntStream.range(0, ranks.size())
                .filter(t -> splits(model.term(t)))
                .mapToObj(t -> t + 1)
                .toList();
        if (splitting.size() > 1
                && splitting.stream().anyMatch(number -> !ranks.get(number - 1).isMatrix())) {
            findings.warn("Terms " + splitting
                    + " are not unique: each is made of rank-one terms, which fit as well when regrouped.");
        }
        long unknowns =
                ranks.stream().mapToLong(rank -> rank.freedom(model.shape())).sum();
        if (unknowns > model.shape().cells()) {
            findings.warn("The terms have " + unknowns + " free parameters for "
                    + model.shape().cells() + " cells, so they are not unique.");
        }
    }

    /** Whether a term has rank one, or a 2x2x2 core of real rank two, which its positive hyperdeterminant shows. */
    private static boolean splits(TuckerModel term) {
        if (!TermRank.of(term).equals(new TermRank(2, 2, 2))) {
            return term.core().shape().cells() == 1;
        }
        double[] g = term.core().toArray();
        double mixed = g[0] * g[7] + g[3] * g[4] - g[1] * g[6] - g[2] * g[5];
        return mixed * mixed > 4 * (g[0] * g[3] - g[1] * g[2]) * (g[4] * g[7] - g[5] * g[6]);
    }

    static boolean hasCancellingTerms(BlockTermModel model) {
        return model.terms().stream()
                .anyMatch(a -> model.terms().stream().anyMatch(b -> Terms.cosine(a, b) < CANCELLING_COSINE));
    }

    /** Two matrices times one vector are one larger matrix times it, which can be cut in two in any way. */
    private static boolean shareTheirVector(TuckerModel a, TuckerModel b) {
        TermRank rank = TermRank.of(a);
        if (!rank.isMatrix()
                || TermRank.of(b).in(rank.vectorMode()) > 1
                || a.shape().size(rank.vectorMode()) == 1) {
            return false;
        }
        Matrix first = a.factor(rank.vectorMode());
        Matrix second = b.factor(rank.vectorMode());
        return Math.abs(first.dot(second)) > PARALLEL_COSINE * Math.sqrt(first.dot(first) * second.dot(second));
    }
}
