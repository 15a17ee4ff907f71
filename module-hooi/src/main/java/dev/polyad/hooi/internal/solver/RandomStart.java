package dev.polyad.hooi.internal.solver;

import dev.polyad.hooi.internal.model.Nonnegativity;
import dev.polyad.hooi.internal.model.Ranks;
import dev.polyad.hooi.internal.model.TuckerModels;
import dev.polyad.hooi.internal.svd.LeadingVectors;
import dev.polyad.model.Model;
import dev.polyad.model.TuckerModel;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Initializer;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.List;
import java.util.stream.IntStream;

/** Random orthonormal factors, or a random nonnegative model where one is to be fitted. */
public final class RandomStart implements Initializer {
    @Override
    public String id() {
        return DEFAULT_ID;
    }

    @Override
    public String description() {
        return "Random factors, orthonormal or nonnegative. Unless it is asked for, only later starts use it.";
    }

    @Override
    public String family() {
        return "tucker";
    }

    @Override
    public Model create(FitContext context, Parameters parameters) {
        return Nonnegativity.isAsked(context)
                ? NonnegativeStarts.random(context)
                : withZeroCore(factors(context.data().shape(), ranks(context), context.seed()));
    }

    /** The ranks that a start needs. */
    static int[] ranks(FitContext context) {
        return Ranks.of(context.request().rank(), context.data().shape());
    }

    static List<Matrix> factors(Shape shape, int[] ranks, long seed) {
        return Hooi.orthonormal(IntStream.range(0, ranks.length)
                .mapToObj(mode -> LeadingVectors.random(shape.size(mode), ranks[mode], seed * ranks.length + mode))
                .toList());
    }

    /** HOOI computes the core from the factors, so a start needs none. */
    static TuckerModel withZeroCore(List<Matrix> factors) {
        return TuckerModel.of(DenseTensor.zeros(Shape.of(TuckerModels.ranks(factors))), factors.toArray(Matrix[]::new));
    }
}
