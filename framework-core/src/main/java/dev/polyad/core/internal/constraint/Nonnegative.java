package dev.polyad.core.internal.constraint;

import dev.polyad.InvalidInputException;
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

/** Keeps a factor at or above zero. */
public final class Nonnegative implements Constraint {

    @Override
    public String id() {
        return NONNEGATIVE_ID;
    }

    @Override
    public String description() {
        return "No negative entries.";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Parameter.choice(
                "method",
                List.of("auto", "exact", "hals", "nesterov"),
                "How the factor is solved for; auto is exact up to rank 16, then hals."));
    }

    @Override
    public void prox(Matrix factor, double step, Parameters parameters) {
        double[] values = factor.data();
        Arrays.setAll(values, i -> Math.max(0, values[i]));
    }

    @Override
    public boolean solve(Matrix gram, Matrix mttkrp, Matrix factor, Parameters parameters) {
        String method = parameters.text("method");
        if (method.equals("nesterov")) {
            NonnegativeLeastSquares.nesterov(gram, mttkrp, factor);
        } else if (!isSolvedExactly(parameters, factor.columns())) {
            NonnegativeLeastSquares.hals(gram, mttkrp, factor);
        } else {
            NormalEquations.of(gram, mttkrp).solveNonnegative(factor);
        }
        return true;
    }

    /** Whether it would take the active set method. */
    public boolean isSolvedExactly(Parameters parameters, int rank) {
        String method = parameters.text("method");
        return method.equals("exact") || (method.equals("auto") && rank <= NormalEquations.EXACT_RANK_LIMIT);
    }

    @Override
    public Set<Trait> traits(Parameters parameters) {
        return Set.of(Trait.COLUMNWISE, Trait.ROWWISE, Trait.FIXES_SIGN, Trait.NONNEGATIVITY);
    }

    @Override
    public void check(int rows, int columns, Parameters parameters, List<Configured<Constraint>> others) {
        if (!others.isEmpty() && !parameters.text("method").equals("auto")) {
            throw new InvalidInputException(
                    "the method of 'nonnegative' can be chosen only where it is the one constraint");
        }
    }
}
