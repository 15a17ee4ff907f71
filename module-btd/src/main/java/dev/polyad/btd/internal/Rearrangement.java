package dev.polyad.btd.internal;

import dev.polyad.model.BlockTermModel;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Assignment;
import dev.polyad.spi.FitContext;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensors;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A way out of the false minima that are typical of block terms: a term has settled on a block of another size, or two
 * terms share one block while another block has none.
 */
final class Rearrangement {
    /** The size of the new part of a term that grows, beside the part that it keeps. */
    private static final double NEW_PART_SIZE = 0.1;

    private Rearrangement() {}

    /** Two terms of different ranks trade blocks, or else two terms start afresh. */
    static BlockTermModel of(BlockTermModel model, FitContext context, Random random) {
        List<TuckerModel> terms = new ArrayList<>(model.terms());
        List<TermRank> ranks = TermRank.of(model);
        int first = random.nextInt(terms.size());
        int[] unlike = IntStream.range(0, terms.size())
                .filter(t -> !ranks.get(t).equals(ranks.get(first)))
                .toArray();
        if (unlike.length > 0 && random.nextInt(4) > 0) {
            int second = unlike[random.nextInt(unlike.length)];
            terms.set(first, resized(model.term(second), ranks.get(first), NEW_PART_SIZE, random));
            terms.set(second, resized(model.term(first), ranks.get(second), NEW_PART_SIZE, random));
        } else {
            double typical = terms.stream().mapToDouble(Terms::norm).min().orElseThrow();
            int second = (first + 1 + random.nextInt(terms.size() - 1)) % terms.size();
            for (int t : terms.size() > 2 ? new int[] {first, second} : new int[] {first}) {
                TuckerModel fresh = RandomStart.term(random, model.shape(), ranks.get(t));
                terms.set(t, fresh.scaled(typical / Terms.norm(fresh)));
            }
        }
        return BlockTermModel.of(terms.stream()
                .map(term -> RandomStart.withAllowedSigns(term, context))
                .toList());
    }

    /** Cuts terms that are larger than asked for down to the ranks, paired so that the least is lost. */
    static BlockTermModel shrunk(BlockTermModel oversized, List<TermRank> ranks, FitContext context, Random random) {
        int count = ranks.size();
        TuckerModel[] cuts = new TuckerModel[count * count];
        Matrix kept = Matrix.zeros(count, count);
        for (int i = 0; i < cuts.length; i++) {
            cuts[i] = resized(oversized.term(i % count), ranks.get(i / count), 0, random);
            kept.data()[i] = Terms.inner(cuts[i], cuts[i]);
        }
        int[] partner = Assignment.maximize(kept);
        return BlockTermModel.of(IntStream.range(0, count)
                .mapToObj(t -> RandomStart.withAllowedSigns(cuts[t * count + partner[t]], context))
                .toList());
    }

    /** Keeps the leading directions of a term, and adds small random ones where it grows. */
    private static TuckerModel resized(TuckerModel term, TermRank rank, double newShare, Random random) {
        TuckerModel old = Terms.orthogonal(term);
        Matrix[] factors = new Matrix[TermRank.ORDER];
        DenseTensor kept = old.core();
        for (int mode = 0; mode < factors.length; mode++) {
            int rows = term.shape().size(mode);
            factors[mode] = RandomStart.normal(random, rows, rank.in(mode));
            factors[mode].scale(1 / Math.sqrt(rows));
            Matrix embedding = Matrix.zeros(rank.in(mode), old.factor(mode).columns());
            for (int l = 0; l < Math.min(embedding.rows(), embedding.columns()); l++) {
                factors[mode].setColumn(l, old.factor(mode).column(l));
                embedding.set(l, l, 1);
            }
            kept = Tensors.modeProduct(kept, mode, embedding);
        }
        double spread =
                newShare * Tensors.norm(kept) / Math.sqrt((double) rank.core().cells());
        return TuckerModel.of(kept.map(value -> value + spread * random.nextGaussian()), factors);
    }
}
