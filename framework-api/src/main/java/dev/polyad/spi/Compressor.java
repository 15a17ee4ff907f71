package dev.polyad.spi;

import dev.polyad.model.TuckerModel;

/**
 * Shrinks a tensor to a small core, so that another family can do most of its work there. The search uses the first
 * compressor by id, on dense data of a {@link Backend#isLocal() local} backend, and only if the solver's search has
 * {@link Search#subspaces subspaces} and the request names no initializer.
 *
 * @since 1.0
 */
public interface Compressor extends Plugin {
    /**
     * Compresses the context's complete, unweighted data. They may be a tensor whose gaps were filled in, which is
     * stored only if {@code toDense} or the operator is asked for. It is called before the starts, and again for each
     * round of filling in gaps.
     *
     * @param context gives the data, the operator, the seed and the threads; its request and parameters are those of
     *     the fit that is served, of any family
     * @param ranks the core's size in each mode, from 1 to the data's
     * @return factors with orthonormal columns near the leading singular subspaces, and the data projected on them
     */
    TuckerModel compress(FitContext context, int[] ranks);

    /**
     * As {@link #compress}, for data that differ little from those of an earlier model, whose ranks are no higher. By
     * default that model is not used.
     *
     * @param context as for {@link #compress}
     * @param ranks as for {@link #compress}
     * @param earlier a model of the same shape with orthonormal factors, which must not be modified
     * @return as {@link #compress} does
     * @since 1.1
     */
    default TuckerModel recompress(FitContext context, int[] ranks, TuckerModel earlier) {
        return compress(context, ranks);
    }

    /**
     * {@return whether it can do with the operator's {@link TensorOperator#project mode products} alone; by default false} It then also serves
     * backends that hold the values elsewhere, and may be given products in single precision. In both cases the context's tensor is of no
     * public kind, and its operator has nothing but a shape and those products.
     *
     * @since 1.1
     */
    default boolean needsOnlyModeProducts() {
        return false;
    }
}
