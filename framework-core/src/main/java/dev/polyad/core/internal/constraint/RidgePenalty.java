package dev.polyad.core.internal.constraint;

import dev.polyad.numerics.NormalEquations;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.Constraint.Trait;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Matrix;
import java.util.List;
import java.util.Set;

/** The Tikhonov penalty. */
public final class RidgePenalty implements Constraint {
    @Override
    public String id() {
        return "ridge";
    }

    @Override
    public String description() {
        return "Penalises half the sum of squares, which keeps components from diverging.";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Parameter.real("strength", 0.001, "The weight of the penalty, for data of norm 1.")
                .atLeast(0));
    }

    @Override
    public void prox(Matrix factor, double step, Parameters parameters) {
        factor.scale(1 / (1 + step * parameters.real("strength")));
    }

    @Override
    public boolean solve(Matrix gram, Matrix mttkrp, Matrix factor, Parameters parameters) {
        NormalEquations.of(gram, mttkrp)
                .damped(parameters.real("strength"), null)
                .solve(factor, Parallel.sequential());
        return true;
    }

    @Override
    public double penalty(Matrix factor, Parameters parameters) {
        return parameters.real("strength") * factor.dot(factor) / 2;
    }

    @Override
    public Set<Trait> traits(Parameters parameters) {
        return Set.of(Trait.PENALTY, Trait.COLUMNWISE, Trait.ROWWISE);
    }
}
