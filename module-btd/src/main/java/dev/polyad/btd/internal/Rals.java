package dev.polyad.btd.internal;

import dev.polyad.InvalidInputException;
import dev.polyad.model.BlockTermModel;
import dev.polyad.model.Model;
import dev.polyad.numerics.NormalEquations;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Matrix;
import java.util.List;

/** BTD-RALS (Navasca, De Lathauwer and Kindermann 2008), with a sequence of weights per mode as in Li (2013). */
public final class Rals extends BlockSolver {
    /** The default first weight, as a share of the mean diagonal entry of the mode's Gram matrix. */
    private static final double DEFAULT_SHARE = 1;

    @Override
    public String id() {
        return "rals";
    }

    @Override
    public String description() {
        return "BTD-RALS: ALS pulled towards the previous factors by a fading weight, which shortens swamps.";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.of(
                                "lambda",
                                Parameter.Type.REALS,
                                "The first weight, or three, one per mode; by default it scales with the data.")
                        .atLeast(0),
                Parameter.of(
                                "decay",
                                Parameter.Type.REALS,
                                "The ratio of each sweep's weight to the one before, or three, one per mode.")
                        .byDefault("0.85")
                        .within(0, 1));
    }

    @Override
    public Iteration start(FitContext context) {
        return new Run(context);
    }

    private static double[] perMode(Parameters parameters, String name) {
        double[] values = parameters.reals(name);
        if (values.length == 1) {
            return new double[] {values[0], values[0], values[0]};
        }
        if (values.length != TermRank.ORDER) {
            throw new InvalidInputException(
                    "'" + name + "' takes one value, or one for each of the 3 modes, not " + values.length);
        }
        return values;
    }

    /** Nothing is rescaled between updates, since that would change what the weights mean. */
    private static final class Run implements Iteration {
        private final BlockProblem problem;
        private final Matrix[] unknowns;
        private final boolean absolute;
        private final double[] firstWeights;
        private final double[] decays;
        private int sweeps;
        private boolean heavilyDamped;

        Run(FitContext context) {
            BlockTermModel start = (BlockTermModel) context.start();
            absolute = context.parameters().isGiven("lambda");
            problem = absolute ? new BlockProblem(context, start, context.scale()) : new BlockProblem(context, start);
            unknowns = problem.unknowns(start);
            firstWeights = absolute
                    ? perMode(context.parameters(), "lambda")
                    : new double[] {DEFAULT_SHARE, DEFAULT_SHARE, DEFAULT_SHARE};
            decays = perMode(context.parameters(), "decay");
            sweeps = context.resumedIterations();
        }

        @Override
        public double step() {
            heavilyDamped = false;
            double error = Sweeps.sweep(problem, unknowns, this::weight);
            sweeps++;
            return error;
        }

        private double weight(int mode, NormalEquations equations) {
            double share = firstWeights[mode] * StrictMath.pow(decays[mode], sweeps);
            double scale = problem.context.scale();
            double weight = absolute ? share * scale * scale : share * equations.meanDiagonal();
            heavilyDamped |= decays[mode] < 1 && weight > equations.meanDiagonal();
            return weight;
        }

        @Override
        public boolean mayConverge() {
            return !heavilyDamped;
        }

        @Override
        public Model model() {
            return problem.layout.model(unknowns);
        }
    }
}
