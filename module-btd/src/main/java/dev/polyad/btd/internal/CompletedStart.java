package dev.polyad.btd.internal;

import dev.polyad.FitRequest;
import dev.polyad.data.Dataset;
import dev.polyad.model.BlockTermModel;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.ModelFamily;
import dev.polyad.tensor.Matrix;
import java.util.List;
import java.util.stream.IntStream;

/** A start for a list of very few cells: block terms fitted to a rough CP model of them, since that family has starts for such data. */
final class CompletedStart {
    private static final int CP_ITERATIONS = 5;
    private static final int CORE_STARTS = 3;
    private static final int CORE_ITERATIONS = 100;

    private CompletedStart() {}

    static boolean isAvailable(FitContext context) {
        return context.registry()
                .find(ModelFamily.class, "", Cp.rank(1).family())
                .isPresent();
    }

    static BlockTermModel of(FitContext context, List<TermRank> ranks, int index) {
        CpModel rough = context.solve(
                        context.data(),
                        Cp.rank((int) Layout.cpRank(ranks))
                                .seed(context.seed())
                                .starts(1 + index % 2)
                                .maxIterations(CP_ITERATIONS))
                .model();
        List<Matrix> bases = rough.factors().stream()
                .map(factor -> Factorizations.svd(factor).left())
                .toList();
        CpModel core = CpModel.of(
                rough.weights(),
                IntStream.range(0, TermRank.ORDER)
                        .mapToObj(mode -> Products.transposeMultiply(bases.get(mode), rough.factor(mode)))
                        .toArray(Matrix[]::new));
        FitRequest<BlockTermModel> free = FitRequest.of(
                        context.request().family(), context.request().rank(), BlockTermModel.class)
                .seed(context.seed())
                .starts(CORE_STARTS)
                .maxIterations(CORE_ITERATIONS);
        return BlockTermModel.of(context.solve(Dataset.of(core.reconstruct()), free).model().terms().stream()
                .map(term -> Terms.mapFactors(term, (mode, factor) -> Products.multiply(bases.get(mode), factor)))
                .map(term -> RandomStart.withAllowedSigns(term, context))
                .toList());
    }
}
