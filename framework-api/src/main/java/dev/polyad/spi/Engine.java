package dev.polyad.spi;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.Registry;
import dev.polyad.data.Dataset;
import dev.polyad.model.Model;

/** Runs fits: validation, starts, the iteration loop. {@code framework-core} has the one that users need. */
public interface Engine extends Plugin {
    /** Fits a model with the plugins of a registry. */
    <M extends Model> FitResult<M> fit(Registry registry, Dataset data, FitRequest<M> request);

    /** See {@link Polyad#warmUp}. */
    default void warmUp() {}
}
