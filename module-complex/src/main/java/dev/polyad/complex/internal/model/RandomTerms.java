package dev.polyad.complex.internal.model;

import dev.polyad.complex.internal.algebra.ComplexMatrices;
import dev.polyad.complex.internal.algebra.ComplexTensors;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrix;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/** Random complex terms, for starts. */
public final class RandomTerms {
    /** Keeps a start from repeating the factors of a test problem drawn from the same seed. */
    private static final long SALT = 0x2545F4914F6CDD1DL;

    private RandomTerms() {}

    /** The random numbers of one start. */
    public static Random generator(long seed) {
        return new Random(new SplittableRandom(seed).nextLong() ^ SALT);
    }

    /** Terms with these cores, each with an equal share of the data's sum of squares. */
    public static TermSum draw(FitContext context, List<int[]> ranks, Random random) {
        double share = Doubts.normOfData(context.operator()) / Math.sqrt(ranks.size());
        int[] sizes = ComplexTensors.sizes(context.data().shape());
        return new TermSum(ranks.stream()
                .map(own -> Term.normal(sizes, own, random).unit().times(share, 0))
                .toList());
    }

    /** The same tensor from a larger core, whose further columns are random. */
    public static Term widened(Term term, int[] ranks, Random random) {
        Term wide = term;
        for (int mode = 0; mode < ranks.length; mode++) {
            Matrix factor = term.factors().get(mode);
            int old = ComplexMatrices.columns(factor);
            wide = new Term(
                            ComplexTensors.times(
                                    wide.core(),
                                    mode,
                                    ComplexMatrices.identity(ranks[mode]).rowRange(0, old),
                                    Parallel.sequential()),
                            wide.factors())
                    .withFactor(
                            mode,
                            ComplexMatrices.joined(
                                    List.of(factor, ComplexMatrices.normal(random, factor.rows(), ranks[mode] - old))));
        }
        return wide;
    }
}
