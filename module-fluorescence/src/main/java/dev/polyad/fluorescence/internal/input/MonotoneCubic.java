package dev.polyad.fluorescence.internal.input;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The piecewise cubic through some points that never overshoots them (Fritsch and Butland 1984). */
final class MonotoneCubic {
    private final double[] x;
    private final double[] y;

    /** Through the points that are not NaN. The positions ascend. */
    MonotoneCubic(double[] positions, double[] values) {
        int[] known = IntStream.range(0, values.length)
                .filter(i -> !Double.isNaN(values[i]))
                .toArray();
        x = Arrays.stream(known).mapToDouble(i -> positions[i]).toArray();
        y = Arrays.stream(known).mapToDouble(i -> values[i]).toArray();
    }

    /** NaN beyond the points. */
    double at(double position) {
        int found = Arrays.binarySearch(x, position);
        if (found >= 0) {
            return y[found];
        }
        int left = -found - 2;
        if (left < 0 || left + 1 >= x.length) {
            return Double.NaN;
        }
        double width = x[left + 1] - x[left];
        double t = (position - x[left]) / width;
        return y[left]
                + t * t * (3 - 2 * t) * (y[left + 1] - y[left])
                + width * t * (1 - t) * ((1 - t) * slope(left) - t * slope(left + 1));
    }

    private double slope(int i) {
        if (i == 0 || i == x.length - 1) {
            return secant(Math.max(0, i - 1));
        }
        double before = x[i] - x[i - 1];
        double after = x[i + 1] - x[i];
        return secant(i - 1) * secant(i) <= 0
                ? 0
                : 3 * (before + after) / ((2 * after + before) / secant(i - 1) + (after + 2 * before) / secant(i));
    }

    private double secant(int i) {
        return (y[i + 1] - y[i]) / (x[i + 1] - x[i]);
    }
}
