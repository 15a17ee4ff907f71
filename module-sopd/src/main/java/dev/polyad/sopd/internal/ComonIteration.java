package dev.polyad.sopd.internal;

import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;

/**
 * ALS4 and ALS5 at any order. As printed, they let the columns' lengths swing without bound. No direction depends on
 * those lengths, so the columns are kept at length 1 and the model's weights are solved for.
 */
final class ComonIteration implements Iteration {
    private final TiedProblem problem;
    private final boolean soft;

    /** Within a group, the first mode holds the newest iterate and the others hold ever older ones. */
    private final Matrix[] iterates;

    private CpModel model;

    ComonIteration(FitContext context, boolean soft) {
        problem = new TiedProblem(context);
        this.soft = soft;
        model = problem.start();
        iterates = model.factors().toArray(Matrix[]::new);
    }

    @Override
    public double step() {
        for (int[] group : problem.symmetry.groups()) {
            Matrix newest =
                    TiedProblem.directions(problem.bestFactor(group[group.length - 1], iterates), iterates[group[0]]);
            for (int k = group.length - 1; k >= 0; k--) {
                iterates[group[k]] = soft && k > 0 ? iterates[group[k - 1]] : newest;
            }
        }
        Matrix[] factors = new Matrix[iterates.length];
        Arrays.setAll(factors, mode -> iterates[problem.symmetry.leader(mode)]);
        model = problem.withBestWeights(factors);
        return problem.error(model);
    }

    @Override
    public Model model() {
        return model;
    }
}
