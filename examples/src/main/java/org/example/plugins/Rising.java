package org.example.plugins;

import dev.polyad.spi.Constraint;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.Set;

/** Columns that never fall, as the product of a reaction does not. Projects by pooling adjacent violators. */
public final class Rising implements Constraint {
    @Override
    public String id() {
        return "rising";
    }

    @Override
    public String description() {
        return "No entry of a column is below the one before it.";
    }

    @Override
    public void prox(Matrix factor, double step, Parameters parameters) {
        for (int r = 0; r < factor.columns(); r++) {
            double[] column = factor.column(r);
            for (int last = 1; last < column.length; last++) {
                int first = last;
                double sum = column[last];
                while (first > 0 && column[first - 1] > sum / (last - first + 1)) {
                    sum += column[--first];
                }
                Arrays.fill(column, first, last + 1, sum / (last - first + 1));
            }
            factor.setColumn(r, column);
        }
    }

    @Override
    public Set<Trait> traits(Parameters parameters) {
        return Set.of(Trait.COLUMNWISE, Trait.FIXES_SIGN);
    }
}
