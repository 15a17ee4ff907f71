package dev.polyad.core.internal.constraint;

import dev.polyad.spi.Constraint;
import dev.polyad.spi.Constraint.Trait;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** The lasso penalty. */
public final class L1Penalty implements Constraint {
    @Override
    public String id() {
        return "l1";
    }

    @Override
    public String description() {
        return "Penalises the sum of absolute values, which makes small entries exactly zero.";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Parameter.real("strength", 0.001, "The weight of the penalty, for data of norm 1.")
                .atLeast(0));
    }

    @Override
    public void prox(Matrix factor, double step, Parameters parameters) {
        double threshold = step * parameters.real("strength");
        double[] values = factor.data();
        Arrays.setAll(
                values, i -> Math.abs(values[i]) <= threshold ? 0 : values[i] - Math.copySign(threshold, values[i]));
    }

    @Override
    public double penalty(Matrix factor, Parameters parameters) {
        return parameters.real("strength")
                * Arrays.stream(factor.data()).map(Math::abs).sum();
    }

    @Override
    public Set<Trait> traits(Parameters parameters) {
        return Set.of(Trait.PENALTY, Trait.COLUMNWISE, Trait.ROWWISE);
    }
}
