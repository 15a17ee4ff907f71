package dev.polyad.sopd.internal;

import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Initializer;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;

/** Random shared factors, scaled to the data. */
public final class RandomStart implements Initializer {
    @Override
    public String id() {
        return DEFAULT_ID;
    }

    @Override
    public String description() {
        return "One normal factor for each group of modes; absolute values where it is nonnegative.";
    }

    @Override
    public String family() {
        return "sopd";
    }

    @Override
    public Model create(FitContext context, Parameters parameters) {
        TiedProblem problem = new TiedProblem(context);
        int rank = context.request().rank().single();
        Random random = generator(context.seed());
        Matrix[] factors = factors(random, context.data().shape(), rank, problem.symmetry, problem::isNonnegative);
        double[] weights = new double[rank];
        Arrays.fill(weights, problem.typicalWeight(rank));
        return CpModel.of(weights, CpModel.of(factors).normalized().factors().toArray(Matrix[]::new));
    }

    /** A stream apart from the one that makes a test problem from the same seed. */
    static Random generator(long seed) {
        return new Random(new SplittableRandom(seed).split().nextLong());
    }

    /** Normal factors, one per mode and equal within each group. */
    static Matrix[] factors(Random random, Shape shape, int rank, Symmetry symmetry, IntPredicate nonnegative) {
        List<Matrix> perGroup = new ArrayList<>();
        for (int[] group : symmetry.groups()) {
            Matrix factor = Matrix.zeros(shape.size(group[0]), rank);
            boolean absolute = nonnegative.test(group[0]);
            Arrays.setAll(factor.data(), i -> absolute ? Math.abs(random.nextGaussian()) : random.nextGaussian());
            perGroup.add(factor);
        }
        return symmetry.expand(perGroup.toArray(Matrix[]::new));
    }
}
