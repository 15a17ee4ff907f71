package dev.polyad.cp.internal.search;

import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.numerics.FactorUpdate;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Initializer;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Random factors, scaled to the data. */
public final class RandomStart implements Initializer {
    /** Keeps a start from repeating the factors of a test problem drawn from the same seed. */
    private static final long SALT = 0x5DEECE66D1CE4E5BL;

    @Override
    public String id() {
        return DEFAULT_ID;
    }

    @Override
    public String description() {
        return "Normal entries, or their absolute values in a mode whose sign a constraint fixes.";
    }

    @Override
    public String family() {
        return "cp";
    }

    @Override
    public Model create(FitContext context, Parameters parameters) {
        return draw(context, context.request().rank().single(), generator(context));
    }

    static CpModel draw(FitContext context, int rank, Random random) {
        return scaledToData(
                context,
                IntStream.range(0, context.data().shape().order())
                        .mapToObj(mode -> normal(random, context.data().shape().size(mode), rank))
                        .toArray(Matrix[]::new));
    }

    /** {@link Random}'s sequence is the same on every Java version, but its first draws are alike for nearby seeds. */
    static Random generator(FitContext context) {
        return new Random(new SplittableRandom(context.seed()).nextLong() ^ SALT);
    }

    static Matrix normal(Random random, int rows, int columns) {
        Matrix matrix = Matrix.zeros(rows, columns);
        Arrays.setAll(matrix.data(), i -> random.nextGaussian());
        return matrix;
    }

    /** Drops the signs that constraints would clip, and gives each term an equal share of the data's norm. */
    static CpModel scaledToData(FitContext context, Matrix[] factors) {
        int rank = factors[0].columns();
        for (int mode = 0; mode < factors.length; mode++) {
            double[] values = factors[mode].data();
            FactorUpdate constraints = FactorUpdate.of(context.constraints(mode), mode, factors[mode].rows(), rank);
            if (constraints.has(Constraint.Trait.FIXES_SIGN)) {
                Arrays.setAll(values, i -> Math.abs(values[i]));
            }
            factors[mode].scaleColumns(Arrays.stream(factors[mode].columnNorms())
                    .map(norm -> norm > 0 ? 1 / norm : 0)
                    .toArray());
            if (constraints.has(Constraint.Trait.FIXES_SCALE)) {
                factors[mode].scale(1 / Math.sqrt(factors[mode].rows()));
                constraints.project(factors[mode]);
            }
        }
        double[] weights = new double[rank];
        Arrays.fill(weights, Math.sqrt(context.operator().squaredNorm() / meanWeight(context) / rank));
        return CpModel.of(weights, factors);
    }

    private static double meanWeight(FitContext context) {
        return context.operator()
                .weights()
                .map(weights ->
                        Math.sqrt(weights.squaredNorm() / weights.shape().cells()))
                .orElse(1.0);
    }
}
