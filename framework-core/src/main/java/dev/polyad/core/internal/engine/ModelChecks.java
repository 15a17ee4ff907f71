package dev.polyad.core.internal.engine;

import dev.polyad.InvalidInputException;
import dev.polyad.PluginException;
import dev.polyad.model.Model;
import dev.polyad.spi.ModelFamily;
import dev.polyad.tensor.Shape;
import org.jspecify.annotations.Nullable;

/** Catches a plugin that returns a model of the wrong shape or rank, or one that is not finite. */
final class ModelChecks {
    private ModelChecks() {}

    static void verify(@Nullable Model model, Plan plan, Shape shape, String source) {
        if (model == null || !model.shape().equals(shape)) {
            throw new PluginException(
                    source + " returned " + (model == null ? "no model" : "a model of shape " + model.shape())
                            + " for data of shape " + shape);
        }
        ModelFamily family = plan.family().plugin();
        try {
            family.check(shape, plan.request().startFrom(model), plan.family().parameters());
            requireFinite(family, model);
        } catch (InvalidInputException | ClassCastException e) {
            throw new PluginException(source + " returned an unusable model: " + e.getMessage(), e);
        }
    }

    static void requireFinite(ModelFamily family, Model model) {
        family.toArrays(model).forEach((name, array) -> {
            for (double[] block : array.blocks()) {
                for (double value : block) {
                    if (!Double.isFinite(value)) {
                        throw new InvalidInputException("the model's " + name + " holds " + value);
                    }
                }
            }
        });
    }
}
