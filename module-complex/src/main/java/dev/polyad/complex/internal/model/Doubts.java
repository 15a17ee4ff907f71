package dev.polyad.complex.internal.model;

import dev.polyad.data.Findings;
import dev.polyad.data.Metric;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** What a user should know of a fitted sum of complex terms. Components count from 1. */
public final class Doubts {
    private static final double LEAST_RELATIVE_NORM = 1e-10;
    private static final double CANCELLING_COSINE = -0.8;
    private static final double PARALLEL_COSINE = 0.98;

    /** A term with this many times the sum of squares that complete data would have lies in the gaps, or is cancelled by others. */
    private static final double LARGEST_RELATIVE_SQUARES = 30;

    private Doubts() {}

    /** The cosine between each term of one model and each of another, as a function of its real and imaginary part. */
    public static Matrix cosines(TermSum first, TermSum second, DoubleBinaryOperator part) {
        List<Term> others = second.map(Term::unit).terms();
        return Matrix.of(first.map(Term::unit).terms().stream()
                .map(one -> others.stream()
                        .map(one::inner)
                        .mapToDouble(inner -> Math.min(1, part.applyAsDouble(inner[0], inner[1])))
                        .toArray())
                .toArray(double[][]::new));
    }

    /** Two terms that nearly cancel each other, if there are any. */
    public static Optional<String> cancelling(TermSum model) {
        return pair(cosines(model, model, (real, imaginary) -> -real), -CANCELLING_COSINE);
    }

    private static Optional<String> pair(Matrix scores, double above) {
        return IntStream.range(0, scores.data().length)
                .filter(at -> at / scores.rows() < at % scores.rows() && scores.data()[at] > above)
                .mapToObj(at -> (at / scores.rows() + 1) + " and " + (at % scores.rows() + 1))
                .findFirst();
    }

    /** The root of the sum of squares that the data would have with every cell observed, and of weight 1. */
    public static double normOfData(TensorOperator operator) {
        return Math.sqrt(operator.squaredNorm() / meanWeight(operator));
    }

    /** The mean over all cells, with 0 for a gap. */
    public static double meanWeight(TensorOperator operator) {
        return operator.weights()
                .map(weights -> Arrays.stream(sliceSums(weights, 0)).sum()
                        / weights.shape().cells())
                .orElse(1.0);
    }

    private static double[] sliceSums(TensorOperator weights, int mode) {
        Matrix[] ones = Arrays.stream(weights.shape().sizes())
                .mapToObj(size -> Matrix.wrap(
                        size, 1, DoubleStream.generate(() -> 1).limit(size).toArray()))
                .toArray(Matrix[]::new);
        Matrix sums = ones[mode].copy();
        weights.mttkrp(mode, ones, sums);
        return sums.data();
    }

    /** Adds the warnings. */
    public static void warn(TermSum model, FitContext context) {
        Findings.Builder findings = context.findings();
        double[] norms = model.terms().stream().mapToDouble(Term::norm).toArray();
        double ofData = normOfData(context.operator());
        numbers(norms, norm -> norm < LEAST_RELATIVE_NORM * ofData)
                .ifPresent(
                        zero -> findings.warn("These components are zero: " + zero + ". The data need a lower rank."));
        Optional<String> cancelling = model.order() > 2 ? cancelling(model) : Optional.empty();
        cancelling.ifPresent(
                pair -> findings.warn(
                        "Components " + pair
                                + " are diverging: they nearly cancel each other, so neither means anything alone. A best fit of this rank may not exist; try a lower rank."));
        if (cancelling.isEmpty() && model.order() > 2) {
            numbers(norms, norm -> norm * norm > LARGEST_RELATIVE_SQUARES * ofData * ofData)
                    .ifPresent(
                            large -> findings.warn(
                                    "These components are far larger than the data: " + large
                                            + ". They lie in the gaps or cancel others, so their size and shape are guesses; try a lower rank."));
            pair(cosines(model, model, Math::hypot), PARALLEL_COSINE)
                    .ifPresent(pair -> findings.warn("Components " + pair
                            + " are nearly parallel, so noise moves them much more than it moves the fit."));
        }
        if (norms.length > 1
                && IntStream.range(0, model.order())
                                .filter(mode -> model.shape().size(mode) > 1)
                                .count()
                        <= 2) {
            findings.warn(
                    "The components of a matrix are not unique: any mixture of them fits as well. A third mode can tell them apart.");
        }
        if (context.data().weights().isEmpty()) {
            context.operator().weights().ifPresent(mask -> warnOfFewCells(model, mask, findings));
        }
    }

    private static void warnOfFewCells(TermSum model, TensorOperator mask, Findings.Builder findings) {
        for (int mode = 0; mode < model.order(); mode++) {
            int loadings = model.stacked(mode).columns();
            long complete = mask.shape().cells() / mask.shape().size(mode);
            long few = Arrays.stream(sliceSums(mask, mode))
                    .filter(parts -> parts > 0 && parts < Math.min(loadings, complete))
                    .count();
            if (few > 0) {
                findings.warn(
                                "Of the slices of mode " + mode + ", " + few
                                        + " have fewer observed cells than loadings, so the model's values in those gaps are arbitrary.")
                        .metric(Metric.named(ModelFamily.OPEN_IN_GAPS).in(Metric.YES_OR_NO), 1);
            }
        }
    }

    private static Optional<String> numbers(double[] norms, DoublePredicate affected) {
        return IntStream.range(0, norms.length)
                .filter(t -> affected.test(norms[t]))
                .mapToObj(t -> Integer.toString(t + 1))
                .reduce((a, b) -> a + ", " + b);
    }
}
