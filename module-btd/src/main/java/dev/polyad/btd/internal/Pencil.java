package dev.polyad.btd.internal;

import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * The algebraic solution for terms of rank (L, L, 1) (De Lathauwer 2008). The pencil of two random mixtures of slices
 * has one eigenvalue per term, repeated L times, whose eigenvectors annihilate every other term.
 */
final class Pencil {
    private Pencil() {}

    static boolean applies(List<TermRank> ranks, Shape shape) {
        TermRank widest = widest(ranks);
        return ranks.stream().allMatch(rank -> rank.in(widest.vectorMode()) == 1)
                && TermRank.total(ranks, widest.rowMode())
                        <= Math.min(shape.size(widest.rowMode()), shape.size(widest.columnMode()));
    }

    /** A term of rank (1, 1, 1) has its vector in any mode, so the widest term says which. */
    private static TermRank widest(List<TermRank> ranks) {
        return Collections.max(
                ranks, Comparator.comparingLong(rank -> rank.core().cells()));
    }

    /** The terms of a tensor whose slices are square, of the size that the terms' ranks sum to. */
    static List<TuckerModel> terms(DenseTensor core, List<TermRank> ranks, Random random) {
        TermRank widest = widest(ranks);
        int[] modes = {widest.rowMode(), widest.columnMode(), widest.vectorMode()};
        DenseTensor slices = Tensors.permute(core, modes);
        Matrix first = mixture(slices, random);
        Matrix second = mixture(slices, random);
        double[] values =
                Eigenspaces.ofTerms(ranks, Map.of(modes[0], Products.multiply(first, Eigenspaces.inverse(second))));
        List<TuckerModel> terms = new ArrayList<>();
        for (int t = 0; t < values.length; t++) {
            int size = ranks.get(t).in(modes[0]);
            Eigenspaces.NullSpaces spaces = Eigenspaces.NullSpaces.of(first, values[t], second, size);
            Matrix rows = Products.multiply(second, spaces.right());
            Matrix own = Products.transposeMultiply(spaces.left(), rows);
            DenseTensor alone = Tensors.modeProduct(
                    Tensors.modeProduct(slices, 0, spaces.left().transpose()),
                    1,
                    spaces.right().transpose());
            Matrix[] factors = new Matrix[TermRank.ORDER];
            factors[modes[0]] = Products.multiply(rows, Eigenspaces.inverse(own));
            factors[modes[1]] = Products.transposeMultiply(second, spaces.left());
            factors[modes[2]] = Products.transposeMultiply(
                    Matrix.wrap(size * size, slices.shape().size(2), alone.toArray()),
                    Matrix.wrap(size * size, 1, own.data()));
            factors[modes[2]].scale(own.dot(own) > 0 ? 1 / own.dot(own) : 0);
            terms.add(Terms.plain(factors));
        }
        return terms;
    }

    private static Matrix mixture(DenseTensor slices, Random random) {
        return Matrix.of(Tensors.modeProduct(
                slices, 2, RandomStart.normal(random, 1, slices.shape().size(2)).data()));
    }
}
