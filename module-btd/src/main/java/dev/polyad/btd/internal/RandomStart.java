package dev.polyad.btd.internal;

import dev.polyad.model.BlockTermModel;
import dev.polyad.model.Model;
import dev.polyad.model.TuckerModel;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Initializer;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/** Random terms, scaled to the data. */
public final class RandomStart implements Initializer {
    @Override
    public String id() {
        return DEFAULT_ID;
    }

    @Override
    public String description() {
        return "Normal factors and cores; absolute values in a nonnegative mode.";
    }

    @Override
    public String family() {
        return "btd";
    }

    @Override
    public Model create(FitContext context, Parameters parameters) {
        return draw(
                context, TermRank.parse(context.request().rank(), context.data().shape()), generator(context.seed()));
    }

    static BlockTermModel draw(FitContext context, List<TermRank> ranks, Random random) {
        double share = BlockProblem.dataNorm(context) / Math.sqrt(ranks.size());
        return BlockTermModel.of(ranks.stream()
                .map(rank -> term(random, context.data().shape(), rank))
                .map(term -> withAllowedSigns(term, context))
                .map(term -> term.scaled(share / Terms.norm(term)))
                .toList());
    }

    /** A stream apart from the one that makes a test problem from the same seed. */
    static Random generator(long seed) {
        return new Random(new SplittableRandom(seed).split().nextLong());
    }

    /** A term with normal entries; the core of a matrix term is the identity. */
    static TuckerModel term(Random random, Shape shape, TermRank rank) {
        Matrix[] factors = new Matrix[TermRank.ORDER];
        Arrays.setAll(factors, mode -> normal(random, shape.size(mode), rank.in(mode)));
        return rank.isMatrix()
                ? Terms.plain(factors)
                : TuckerModel.of(DenseTensor.zeros(rank.core()).map(zero -> random.nextGaussian()), factors);
    }

    static Matrix normal(Random random, int rows, int columns) {
        Matrix matrix = Matrix.zeros(rows, columns);
        Arrays.setAll(matrix.data(), i -> random.nextGaussian());
        return matrix;
    }

    /** Drops the signs in nonnegative modes, where clipping would empty half the entries. */
    static TuckerModel withAllowedSigns(TuckerModel term, FitContext context) {
        if (context.request().constraints().isEmpty()) {
            return term;
        }
        Matrix[] factors = Terms.absorbCore(term);
        for (int mode = 0; mode < factors.length; mode++) {
            if (!context.constraints(mode).isEmpty()) {
                factors[mode] = Matrix.of(factors[mode].asTensor().map(Math::abs));
            }
        }
        return Terms.plain(factors);
    }
}
