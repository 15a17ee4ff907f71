package dev.polyad.cp.internal.solver;

import dev.polyad.InvalidInputException;
import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.numerics.NormalEquations;
import dev.polyad.spi.Configured;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Solver;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.IncompleteTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.tensor.Tensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;

/** Lee and Seung's (2001) multiplicative updates, for any order. */
public final class Multiplicative implements Solver {
    @Override
    public String id() {
        return "mu";
    }

    @Override
    public String description() {
        return "Nonnegative CP by multiplicative updates, for squared error or the Kullback-Leibler divergence.";
    }

    @Override
    public String family() {
        return "cp";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Parameter.choice(
                "loss",
                List.of("squared", "kl"),
                "What is minimised. The error reported is the squared one either way."));
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.CONSTRAINTS, Capability.WEIGHTS, Capability.ALWAYS_NONNEGATIVE);
    }

    @Override
    public Iteration start(FitContext context) {
        Tensor tensor = context.data().tensor() instanceof IncompleteTensor incomplete
                ? incomplete.observed()
                : context.data().tensor();
        List<double[]> blocks = tensor instanceof SparseTensor sparse
                ? List.of(sparse.values())
                : tensor instanceof DenseTensor dense ? dense.blocks() : List.of();
        if (blocks.stream().flatMapToDouble(Arrays::stream).anyMatch(value -> value < 0)) {
            throw new InvalidInputException("the solver 'mu' needs data with no negative value");
        }
        CpProblem problem = new CpProblem(context, (CpModel) context.start(), mode -> withNonnegativity(context, mode));
        problem.refuseNonnegativeMethod(id());
        if (context.parameters().text("loss").equals("kl")) {
            return new KullbackLeiblerIteration(problem, problem.nonnegativeStart(id()));
        }
        if (problem.scalableModes().length == 0) {
            throw new InvalidInputException("the solver 'mu' needs a mode whose scale no constraint fixes");
        }
        Sweeps state = new Sweeps(problem, problem.nonnegativeStart(id()));
        return new Iteration() {
            @Override
            public double step() {
                Matrix[] factors = state.factors();
                NormalEquations equations = update(problem, state, 0);
                for (int mode = 1; mode < factors.length; mode++) {
                    equations = update(problem, state, mode);
                }
                return Math.sqrt(problem.objective.cost(factors, factors.length - 1, equations));
            }

            @Override
            public OptionalDouble objective() {
                return state.penalisedCost();
            }

            @Override
            public Model model() {
                return state.model();
            }
        };
    }

    private static List<Configured<Constraint>> withNonnegativity(FitContext context, int mode) {
        List<Configured<Constraint>> constraints = new ArrayList<>(context.constraints(mode));
        if (constraints.stream()
                .noneMatch(constraint ->
                        constraint.plugin().traits(constraint.parameters()).contains(Constraint.Trait.NONNEGATIVITY))) {
            constraints.add(Configured.of(
                    context.registry().require(Constraint.class, "", Constraint.NONNEGATIVE_ID), Map.of()));
        }
        return constraints;
    }

    /** A mode with further constraints gets their update, as in Li's (2013) sparse variants. */
    private static NormalEquations update(CpProblem problem, Sweeps state, int mode) {
        Matrix factor = state.factors()[mode];
        NormalEquations equations = problem.objective.normalEquations(mode, state.factors());
        if (!problem.updates[mode].isOnlyNonnegative()) {
            state.solve(mode, equations, factor);
            return equations;
        }
        double[] numerator = equations.rightHandSide().data();
        double[] gradient = equations.gradient(factor).data();
        Arrays.setAll(factor.data(), i -> times(factor.data()[i], numerator[i], gradient[i] + numerator[i]));
        return equations;
    }

    /** Entries on their way to zero are cut off before they become subnormal, which would slow every product. */
    static double times(double value, double numerator, double denominator) {
        double updated = denominator > 0 ? value * Math.max(0, numerator) / denominator : 0;
        return updated < 1e-100 ? 0 : updated;
    }
}
