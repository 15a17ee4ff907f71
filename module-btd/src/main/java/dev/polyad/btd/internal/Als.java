package dev.polyad.btd.internal;

import dev.polyad.model.BlockTermModel;
import dev.polyad.model.Model;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.tensor.Matrix;

/** BTD-ALS (De Lathauwer and Nion 2008; Li 2013, chapter 6). */
public final class Als extends BlockSolver {
    @Override
    public String id() {
        return "als";
    }

    @Override
    public String description() {
        return "BTD-ALS: least squares for each mode's factors in turn, then for the cores.";
    }

    @Override
    public Iteration start(FitContext context) {
        BlockTermModel start = (BlockTermModel) context.start();
        BlockProblem problem = new BlockProblem(context, start);
        return new Iteration() {
            private Matrix[] unknowns = problem.unknowns(start);

            @Override
            public double step() {
                unknowns = problem.balanced(unknowns);
                return Sweeps.sweep(problem, unknowns, Sweeps.Pull.NONE);
            }

            @Override
            public Model model() {
                return problem.layout.model(unknowns);
            }
        };
    }
}
