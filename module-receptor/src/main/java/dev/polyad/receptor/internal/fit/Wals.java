package dev.polyad.receptor.internal.fit;

import dev.polyad.InvalidInputException;
import dev.polyad.model.Model;
import dev.polyad.model.ReceptorModel;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.receptor.internal.input.Layout;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.Solver;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;

/** Li's (2013) weighted alternating least squares, with her two-part stop rule. */
public final class Wals implements Solver {
    @Override
    public String id() {
        return "wals";
    }

    @Override
    public String description() {
        return "Weighted alternating least squares with exact nonnegative solves. It stops when both Q and"
                + " det(B'B) of the normalised contributions have settled.";
    }

    @Override
    public String family() {
        return "receptor";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.flag("extrapolate", "Carry momentum from step to step, which takes fewer steps."),
                Parameter.flag("volume", "Whether det(B'B) must settle too.").byDefault("true"));
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.WEIGHTS, Capability.NONNEGATIVE, Capability.ALWAYS_NONNEGATIVE);
    }

    @Override
    public int defaultMaxIterations() {
        return 20_000;
    }

    @Override
    public Iteration start(FitContext context) {
        Parameters parameters = context.parameters();
        return iterate(
                context, (ReceptorModel) context.start(), parameters.flag("extrapolate"), parameters.flag("volume"));
    }

    static Iteration iterate(FitContext context, ReceptorModel start, boolean extrapolate, boolean watchVolume) {
        Layout layout = Layout.of(context.data());
        Problem problem = Problem.of(context);
        if (start.contributions().rows() != layout.sampleCount()
                || start.profiles().shape().size(0) != layout.speciesCount()) {
            throw new InvalidInputException("the start has its samples and species in other modes than the data");
        }
        Alternation alternation = new Alternation(problem, Factors.of(start), extrapolate);
        return new Iteration() {
            private double error;
            private double volume = Double.NaN;
            private boolean settled = !watchVolume;

            @Override
            public double step() {
                error = alternation.step();
                if (watchVolume) {
                    double before = volume;
                    volume = squaredVolume(alternation.factors().contributions());
                    settled = Math.abs(volume - before) <= context.request().tolerance();
                }
                return error;
            }

            @Override
            public OptionalDouble objective() {
                return problem.robust() || problem.controls().smoothness() > 0
                        ? OptionalDouble.of(error * error)
                        : OptionalDouble.empty();
            }

            @Override
            public boolean mayConverge() {
                return settled;
            }

            @Override
            public Model model() {
                return alternation.factors().toModel(layout);
            }
        };
    }

    /** det(BᵀB) for B with unit columns. */
    static double squaredVolume(Matrix contributions) {
        Matrix unit = contributions.copy();
        unit.scaleColumns(Arrays.stream(unit.columnNorms())
                .map(length -> length > 0 ? 1 / length : 0)
                .toArray());
        return Arrays.stream(Factorizations.eigen(Products.gram(unit)).values()).reduce(1, (a, b) -> a * b);
    }
}
