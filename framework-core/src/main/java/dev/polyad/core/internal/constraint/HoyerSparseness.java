package dev.polyad.core.internal.constraint;

import dev.polyad.InvalidInputException;
import dev.polyad.spi.Configured;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.Constraint.Trait;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Matrix;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Fixes each column's sparseness, (√n − ‖u‖₁/‖u‖₂) / (√n − 1), as defined by Hoyer (2004). */
public final class HoyerSparseness implements Constraint {
    @Override
    public String id() {
        return "hoyer";
    }

    @Override
    public String description() {
        return "Gives each column a set sparseness, from 0 (all entries equal) to 1 (one entry).";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Parameter.real("sparseness", 0.5, "The sparseness of every column.")
                .strictlyWithin(0, 1));
    }

    @Override
    public void prox(Matrix factor, double step, Parameters parameters) {
        double root = Math.sqrt(factor.rows());
        double ratio = root - parameters.real("sparseness") * (root - 1);
        Columns.each(factor, column -> project(column, ratio));
    }

    /** The nearest direction with ‖u‖₁ = ratio·‖u‖₂ is the largest magnitudes less a common shift. */
    private static void project(double[] column, double ratio) {
        int n = column.length;
        int[] order = IntStream.range(0, n)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -Math.abs(column[i])))
                .mapToInt(i -> i)
                .toArray();
        double largest = Math.abs(column[order[0]]);
        if (largest == 0) {
            return;
        }
        // A small slope breaks ties between equal magnitudes, which no shift could separate.
        double[] sorted = IntStream.range(0, n)
                .mapToDouble(k -> Math.abs(column[order[k]]) / largest - 1e-9 * k / n)
                .toArray();
        double mean = 0;
        double scatter = 0;
        double shift = 0;
        int kept = 0;
        while (kept < n) {
            double deviation = sorted[kept] - mean;
            mean += deviation / ++kept;
            scatter += deviation * (sorted[kept - 1] - mean);
            if (kept > ratio * ratio) {
                shift = mean - ratio * Math.sqrt(scatter / (kept * (kept - ratio * ratio)));
                if (kept < n && shift >= sorted[kept]) {
                    break;
                }
            }
        }
        double[] direction = new double[n];
        double along = 0;
        double squares = 0;
        for (int k = 0; k < kept; k++) {
            double entry = Math.max(0, sorted[k] - shift);
            direction[order[k]] = column[order[k]] < 0 ? -entry : entry;
            along += direction[order[k]] * column[order[k]];
            squares += entry * entry;
        }
        for (int i = 0; i < n; i++) {
            column[i] = direction[i] * along / squares;
        }
    }

    @Override
    public Set<Trait> traits(Parameters parameters) {
        return Set.of(Trait.COLUMNWISE, Trait.NON_CONVEX);
    }

    @Override
    public void check(int rows, int columns, Parameters parameters, List<Configured<Constraint>> others) {
        if (rows < 2) {
            throw new InvalidInputException("'hoyer' needs a mode of size 2 or more");
        }
    }
}
