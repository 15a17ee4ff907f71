package dev.polyad.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.polyad.FitRequest;
import dev.polyad.Rank;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.model.Model;
import dev.polyad.spi.Initializer;
import dev.polyad.spi.ModelFamily;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.function.Executable;

/**
 * A family stores its models without loss, refuses bad ranks and arrays, and has a default solver.
 *
 * <p>A model fitted for at most 20 iterations must agree with its own reconstruction, to 1e-9, when it is read back
 * from its arrays, sliced, scaled, read cell by cell, finished or put in CP form. It must have a table, and match
 * itself to 1e-6 unless the family refuses to compare. The family must throw {@link dev.polyad.InvalidInputException}
 * for the ranks {@code 0}, {@code -1}, {@code many} and {@code 2,,2}, for a file with no arrays, and for any one array
 * that is NaN or one too long in its last mode. The first mode of {@link #data()} needs three or more slices.
 *
 * @since 1.0
 */
public abstract class ModelFamilyContract extends FittingContract<ModelFamily> {
    /** For subclasses, which name their families in {@link #plugins()}. */
    protected ModelFamilyContract() {
        super(ModelFamily.class);
    }

    /** The request, with the family's {@link #settings}. */
    private FitRequest<?> configured(ModelFamily family) {
        FitRequest<?> request = request(family);
        for (Map.Entry<String, String> setting : settings(family).entrySet()) {
            request = request.set(setting.getKey(), setting.getValue());
        }
        return request;
    }

    @Override
    final void addChecks(ModelFamily family, BiConsumer<String, Executable> check) {
        check.accept("refuses a rank that makes no sense", () -> {
            for (String rank : List.of("0", "-1", "many", "2,,2")) {
                FitRequest<?> request = configured(family).rank(Rank.parse(rank));
                Checks.assertRefused(() -> polyadWith(family).fit(data(), request), "the rank " + rank);
            }
        });
        check.accept("turns a model into arrays and back", () -> {
            Model model = fitted(family);
            Model read = family.fromArrays(family.toArrays(model));
            Checks.assertClose(
                    model.reconstruct(), read.reconstruct(), Checks.ROUNDING_TOLERANCE, "the model read back");
        });
        check.accept("refuses faulty arrays", () -> refusesFaultyArrays(family));
        check.accept("has models that slice and scale", () -> slicesAndScales(fitted(family)));
        check.accept("finishes a model without changing its tensor", () -> finishes(family));
        check.accept("shows a model as it is", () -> {
            Model model = fitted(family);
            List<Axis> axes = Collections.nCopies(model.shape().order(), Axis.plain());
            assertFalse(family.tables(model, axes).isEmpty(), "there is no table");
            family.asCp(model)
                    .ifPresent(cp -> Checks.assertClose(
                            model.reconstruct(), cp.reconstruct(), Checks.ROUNDING_TOLERANCE, "the CP form"));
        });
        check.accept("finds a model equal to itself", Checks.unlessRefused(() -> {
            Model model = fitted(family);
            assertEquals(1, family.compare(model, model).metrics().getOrDefault("match", Double.NaN), 1e-6, "match");
        }));
    }

    private Model fitted(ModelFamily family) {
        Dataset data = data();
        Model model = polyadWith(family)
                .fit(data, configured(family).threads(1).maxIterations(20))
                .model();
        assertUntouched(data);
        return model;
    }

    private void refusesFaultyArrays(ModelFamily family) {
        Map<String, DenseTensor> arrays = family.toArrays(fitted(family));
        Checks.assertRefused(() -> family.fromArrays(Map.of()), "a file with no arrays");
        arrays.forEach((name, array) -> {
            Map<String, DenseTensor> faulty = new LinkedHashMap<>(arrays);
            faulty.put(name, array.map(x -> Double.NaN));
            Checks.assertRefused(() -> family.fromArrays(faulty), "NaN in " + name);
            int last = array.shape().order() - 1;
            Shape longer = array.shape().with(last, array.shape().size(last) + 1);
            faulty.put(name, DenseTensor.zeros(longer).map(x -> 1));
            Checks.assertRefused(() -> family.fromArrays(faulty), name + " of shape " + longer);
        });
    }

    private static void slicesAndScales(Model model) {
        DenseTensor whole = model.reconstruct();
        assertEquals(model.shape(), whole.shape(), "the shape of the reconstruction");
        Checks.assertClose(
                Tensors.select(whole, 0, 1, 2), model.reconstruct(1, 3), Checks.ROUNDING_TOLERANCE, "slices 1 and 2");
        Checks.assertClose(
                whole.map(x -> 3 * x), model.scaled(3).reconstruct(), Checks.ROUNDING_TOLERANCE, "scaled(3)");
        Checks.assertSameBits(whole, model.reconstruct(), "scaled() modified the model");
        DenseTensor cells = whole.copy();
        for (long cell = 0; cell < model.shape().cells(); cell++) {
            cells.setFlat(cell, model.valueAt(model.shape().index(cell)));
        }
        Checks.assertClose(whole, cells, Checks.ROUNDING_TOLERANCE, "valueAt()");
    }

    private void finishes(ModelFamily family) {
        Model fitted = fitted(family);
        Visitor.inFit(family, data(), request(family), context -> {
            boolean hasStart = context.registry()
                    .find(Initializer.class, family.id(), Initializer.DEFAULT_ID)
                    .isPresent();
            List<Model> models = hasStart ? List.of(context.start(), fitted.scaled(1.5)) : List.of(fitted.scaled(1.5));
            for (Model model : models) {
                DenseTensor before = model.reconstruct();
                Checks.assertClose(
                        before,
                        family.finish(model, context).reconstruct(),
                        Checks.ROUNDING_TOLERANCE,
                        "the finished model");
            }
            return models;
        });
    }
}
