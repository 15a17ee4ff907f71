package dev.polyad.core.internal.sparse;

import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.SparseTensor;

/**
 * ‖X‖² − 2⟨X, M⟩ + ‖M‖² in double-double arithmetic (Dekker 1971). A sparse tensor has too many cells to visit, and in
 * plain doubles this expansion cannot show an error below about 1e-8.
 */
final class ExtendedResidual {
    private ExtendedResidual() {}

    static double of(SparseTensor tensor, Matrix[] factors) {
        int rank = factors[0].columns();
        Extended sum = new Extended(0, 0);
        for (int e = 0; e < tensor.values().length; e++) {
            Extended value = new Extended(tensor.values()[e], 0);
            sum = sum.plus(value.times(value));
            for (int r = 0; r < rank; r++) {
                Extended term = new Extended(-2 * value.high, 0);
                for (int mode = 0; mode < factors.length; mode++) {
                    term = term.times(new Extended(factors[mode].get(tensor.indices(mode)[e], r), 0));
                }
                sum = sum.plus(term);
            }
        }
        for (int r = 0; r < rank; r++) {
            for (int s = 0; s <= r; s++) {
                Extended term = new Extended(r == s ? 1 : 2, 0);
                for (Matrix factor : factors) {
                    term = term.times(columnProduct(factor, r, s));
                }
                sum = sum.plus(term);
            }
        }
        return Math.max(0, sum.high);
    }

    private static Extended columnProduct(Matrix factor, int r, int s) {
        Extended sum = new Extended(0, 0);
        for (int i = 0; i < factor.rows(); i++) {
            sum = sum.plus(new Extended(factor.get(i, r), 0).times(new Extended(factor.get(i, s), 0)));
        }
        return sum;
    }

    private record Extended(double high, double low) {
        Extended plus(Extended other) {
            double sum = high + other.high;
            double part = sum - high;
            return normalized(sum, (high - (sum - part)) + (other.high - part) + low + other.low);
        }

        Extended times(Extended other) {
            double product = high * other.high;
            return normalized(product, Math.fma(high, other.high, -product) + high * other.low + low * other.high);
        }

        static Extended normalized(double high, double low) {
            double sum = high + low;
            return new Extended(sum, low - (sum - high));
        }
    }
}
