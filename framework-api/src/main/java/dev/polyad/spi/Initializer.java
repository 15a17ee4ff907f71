package dev.polyad.spi;

import dev.polyad.model.Model;

/** Makes a starting model. Each family has one called {@code random}, its default. */
public interface Initializer extends Plugin {
    @Override
    String family();

    /** Makes a model of the requested rank from the context's data and seed. It must not call {@link FitContext#start()}. */
    Model create(FitContext context, Parameters parameters);
}
