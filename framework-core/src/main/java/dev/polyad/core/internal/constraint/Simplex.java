package dev.polyad.core.internal.constraint;

import dev.polyad.numerics.NormalEquations;
import dev.polyad.spi.Configured;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.Constraint.Trait;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** Projects each column, or each row, on the probability simplex (Held, Wolfe and Crowder 1974). */
public final class Simplex implements Constraint {
    /** Each round shrinks a row's excess over 1 by at least this factor. */
    private static final double SUM_PENALTY_FACTOR = 100;

    private static final int ROUNDS = 7;

    @Override
    public String id() {
        return "simplex";
    }

    @Override
    public String description() {
        return "Nonnegative entries that add up to 1 in each column, or in each row.";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Parameter.choice("over", List.of("columns", "rows"), "What adds up to 1."));
    }

    @Override
    public void prox(Matrix factor, double step, Parameters parameters) {
        if (overRows(parameters)) {
            Matrix transposed = factor.transpose();
            Columns.each(transposed, Simplex::project);
            factor.assign(transposed.transpose());
        } else {
            Columns.each(factor, Simplex::project);
        }
    }

    /**
     * Over rows, each row is solved for exactly, by multipliers (Hestenes 1969) around nonnegative least squares. ADMM would
     * converge slowly where the components differ much in size.
     */
    @Override
    public boolean solve(Matrix gram, Matrix mttkrp, Matrix factor, Parameters parameters) {
        if (!overRows(parameters)) {
            return false;
        }
        double stiffness = SUM_PENALTY_FACTOR
                * Math.max(Double.MIN_NORMAL, Arrays.stream(gram.data()).max().orElseThrow());
        Matrix stiff = Matrix.of(gram.asTensor().map(value -> value + stiffness));
        Matrix side = Matrix.of(mttkrp.asTensor().map(value -> value + stiffness));
        for (int round = 0; round < ROUNDS; round++) {
            NormalEquations.of(stiff, side).solveNonnegative(factor);
            for (int i = 0; i < factor.rows(); i++) {
                double excess = Arrays.stream(factor.row(i)).sum() - 1;
                for (int r = 0; r < factor.columns(); r++) {
                    side.set(i, r, side.get(i, r) - stiffness * excess);
                }
            }
        }
        prox(factor, 1, parameters);
        return true;
    }

    private static void project(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        double sum = 0;
        double shift = 0;
        for (int count = 1; count <= sorted.length && (count == 1 || sorted[sorted.length - count] > shift); count++) {
            sum += sorted[sorted.length - count];
            shift = (sum - 1) / count;
        }
        for (int i = 0; i < values.length; i++) {
            values[i] = Math.max(0, values[i] - shift);
        }
    }

    private static boolean overRows(Parameters parameters) {
        return parameters.text("over").equals("rows");
    }

    @Override
    public Set<Trait> traits(Parameters parameters) {
        return overRows(parameters)
                ? Set.of(Trait.FIXES_SCALE, Trait.FIXES_SIGN, Trait.ROWWISE)
                : Set.of(Trait.FIXES_SCALE, Trait.FIXES_SIGN, Trait.COLUMNWISE);
    }

    @Override
    public void check(int rows, int columns, Parameters parameters, List<Configured<Constraint>> others) {
        Columns.refuse(
                this,
                others,
                other -> other.plugin() instanceof L1Penalty,
                "the sum of absolute values is already fixed");
        Columns.refuse(
                this,
                others,
                other -> other.plugin() instanceof HoyerSparseness
                        || (overRows(parameters) && Columns.has(other, Trait.NON_CONVEX)),
                "a projection on either undoes the other");
    }
}
