package dev.polyad.hooi.internal.solver;

import dev.polyad.model.Model;
import dev.polyad.numerics.FilledTensor;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Initializer;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Tensor;
import java.util.List;

/** The factors of the truncated HOSVD. */
public final class SvdStart implements Initializer {
    @Override
    public String id() {
        return "svd";
    }

    @Override
    public String description() {
        return "Each mode's leading singular vectors: the truncated HOSVD. Missing cells count as 0.";
    }

    @Override
    public String family() {
        return "tucker";
    }

    @Override
    public Model create(FitContext context, Parameters parameters) {
        int[] ranks = RandomStart.ranks(context);
        Tensor data = context.operator().weights().isEmpty() ? context.data().tensor() : FilledTensor.of(context);
        return RandomStart.withZeroCore(List.of(Truncation.factors(context, data, ranks, false)));
    }
}
