package dev.polyad.btd.internal;

import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The algebraic solution for terms of any ranks whose stacked factors are square in two or three modes. Multiplying each term by a number of
 * its own can be done by a matrix in any one mode: P ×₀ X = Q ×₁ X = S ×₂ X. Such triples form the tensor's centroid,
 * and their eigenspaces are the terms' subspaces. Alternating projections carry a random matrix to one of them. With only two
 * such modes it cannot hold together a term of rank (L, L, 1) or (L, L, 2), which is left for the solver to correct.
 */
final class Centroid {
    private static final int PROJECTIONS = 180;
    private static final double WHITENING_FLOOR = 1e-12;

    private Centroid() {}

    /** The modes that are long enough for all terms' columns to be independent. */
    static int[] longModes(List<TermRank> ranks, Shape shape) {
        return IntStream.range(0, TermRank.ORDER)
                .filter(mode -> TermRank.total(ranks, mode) <= shape.size(mode))
                .toArray();
    }

    static List<TuckerModel> terms(DenseTensor core, List<TermRank> ranks, Random random) {
        // Whitening leaves the terms nearly orthogonal, where the projections converge fast.
        DenseTensor white = core;
        Matrix[] colours = new Matrix[TermRank.ORDER];
        for (int mode = 0; mode < colours.length; mode++) {
            Matrix gram = product(white, white, mode);
            gram.add(WHITENING_FLOOR * Tensors.inner(white, white), Matrix.identity(gram.rows()));
            Matrix root = Factorizations.inverseRoot(gram);
            colours[mode] = Products.multiply(gram, root);
            white = Products.project(white, mode, root, Parallel.sequential());
        }
        Map<Integer, Matrix> triple = triple(white, longModes(ranks, core.shape()), random);
        double[] values = Eigenspaces.ofTerms(ranks, triple);
        List<TuckerModel> terms = new ArrayList<>();
        for (int t = 0; t < values.length; t++) {
            DenseTensor own = white;
            Matrix[] factors = new Matrix[TermRank.ORDER];
            for (Map.Entry<Integer, Matrix> entry : triple.entrySet()) {
                int mode = entry.getKey();
                Matrix matrix = entry.getValue();
                Eigenspaces.NullSpaces spaces = Eigenspaces.NullSpaces.of(
                        matrix,
                        values[t],
                        Matrix.identity(matrix.rows()),
                        ranks.get(t).in(mode));
                Matrix overlap = Products.transposeMultiply(spaces.left(), spaces.right());
                own = Tensors.modeProduct(
                        own,
                        mode,
                        Products.multiply(
                                Eigenspaces.inverse(overlap), spaces.left().transpose()));
                factors[mode] = Products.multiply(colours[mode], spaces.right());
            }
            for (int mode = 0; mode < factors.length; mode++) {
                if (!triple.containsKey(mode)) {
                    Matrix leading = Terms.leadingVectors(
                            product(own, own, mode), ranks.get(t).in(mode));
                    own = Tensors.modeProduct(own, mode, leading.transpose());
                    factors[mode] = Products.multiply(colours[mode], leading);
                }
            }
            terms.add(TuckerModel.of(own, factors));
        }
        return terms;
    }

    private static Map<Integer, Matrix> triple(DenseTensor tensor, int[] modes, Random random) {
        Matrix[] inverseGrams = new Matrix[TermRank.ORDER];
        Arrays.setAll(inverseGrams, mode -> Eigenspaces.inverse(product(tensor, tensor, mode)));
        Map<Integer, Matrix> triple = new TreeMap<>();
        DenseTensor image = tensor.map(x -> random.nextGaussian());
        for (int step = 0; step < PROJECTIONS; step++) {
            int mode = modes[step % modes.length];
            Matrix matrix = Products.multiply(product(image, tensor, mode), inverseGrams[mode]);
            image = Products.project(tensor, mode, matrix.transpose(), Parallel.sequential());
            triple.put(mode, matrix);
        }
        return triple;
    }

    private static Matrix product(DenseTensor a, DenseTensor b, int mode) {
        return Products.unfoldingProduct(a, b, mode, Parallel.sequential());
    }
}
