package dev.polyad.core.internal.scan;

import dev.polyad.FitResult;
import dev.polyad.data.Axis;
import dev.polyad.data.Findings;
import dev.polyad.data.Residuals;
import dev.polyad.data.Table;
import dev.polyad.model.CpModel;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Names the samples that decide a component of a CP model alone, or that it fits far worse than the rest. */
final class Outliers {
    /** A leverage is extreme from here on, if normal scores would give it only in one data set of a thousand. */
    private static final double LEAST_LEVERAGE = 0.5;

    private static final double FALSE_ALARM_PROBABILITY = 1e-3;

    /** With fewer groups than this beyond the rank, every one has a high leverage. */
    private static final int SPARE_GROUPS = 3;

    /** A sample's residual is extreme at this many times the median. */
    private static final double OUTLIER_RESIDUAL_FACTOR = 5;

    /** Below this relative error, residuals are rounding or a lack of convergence. */
    private static final double LEAST_RELATIVE_ERROR = 1e-6;

    private static final int NAMES_IN_MESSAGE = 10;

    private Outliers() {}

    /** Warns of outlying samples. Replicates are judged as one group, since each alone would have a low leverage. */
    static void warn(FitResult<?> fit, List<List<Integer>> groups, Findings.Builder findings) {
        CpModel model = (CpModel) fit.model();
        Axis samples = fit.data().axes().get(0);
        Matrix scores = model.normalized().factor(0);
        int count = groups.size();
        double limit = Math.max(
                LEAST_LEVERAGE,
                1
                        - (1 - (double) model.rank() / count)
                                * Math.pow(FALSE_ALARM_PROBABILITY / count, 2.0 / (count - model.rank())));
        Matrix basis = Products.multiply(scores, Factorizations.inverseRoot(Products.gram(scores)))
                .transpose();
        for (List<Integer> group : count >= model.rank() + SPARE_GROUPS ? groups : List.<List<Integer>>of()) {
            int[] members = group.stream().mapToInt(i -> i).toArray();
            Matrix own = basis.selectColumns(members);
            double leverage =
                    Factorizations.eigen(Products.gram(own.transpose())).values()[0];
            if (leverage >= limit) {
                double[] shares =
                        scores.transpose().selectColumns(members).transpose().columnNorms();
                int component = IntStream.range(0, shares.length).reduce(0, (a, b) -> shares[b] > shares[a] ? b : a);
                boolean one = members.length == 1;
                findings.warn(String.format(
                        Locale.ROOT,
                        "%s %s %s a leverage of %.2f, so component %d rests mostly on %s. Check %s, and try a fit of rank %d without %s.",
                        one ? "Sample" : "Samples",
                        labels(samples, members),
                        one ? "has" : "have together",
                        leverage,
                        component + 1,
                        one ? "it" : "them",
                        one ? "it" : "them",
                        Math.max(1, model.rank() - 1),
                        one ? "it" : "them"));
            }
        }
        if (fit.data().weights().isEmpty() && fit.relativeError() > LEAST_RELATIVE_ERROR) {
            warnOfResiduals(fit, samples, findings);
        }
    }

    private static void warnOfResiduals(FitResult<?> fit, Axis samples, Findings.Builder findings) {
        Table table = Residuals.bySlice(fit).get(0);
        double[] residuals = IntStream.range(0, table.rows())
                .mapToDouble(table.columns().get(1)::number)
                .toArray();
        double median =
                median(Arrays.stream(residuals).filter(residual -> residual > 0).toArray());
        int[] extreme = IntStream.range(0, residuals.length)
                .filter(i -> residuals[i] > OUTLIER_RESIDUAL_FACTOR * median)
                .toArray();
        if (extreme.length > 0) {
            findings.warn(String.format(
                    Locale.ROOT,
                    "The residual of %s %s is over %.0f times the median sample's: the model does not describe %s.",
                    extreme.length == 1 ? "sample" : "samples",
                    labels(samples, extreme),
                    OUTLIER_RESIDUAL_FACTOR,
                    extreme.length == 1 ? "it" : "them"));
        }
    }

    private static String labels(Axis axis, int[] samples) {
        return Arrays.stream(samples)
                        .limit(NAMES_IN_MESSAGE)
                        .mapToObj(axis::label)
                        .collect(Collectors.joining(", "))
                + (samples.length > NAMES_IN_MESSAGE ? " and " + (samples.length - NAMES_IN_MESSAGE) + " more" : "");
    }

    /** NaN if there are no values. */
    static double median(double[] values) {
        double[] sorted = Arrays.stream(values).sorted().toArray();
        return sorted.length == 0 ? Double.NaN : (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
    }
}
