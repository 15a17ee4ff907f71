package dev.polyad.cp.internal.solver;

import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.RowUpdate;
import dev.polyad.spi.Solver;
import dev.polyad.tensor.Matrix;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;

/** ALS with λI added to each Gram matrix: Comon's ALS3, and Li's (2013) equation 4.5. */
public final class RidgeAls implements Solver {
    private static final double DEFAULT_SHARE = 1e-3;

    @Override
    public String id() {
        return "ridge-als";
    }

    @Override
    public String description() {
        return "ALS with a ridge on every factor: no component diverges, at the price of some bias.";
    }

    @Override
    public String family() {
        return "cp";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Parameter.of(
                        "lambda",
                        Parameter.Type.REAL,
                        "The ridge, in the data's units; by default a thousandth of a Gram matrix's diagonal.")
                .atLeast(0));
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.CONSTRAINTS, Capability.WEIGHTS, Capability.STEP_SIZE);
    }

    @Override
    public Iteration start(FitContext context) {
        Parameters parameters = context.parameters();
        return new AlternatingIteration(new CpProblem(context)) {
            private final double lambda = parameters.isGiven("lambda")
                    ? parameters.real("lambda") * problem.dampingUnit()
                    : DEFAULT_SHARE * problem.typicalCurvature();

            @Override
            public OptionalDouble objective() {
                Matrix[] factors = sweeps.factors();
                double cost = super.objective().orElseGet(() -> problem.objective.cost(factors));
                return OptionalDouble.of(cost + lambda * CpProblem.dot(factors, factors) / problem.squaredNorm());
            }

            @Override
            RowUpdate damping(int mode) {
                return RowUpdate.ridge(lambda);
            }
        };
    }
}
