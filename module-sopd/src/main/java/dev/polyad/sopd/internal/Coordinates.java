package dev.polyad.sopd.internal;

import dev.polyad.numerics.Polynomials;
import java.util.Arrays;

/** Fits x∘…∘x to a symmetric tensor Y, one entry of x at a time. */
final class Coordinates {
    private Coordinates() {}

    /**
     * Moves each entry in turn, in place, to the global minimum of its polynomial. With that entry t, and z the rest of
     * x, the cost is (‖z‖² + t²)ᵏ − 2 Σⱼ C(k, j) tʲ Y(e, …, e, z, …, z) and a constant, with j places for the unit vector e.
     */
    static void sweep(double[] target, double[] x, int order) {
        double[] polynomial = new double[2 * order + 1];
        for (int i = 0; i < x.length; i++) {
            x[i] = 0;
            double rest = contract(x, 0, x.length, x);
            Arrays.fill(polynomial, 0);
            double binomial = 1;
            int offset = 0;
            int length = target.length;
            for (int j = 1; j <= order; j++) {
                binomial = binomial * (order - j + 1) / j;
                length /= x.length;
                offset += i * length;
                polynomial[j] -= 2 * binomial * contract(target, offset, length, x);
                polynomial[2 * j] += binomial * power(rest, order - j);
            }
            x[i] = order == 2 ? minimumOfQuartic(polynomial[2], polynomial[1]) : Polynomials.argmin(polynomial);
        }
    }

    private static double power(double base, int exponent) {
        return exponent == 0 ? 1 : base * power(base, exponent - 1);
    }

    /** Multiplies a block of a tensor by x in every mode that the block has. */
    private static double contract(double[] tensor, int offset, int length, double[] x) {
        if (length == 1 && x.length > 1) {
            return tensor[offset];
        }
        double sum = 0;
        int inner = length / x.length;
        for (int i = 0; i < x.length; i++) {
            sum += x[i] * (inner == 1 ? tensor[offset + i] : contract(tensor, offset + i * inner, inner, x));
        }
        return sum;
    }

    /**
     * The minimum of t⁴ + p t² + q t, much faster than a general root finder. It lies on the side opposite to q's sign,
     * where Newton's method on the convex derivative descends to it from above.
     */
    private static double minimumOfQuartic(double p, double q) {
        double pull = Math.abs(q);
        double t = Math.sqrt(Math.max(0, -p / 2))
                + (p > 0 ? Math.min(pull / (2 * p), Math.cbrt(pull / 4)) : Math.cbrt(pull / 4));
        while (true) {
            double next = t - (4 * t * t * t + 2 * p * t - pull) / (12 * t * t + 2 * p);
            if (!(next < t)) {
                return q > 0 ? -t : t;
            }
            t = next;
        }
    }
}
