package dev.polyad.core.internal.constraint;

import dev.polyad.spi.Constraint;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.IntStream;

/** Least-squares unimodal regression of each column (Bro and Sidiropoulos 1998), in linear time (Stout 2008). */
public final class Unimodal implements Constraint {
    @Override
    public String id() {
        return "unimodal";
    }

    @Override
    public String description() {
        return "Each column rises to one peak and then falls.";
    }

    @Override
    public void prox(Matrix factor, double step, Parameters parameters) {
        Columns.each(factor, Unimodal::project);
    }

    private static void project(double[] column) {
        int n = column.length;
        double[] reversed =
                IntStream.range(0, n).mapToDouble(i -> column[n - 1 - i]).toArray();
        double[] rising = makeRising(column.clone(), n);
        double[] falling = makeRising(reversed.clone(), n);
        int cut = 0;
        for (int i = 1; i <= n; i++) {
            if (rising[i] + falling[n - i] < rising[cut] + falling[n - cut]) {
                cut = i;
            }
        }
        makeRising(column, cut);
        makeRising(reversed, n - cut);
        for (int i = cut; i < n; i++) {
            column[i] = reversed[n - 1 - i];
        }
    }

    /** Pools adjacent violators among the first values, in place, and returns the squared error of each prefix. */
    private static double[] makeRising(double[] values, int length) {
        double[] errors = new double[length + 1];
        double[] means = new double[length];
        int[] sizes = new int[length];
        int pools = 0;
        for (int i = 0; i < length; i++) {
            double mean = values[i];
            int size = 1;
            errors[i + 1] = errors[i];
            while (pools > 0 && means[pools - 1] > mean) {
                pools--;
                double gap = means[pools] - mean;
                double share = (double) sizes[pools] / (sizes[pools] + size);
                errors[i + 1] += gap * gap * share * size;
                mean += gap * share;
                size += sizes[pools];
            }
            means[pools] = mean;
            sizes[pools++] = size;
        }
        for (int pool = 0, at = 0; pool < pools; at += sizes[pool++]) {
            Arrays.fill(values, at, at + sizes[pool], means[pool]);
        }
        return errors;
    }

    @Override
    public Set<Trait> traits(Parameters parameters) {
        return Set.of(Trait.COLUMNWISE, Trait.NON_CONVEX, Trait.FIXES_SIGN);
    }
}
