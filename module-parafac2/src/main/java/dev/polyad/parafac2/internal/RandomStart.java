package dev.polyad.parafac2.internal;

import dev.polyad.model.Model;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Initializer;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Matrix;
import java.util.Random;
import java.util.SplittableRandom;

/** Random positive scores and loadings of the data's size, with the orthogonal profiles that fit them best. */
public final class RandomStart implements Initializer {
    @Override
    public String id() {
        return DEFAULT_ID;
    }

    @Override
    public String family() {
        return Parafac2Family.ID;
    }

    @Override
    public String description() {
        return "Uniform random scores and loadings, with the orthogonal profiles that fit them best.";
    }

    @Override
    public Model create(FitContext context, Parameters parameters) {
        Samples samples = Samples.of(context);
        Random random = generator(context.seed());
        int rank = context.request().rank().single();
        Matrix scores = Columns.unit(Columns.drawn(samples.count(), rank, random::nextDouble));
        scores.scale(1 / Math.sqrt(rank));
        Matrix loadings = Columns.unit(Columns.drawn(samples.layout().columns(), rank, random::nextDouble));
        Factors factors = new Factors(scores, Matrix.identity(rank), loadings);
        return samples.toModel(
                new ProcrustesDescent(samples.slices(), factors, Bounds.NONE, 1, Parallel.sequential()).terms());
    }

    /** Neighbouring seeds would give {@link Random} nearly the same first numbers. */
    static Random generator(long seed) {
        return new Random(new SplittableRandom(seed).nextLong());
    }
}
