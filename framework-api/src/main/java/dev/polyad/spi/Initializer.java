package dev.polyad.spi;

import dev.polyad.model.Model;

/** Makes a starting model. A family needs none if its solvers are direct or make their own starts. */
public interface Initializer extends Plugin {
    /**
     * The id of the initializer that a family gets where a request names none.
     *
     * @since 1.1
     */
    String DEFAULT_ID = "random";

    @Override
    String family();

    /** Makes a model of the requested rank from the context's data and seed. It must not call {@link FitContext#start()}. */
    Model create(FitContext context, Parameters parameters);
}
