package dev.polyad.spi;

import dev.polyad.model.Model;

/**
 * Makes a starting model. A family needs none if its solvers are direct or make their own starts.
 *
 * @since 1.0
 */
public interface Initializer extends Plugin {
    /**
     * The id of the initializer that a family gets where a request names none.
     *
     * @since 1.1
     */
    String DEFAULT_ID = "random";

    @Override
    String family();

    /**
     * Makes a model of the requested rank from the context's data and seed. It must not call
     * {@link FitContext#start()}. It is called at most once for each start, when that asks for its model, and from
     * several threads at once. A model that is not finite, or of the wrong shape or rank, ends the fit with a
     * {@link dev.polyad.PluginException}.
     *
     * @param context that of the start; its data may have gaps, and are compressed only where the request names no
     *     initializer
     * @param parameters this initializer's
     * @return a new model of the shape of the context's data, which depends on no other source of chance than the seed
     * @throws dev.polyad.InvalidInputException for data or a request that it cannot serve
     */
    Model create(FitContext context, Parameters parameters);
}
