package dev.polyad.btd.internal;

import dev.polyad.model.BlockTermModel;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Products;
import dev.polyad.spi.FitContext;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Each term as its higher-order SVD, with each column's entry of largest magnitude positive. In a matrix term the core
 * is diagonal and not negative, so the rows' factor takes the sign that is left. Where a constraint forbids mixing
 * columns, they are only scaled. Terms come in the order asked for, and those of equal rank by falling norm.
 */
final class CanonicalForm {
    private CanonicalForm() {}

    static BlockTermModel of(BlockTermModel model, FitContext context) {
        List<TuckerModel> left = new ArrayList<>(model.terms());
        left.sort(Comparator.comparingDouble(term -> -Terms.norm(term)));
        List<TuckerModel> terms = new ArrayList<>();
        for (TermRank rank : TermRank.parse(context.request().rank(), model.shape())) {
            TuckerModel term =
                    left.remove(left.stream().map(TermRank::of).toList().indexOf(rank));
            boolean mixable = context.constraints(rank.rowMode()).isEmpty()
                    && context.constraints(rank.columnMode()).isEmpty();
            terms.add(mixable ? withFixedSigns(Terms.orthogonal(term)) : Terms.unitColumns(term));
        }
        return BlockTermModel.of(terms);
    }

    static TuckerModel withFixedSigns(TuckerModel term) {
        Matrix[] factors = Terms.copyFactors(term);
        DenseTensor core = term.core();
        for (int mode = 0; mode < factors.length; mode++) {
            Matrix flips = Matrix.identity(factors[mode].columns());
            for (int l = 0; l < flips.rows(); l++) {
                double[] column = factors[mode].column(l);
                boolean negative = -Arrays.stream(column).min().orElseThrow()
                        > Arrays.stream(column).max().orElseThrow();
                flips.set(l, l, negative ? -1 : 1);
            }
            factors[mode] = Products.multiply(factors[mode], flips);
            core = Tensors.modeProduct(core, mode, flips);
        }
        TuckerModel flipped = TuckerModel.of(core, factors);
        TermRank rank = TermRank.of(term);
        if (!rank.isMatrix()) {
            return flipped;
        }
        Matrix diagonal = Terms.coreMatrix(flipped);
        factors[rank.rowMode()].scaleColumns(IntStream.range(0, diagonal.rows())
                .mapToDouble(l -> diagonal.get(l, l) < 0 ? -1 : 1)
                .toArray());
        return TuckerModel.of(core.map(Math::abs), factors);
    }
}
