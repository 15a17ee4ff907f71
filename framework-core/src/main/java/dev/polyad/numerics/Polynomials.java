package dev.polyad.numerics;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * Real polynomials, as coefficients with the constant term first.
 *
 * @since 1.0
 */
public final class Polynomials {
    private Polynomials() {}

    /** The value at a point. */
    static double evaluate(double[] coefficients, double x) {
        double value = 0;
        for (int k = coefficients.length - 1; k >= 0; k--) {
            value = value * x + coefficients[k];
        }
        return value;
    }

    /** The polynomial of a given degree through a function's values at the Chebyshev points of [−1, 1]. */
    static double[] interpolate(int degree, DoubleUnaryOperator function) {
        int n = degree + 1;
        double[] nodes = new double[n];
        double[] differences = new double[n];
        for (int i = 0; i < n; i++) {
            nodes[i] = StrictMath.cos(Math.PI * (i + 0.5) / n);
            differences[i] = function.applyAsDouble(nodes[i]);
        }
        // Björck and Pereyra (1970): divided differences, then from Newton's form to powers.
        for (int k = 1; k < n; k++) {
            for (int i = n - 1; i >= k; i--) {
                differences[i] = (differences[i] - differences[i - 1]) / (nodes[i] - nodes[i - k]);
            }
        }
        for (int k = n - 2; k >= 0; k--) {
            for (int i = k; i < n - 1; i++) {
                differences[i] -= nodes[k] * differences[i + 1];
            }
        }
        return differences;
    }

    /**
     * Finds the lowest stationary point on the whole real line. Only points where the slope changes sign count, and
     * each is found by bisection, to a relative 1e-15 or for 200 halvings. For a polynomial with no lower bound, the
     * result is at best a local minimum.
     *
     * @param coefficients one or more, finite, with the constant first; the highest may be 0
     * @return that point, which may be negative; or 0 if none is lower than the value there
     */
    public static double argmin(double[] coefficients) {
        // Without the constant, gains far below its rounding still compare correctly.
        double[] change = coefficients.clone();
        change[0] = 0;
        double best = 0;
        for (double x : realRoots(derivative(change))) {
            if (evaluate(change, x) < evaluate(change, best)) {
                best = x;
            }
        }
        return best;
    }

    /** The points where the sign changes, ascending: each lies alone between two such points of the derivative. */
    private static double[] realRoots(double[] coefficients) {
        int degree = coefficients.length - 1;
        while (degree > 0 && coefficients[degree] == 0) {
            degree--;
        }
        if (degree < 1) {
            return new double[0];
        }
        double bound = Double.MIN_NORMAL;
        for (int k = 0; k < degree; k++) {
            bound = Math.max(
                    bound, 2.5 * StrictMath.pow(Math.abs(coefficients[k] / coefficients[degree]), 1.0 / (degree - k)));
        }
        double[] turns = realRoots(derivative(Arrays.copyOf(coefficients, degree + 1)));
        double[] roots = new double[degree];
        int count = 0;
        for (int i = 0; i <= turns.length; i++) {
            double low = i == 0 ? -bound : turns[i - 1];
            double high = i == turns.length ? bound : turns[i];
            if ((evaluate(coefficients, low) < 0) != (evaluate(coefficients, high) < 0)) {
                roots[count++] = bisect(coefficients, low, high);
            }
        }
        return Arrays.copyOf(roots, count);
    }

    private static double bisect(double[] coefficients, double from, double to) {
        boolean negativeAtLow = evaluate(coefficients, from) < 0;
        double low = from;
        double high = to;
        for (int i = 0; i < 200 && high - low > 1e-15 * Math.abs(high); i++) {
            double middle = low / 2 + high / 2;
            if ((evaluate(coefficients, middle) < 0) == negativeAtLow) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low / 2 + high / 2;
    }

    private static double[] derivative(double[] coefficients) {
        double[] result = new double[Math.max(0, coefficients.length - 1)];
        Arrays.setAll(result, k -> (k + 1) * coefficients[k + 1]);
        return result;
    }
}
