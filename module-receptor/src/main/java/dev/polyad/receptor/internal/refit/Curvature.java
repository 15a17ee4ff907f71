package dev.polyad.receptor.internal.refit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * An estimate of a Hessian, and its inverse among the variables that are free. Both are a dense matrix, which copies share, plus the terms of
 * rank one that have been learnt since.
 */
final class Curvature {

    private record Term(double weight, double[] vector) {}

    private final double[][] hessian;
    private final double[][] inverse;
    private final boolean[] free;
    private final double flattest;
    private final List<Term> ofHessian = new ArrayList<>();
    private final List<Term> ofInverse = new ArrayList<>();

    private Curvature(double[][] hessian, double[][] inverse, boolean[] free, double flattest) {
        this.flattest = flattest;
        this.hessian = hessian;
        this.inverse = inverse;
        this.free = free;
    }

    /** With the variables above 0 free. No direction is taken to be flatter than a share of its variable's own curvature; if {@code strict}, one that curves downwards gives nothing. */
    static Optional<Curvature> of(double[][] hessian, double[] values, double flattest, boolean strict) {
        int[] kept =
                IntStream.range(0, values.length).filter(k -> values[k] > 0).toArray();
        double largest = IntStream.range(0, values.length)
                .mapToDouble(k -> hessian[k][k])
                .max()
                .orElse(1);
        for (int k = 0; k < values.length; k++) {
            if (strict && hessian[k][k] <= 0) {
                return Optional.empty();
            }
            hessian[k][k] = hessian[k][k] > 0 ? hessian[k][k] * (1 + flattest) : largest > 0 ? flattest * largest : 1;
        }
        double[][] swept = new double[values.length][values.length];
        for (int i : kept) {
            for (int j : kept) {
                swept[i][j] = hessian[i][j];
            }
        }
        for (int k : kept) {
            double[] row = swept[k];
            if (strict && row[k] <= 0) {
                return Optional.empty();
            }
            double pivot = Math.max(row[k], flattest * hessian[k][k]);
            hessian[k][k] += pivot - row[k];
            row[k] = 1;
            for (int j = 0; j < row.length; j++) {
                row[j] /= pivot;
            }
            for (int i : kept) {
                if (i != k) {
                    double ratio = swept[i][k];
                    swept[i][k] = 0;
                    addMultiple(-ratio, row, swept[i]);
                }
            }
        }
        boolean[] free = new boolean[values.length];
        Arrays.stream(kept).forEach(k -> free[k] = true);
        return Optional.of(new Curvature(hessian, swept, free, flattest));
    }

    static void addMultiple(double factor, double[] vector, double[] sum) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * vector[i];
        }
    }

    static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    Curvature copy() {
        Curvature copy = new Curvature(hessian, inverse, free.clone(), flattest);
        copy.ofHessian.addAll(ofHessian);
        copy.ofInverse.addAll(ofInverse);
        return copy;
    }

    /** Whether the terms cost much more than the matrix. */
    boolean hasTooManyTerms() {
        return ofInverse.size() > 2 * free.length + 50;
    }

    boolean isFree(int k) {
        return free[k];
    }

    /** A variable's own curvature, roughly. */
    double diagonal(int k) {
        return hessian[k][k];
    }

    private static double[] apply(double[][] matrix, List<Term> terms, double[] vector) {
        double[] product = new double[vector.length];
        for (int k = 0; k < vector.length; k++) {
            if (vector[k] != 0) {
                addMultiple(vector[k], matrix[k], product);
            }
        }
        for (Term term : terms) {
            addMultiple(term.weight * dot(term.vector, vector), term.vector, product);
        }
        return product;
    }

    double[] times(double[] vector) {
        return apply(hessian, ofHessian, vector);
    }

    /** The inverse times a vector; 0 for the variables that are not free. */
    double[] solve(double[] vector) {
        return amongFree(apply(inverse, ofInverse, amongFree(vector.clone())));
    }

    private double[] amongFree(double[] vector) {
        for (int k = 0; k < vector.length; k++) {
            vector[k] = free[k] ? vector[k] : 0;
        }
        return vector;
    }

    private double[] unit(int k) {
        double[] unit = new double[free.length];
        unit[k] = 1;
        return unit;
    }

    /** Holds a variable where it is. */
    void hold(int k) {
        double[] column = solve(unit(k));
        if (column[k] > 0) {
            ofInverse.add(new Term(-1 / column[k], column));
        }
        free[k] = false;
    }

    void release(int k) {
        double[] column = times(unit(k));
        double[] border = solve(column);
        double pivot = column[k] - dot(column, border);
        double least = Math.max(Math.abs(pivot), flattest * diagonal(k));
        if (least > pivot) {
            ofHessian.add(new Term(least - pivot, unit(k)));
        }
        border[k] = -1;
        ofInverse.add(new Term(1 / least, border));
        free[k] = true;
    }

    /**
     * The BFGS update, with Powell's (1978) damping. The arguments are kept.
     *
     * @param expected this Hessian times the step
     * @param change of the gradient over the step
     * @return the curvature found along the step, as a share of what was expected
     */
    double learn(double[] step, double[] expected, double[] change) {
        double foreseen = dot(step, expected);
        double found = dot(step, change);
        if (!(foreseen > 0) || !Double.isFinite(found)) {
            return 1;
        }
        if (found < 0.2 * foreseen) {
            double kept = 0.8 * foreseen / (foreseen - found);
            Arrays.setAll(change, k -> kept * change[k] + (1 - kept) * expected[k]);
        }
        add(1 / dot(step, change), change);
        add(-1 / foreseen, expected);
        return found / foreseen;
    }

    private void add(double weight, double[] vector) {
        double[] solved = solve(vector);
        double denominator = 1 + weight * dot(vector, solved);
        if (denominator > 0) {
            ofHessian.add(new Term(weight, vector));
            ofInverse.add(new Term(-weight / denominator, solved));
        }
    }
}
