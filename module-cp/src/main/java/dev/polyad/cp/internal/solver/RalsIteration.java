package dev.polyad.cp.internal.solver;

import dev.polyad.InvalidInputException;
import dev.polyad.StopReason;
import dev.polyad.numerics.NormalEquations;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.RowUpdate;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One start of {@link Rals}. The columns are never rescaled, since that would change what the weights mean. */
final class RalsIteration extends AlternatingIteration {
    private static final double DEFAULT_SHARE = 0.1;
    private static final int LCURVE_SWEEPS = 10;
    private static final double FASTEST_DECAY = 0.5;
    private static final double SLOWEST_DECAY = 0.95;

    private final double[] lambdas;
    private final double[] decays;
    private final double stopAt;
    private final boolean lcurve;
    private final double[] firstLambdas;
    private int sweepsDone;
    private double error = Double.POSITIVE_INFINITY;
    private boolean heavilyDamped;

    RalsIteration(FitContext context) {
        super(new CpProblem(context));
        Parameters parameters = context.parameters();
        lcurve = parameters.text("rule").equals("lcurve");
        if (lcurve && (parameters.isGiven("lambda") || parameters.isGiven("decay"))) {
            throw new InvalidInputException("rule=lcurve chooses lambda and decay; they cannot be set as well");
        }
        if (lcurve && context.operator().weights().isPresent()) {
            throw new InvalidInputException("rule=lcurve needs complete data without weights");
        }
        if (parameters.isGiven("tau") && !parameters.isGiven("noise")) {
            throw new InvalidInputException("tau is a margin on the noise level; set noise too");
        }
        lambdas = parameters.isGiven("lambda") ? perMode(parameters, "lambda") : new double[problem.order];
        Arrays.setAll(
                lambdas,
                m -> parameters.isGiven("lambda")
                        ? lambdas[m] * problem.dampingUnit()
                        : DEFAULT_SHARE * problem.typicalCurvature());
        decays = perMode(parameters, "decay");
        for (int done = 0; done < context.resumedIterations(); done++) {
            Arrays.setAll(lambdas, mode -> lambdas[mode] * decays[mode]);
        }
        firstLambdas = new double[problem.order];
        stopAt = parameters.isGiven("noise") ? parameters.real("tau") * parameters.real("noise") : -1;
    }

    private double[] perMode(Parameters parameters, String name) {
        double[] values = parameters.reals(name);
        if (values.length != 1 && values.length != problem.order) {
            throw new InvalidInputException("'" + name + "' takes one value, or one for each of the " + problem.order
                    + " modes, not " + values.length);
        }
        return IntStream.range(0, problem.order)
                .mapToDouble(mode -> values[mode % values.length])
                .toArray();
    }

    @Override
    RowUpdate damping(int mode) {
        if (lcurve && sweepsDone < LCURVE_SWEEPS) {
            Matrix factor = sweeps.factors()[mode];
            NormalEquations equations = problem.objective.normalEquations(mode, sweeps.factors());
            double residual = problem.objective.cost(sweeps.factors(), mode, equations) * problem.squaredNorm();
            lambdas[mode] = LCurve.corner(equations.gram(0), equations.gradient(factor), residual);
            firstLambdas[mode] = sweepsDone == 0 ? lambdas[mode] : firstLambdas[mode];
        }
        heavilyDamped |= decays[mode] < 1 && lambdas[mode] > problem.typicalCurvature();
        return RowUpdate.proximal(lambdas[mode]);
    }

    @Override
    public double step() {
        heavilyDamped = false;
        error = super.step();
        if (++sweepsDone == LCURVE_SWEEPS && lcurve) {
            Arrays.setAll(decays, this::observedDecay);
            problem.context
                    .findings()
                    .note("The L-curves gave these decays, by mode: "
                            + Arrays.stream(decays)
                                    .mapToObj(decay -> String.format(Locale.ROOT, "%.2f", decay))
                                    .collect(Collectors.joining(", "))
                            + ".");
        }
        Arrays.setAll(lambdas, mode -> lambdas[mode] * decays[mode]);
        return error;
    }

    private double observedDecay(int mode) {
        double ratio = firstLambdas[mode] > 0
                ? StrictMath.pow(lambdas[mode] / firstLambdas[mode], 1.0 / (LCURVE_SWEEPS - 1))
                : 0;
        return Math.max(FASTEST_DECAY, Math.min(SLOWEST_DECAY, ratio));
    }

    @Override
    public Optional<StopReason> finished() {
        return error <= stopAt ? Optional.of(StopReason.DISCREPANCY) : Optional.empty();
    }

    @Override
    public boolean mayConverge() {
        return !heavilyDamped;
    }
}
