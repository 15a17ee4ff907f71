package dev.polyad.cp.internal.solver;

import dev.polyad.InvalidInputException;
import dev.polyad.numerics.FactorUpdate;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.Solver;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** Nonnegative CP with each entry written as a square (Royer, Comon and Thirion-Moreau 2011). An entry that is zero stays zero. */
public final class SquaredFactors implements Solver {
    /** Up to this many variables, a quasi-Newton method remembers as many steps as there are variables. */
    private static final int FULL_MEMORY_LIMIT = 1000;

    private static final int LIMITED_MEMORY = 20;

    @Override
    public String id() {
        return "squared";
    }

    @Override
    public String description() {
        return "Nonnegative CP by descent on the square roots of the entries; the default step size is backtracking-els.";
    }

    @Override
    public String family() {
        return "cp";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.choice(
                        "method",
                        List.of("cg-pr", "cg-fr", "gradient", "bfgs", "dfp"),
                        "The direction: conjugate gradient by Polak-Ribiere or Fletcher-Reeves, the gradient, or quasi-Newton."),
                Parameter.of(
                                "restart",
                                Parameter.Type.INTEGER,
                                "Conjugate gradient restarts at this interval; by default the number of variables.")
                        .atLeast(1),
                Parameter.of(
                                "memory",
                                Parameter.Type.INTEGER,
                                "The steps that bfgs and dfp remember; by default as many as there are variables, or 20 above 1000.")
                        .within(1, 10_000));
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(
                Capability.NONNEGATIVE,
                Capability.WEIGHTS,
                Capability.STEP_SIZE,
                Capability.NON_MONOTONE,
                Capability.ALWAYS_NONNEGATIVE);
    }

    @Override
    public Iteration start(FitContext context) {
        CpProblem problem = new CpProblem(context);
        problem.refuseNonnegativeMethod(id());
        if (Arrays.stream(problem.updates).map(FactorUpdate::isFree).distinct().count() > 1) {
            throw new InvalidInputException("the solver 'squared' makes every mode nonnegative, not only some");
        }
        Matrix[] roots = problem.nonnegativeStart(id());
        for (Matrix root : roots) {
            Arrays.setAll(root.data(), i -> Math.sqrt(root.data()[i]));
        }
        int variables =
                Arrays.stream(roots).mapToInt(root -> root.data().length).sum();
        return new DescentIteration(
                problem,
                roots,
                true,
                problem.stepSize("backtracking-els"),
                directions(context.parameters(), variables));
    }

    private static Directions directions(Parameters parameters, int variables) {
        String method = parameters.text("method");
        boolean conjugate = method.startsWith("cg");
        boolean quasiNewton = method.equals("bfgs") || method.equals("dfp");
        if ((parameters.isGiven("restart") && !conjugate) || (parameters.isGiven("memory") && !quasiNewton)) {
            throw new InvalidInputException(
                    "'restart' goes with the methods cg-pr and cg-fr, and 'memory' with bfgs and dfp");
        }
        if (conjugate) {
            return Directions.conjugate(
                    method.equals("cg-pr"), parameters.isGiven("restart") ? parameters.integer("restart") : variables);
        }
        int memory = variables <= FULL_MEMORY_LIMIT ? variables : LIMITED_MEMORY;
        return quasiNewton
                ? new QuasiNewton(
                        method.equals("bfgs"), parameters.isGiven("memory") ? parameters.integer("memory") : memory)
                : Directions.steepest();
    }
}
