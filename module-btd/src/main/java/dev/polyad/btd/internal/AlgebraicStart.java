package dev.polyad.btd.internal;

import dev.polyad.InvalidInputException;
import dev.polyad.model.BlockTermModel;
import dev.polyad.model.Model;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Products;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Initializer;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Terms from eigenvalue problems, which are exact without noise: by {@link Pencil} if it applies, else {@link Centroid}. */
public final class AlgebraicStart implements Initializer {
    @Override
    public String id() {
        return "gevd";
    }

    @Override
    public String description() {
        return "From eigenvalue problems, for terms whose ranks sum to no more than the modes' sizes.";
    }

    @Override
    public String family() {
        return "btd";
    }

    static boolean applies(List<TermRank> ranks, Shape shape) {
        return Centroid.longModes(ranks, shape).length >= 2
                && Arrays.stream(shape.sizes()).allMatch(size -> size > 1);
    }

    @Override
    public Model create(FitContext context, Parameters parameters) {
        List<TermRank> ranks =
                TermRank.parse(context.request().rank(), context.data().shape());
        if (!applies(ranks, context.data().shape())
                || context.operator().weights().isPresent()) {
            throw new InvalidInputException("the initializer gevd needs complete data without weights, and terms whose"
                    + " ranks sum to no more than the size of at least two modes");
        }
        return of(context.data().tensor().toDense(), ranks, context, RandomStart.generator(context.seed()));
    }

    /** The start for a complete tensor to which it {@link #applies}. */
    static BlockTermModel of(DenseTensor data, List<TermRank> ranks, FitContext context, Random random) {
        Matrix[] bases = new Matrix[TermRank.ORDER];
        DenseTensor core = data;
        for (int mode = 0; mode < bases.length; mode++) {
            int kept = Math.min(TermRank.total(ranks, mode), data.shape().size(mode));
            bases[mode] = Terms.leadingVectors(Products.unfoldingProduct(core, core, mode, context.parallel()), kept);
            core = Products.project(core, mode, bases[mode], context.parallel());
        }
        List<TuckerModel> terms = Pencil.applies(ranks, data.shape())
                ? Pencil.terms(core, ranks, random)
                : Centroid.terms(core, ranks, random);
        return BlockTermModel.of(terms.stream()
                .map(term -> Terms.mapFactors(term, (mode, factor) -> Products.multiply(bases[mode], factor)))
                .map(term -> RandomStart.withAllowedSigns(term, context))
                .toList());
    }
}
