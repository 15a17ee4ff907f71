package dev.polyad.sopd.internal;

import dev.polyad.model.CpModel;
import dev.polyad.numerics.CpModels;
import dev.polyad.numerics.CpObjective;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Search;
import java.util.List;
import java.util.Optional;

/** Has the engine search among starts of {@code lm}, each of which makes its own repairs. */
public final class Auto extends LmSolver {
    @Override
    public String id() {
        return "auto";
    }

    @Override
    public String description() {
        return "Compresses where that pays, takes the best of several starts of lm, and polishes it. For any grouping and sign.";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Parameter.flag("compress", "Whether the starts may run on compressed data.")
                .byDefault("true"));
    }

    @Override
    public Iteration start(FitContext context) {
        TiedProblem problem = new TiedProblem(context);
        return new LmIteration(problem, problem.start(), LmIteration.WARMUP_SWEEPS, true);
    }

    @Override
    public Optional<Search<?>> search(FitContext context) {
        return Optional.of(new TiedSearch());
    }

    private static final class TiedSearch implements Search<CpModel> {
        @Override
        public Class<CpModel> modelType() {
            return CpModel.class;
        }

        @Override
        public Iteration iterate(FitContext context, CpModel start) {
            TiedProblem problem = new TiedProblem(context);
            return new LmIteration(problem, problem.tied(start), LmIteration.WARMUP_SWEEPS, true);
        }

        @Override
        public Iteration polish(FitContext context, CpModel start) {
            return LmIteration.polishing(new TiedProblem(context), start);
        }

        @Override
        public boolean trustsFirstStart() {
            return true;
        }

        @Override
        public int iterationsPerStart() {
            return 400;
        }

        @Override
        public double dominance(FitContext context, CpModel model, double error) {
            return new TiedProblem(context).objective.weakestPart(model.factorsWithWeightsIn(0)) / (error * error);
        }

        /** An iteration makes a few sweeps' passes over the data, and some products with the Gram matrices. */
        @Override
        public double iterationWork(FitContext context) {
            CpObjective objective = new TiedProblem(context).objective;
            int rank = context.request().rank().single();
            return 2 * objective.sweepWork(rank) + 5 * objective.productWork(rank);
        }

        /** The modes of a group all take the basis of the first, so that the core is symmetric too. */
        @Override
        public Optional<Subspaces<CpModel>> subspaces(FitContext context) {
            return context.parameters().flag("compress")
                            && context.request().constraints().isEmpty()
                    ? Optional.of(CpModels.subspaces(context.request().rank().single(), Symmetry.of(context)::leader))
                    : Optional.empty();
        }
    }
}
