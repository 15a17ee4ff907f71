package dev.polyad.spi;

import dev.polyad.model.TuckerModel;

/** Shrinks a tensor to a small core, so that another family can do most of its work there. */
public interface Compressor extends Plugin {
    /**
     * Compresses the context's complete, unweighted data. They may be a tensor whose gaps were filled in, which is
     * stored only if {@code toDense} or the operator is asked for.
     *
     * @param ranks the core's size in each mode, at most the data's
     * @return factors with orthonormal columns near the leading singular subspaces, and the data projected on them
     */
    TuckerModel compress(FitContext context, int[] ranks);

    /**
     * As {@link #compress}, for data that differ little from those of an earlier model, whose ranks are no higher. By
     * default that model is not used.
     *
     * @since 1.1
     */
    default TuckerModel recompress(FitContext context, int[] ranks, TuckerModel earlier) {
        return compress(context, ranks);
    }
}
