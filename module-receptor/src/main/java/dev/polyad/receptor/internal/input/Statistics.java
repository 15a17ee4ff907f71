package dev.polyad.receptor.internal.input;

import java.util.Arrays;

/** Summaries of a series of finite numbers. Each is NaN where the series is too short to have it. */
public final class Statistics {
    private Statistics() {}

    /** The mean. */
    public static double mean(double[] values) {
        return Arrays.stream(values).average().orElse(Double.NaN);
    }

    /** The median. */
    public static double median(double[] values) {
        return quantile(values, 0.5);
    }

    /** A quantile, interpolated between the values of rank p·(n + 1), which suits bootstrap percentiles. */
    public static double quantile(double[] values, double p) {
        if (values.length == 0) {
            return Double.NaN;
        }
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        double position = Math.max(0, Math.min(sorted.length - 1, p * (sorted.length + 1) - 1));
        int below = (int) position;
        return sorted[below] + (position - below) * (sorted[(int) Math.ceil(position)] - sorted[below]);
    }

    /** The sample covariance. */
    public static double covariance(double[] a, double[] b) {
        double meanOfA = mean(a);
        double meanOfB = mean(b);
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += (a[i] - meanOfA) * (b[i] - meanOfB);
        }
        return a.length < 2 ? Double.NaN : sum / (a.length - 1);
    }

    /** The sample standard deviation. */
    public static double deviation(double[] values) {
        return Math.sqrt(covariance(values, values));
    }

    /** Pearson's correlation; 0 if either series is constant. */
    public static double correlation(double[] a, double[] b) {
        double spread = deviation(a) * deviation(b);
        return spread > 0 ? covariance(a, b) / spread : 0;
    }
}
