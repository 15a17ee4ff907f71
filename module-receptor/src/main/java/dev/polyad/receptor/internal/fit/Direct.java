package dev.polyad.receptor.internal.fit;

import dev.polyad.InvalidInputException;
import dev.polyad.StopReason;
import dev.polyad.model.Model;
import dev.polyad.numerics.Factorizations;
import dev.polyad.receptor.internal.input.Layout;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Solver;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Li's (2013) direct solution: the leading singular triplets of the sample × channel matrix. */
public final class Direct implements Solver {
    @Override
    public String id() {
        return "svd";
    }

    @Override
    public String description() {
        return "The best unweighted fit, from one singular value decomposition. Its entries may be negative.";
    }

    @Override
    public String family() {
        return "receptor";
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.DIRECT);
    }

    @Override
    public Iteration start(FitContext context) {
        Problem problem = Problem.of(context);
        if (problem.controls().heldEntries() > 0
                || problem.controls().smoothness() > 0
                || problem.controls().floor() < 0
                || context.familyParameters().integer("bootstrap") > 0) {
            throw new InvalidInputException(
                    "the receptor solver 'svd' takes no controls on rotation and has no bootstrap; auto and wals do");
        }
        Factorizations.Spectrum svd = Factorizations.svd(problem.values());
        svd.right().scaleColumns(svd.values());
        Factors factors = new Factors(svd.right(), svd.left())
                .select(IntStream.range(0, context.request().rank().single()).toArray());
        return new Iteration() {
            @Override
            public double step() {
                return Math.sqrt(Problem.qTrue(problem.scaledResiduals(factors)) / problem.squaredNorm());
            }

            @Override
            public Model model() {
                return factors.toModel(Layout.of(context.data()));
            }

            @Override
            public Optional<StopReason> finished() {
                return Optional.of(StopReason.SOLVER_FINISHED);
            }
        };
    }
}
