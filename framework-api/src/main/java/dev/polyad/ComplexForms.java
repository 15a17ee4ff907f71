package dev.polyad;

import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.model.ComplexModel;
import dev.polyad.model.Model;
import dev.polyad.spi.ModelFamily;
import dev.polyad.tensor.ComplexTensor;
import dev.polyad.tensor.DenseTensor;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Hands complex data and models to a family's complex form, which sees them as real ones with a last mode for the two parts. */
record ComplexForms(Registry registry) {
    private static final Axis PART = Axis.of("part", List.of("real", "imaginary"));

    /** Whether a fit of these data is over the complex numbers. */
    boolean appliesTo(Dataset data, FitRequest<?> request) {
        return data.tensor() instanceof ComplexTensor
                || request.modelType() == ComplexModel.class
                || request.start().orElse(null) instanceof ComplexModel
                || registry.find(ModelFamily.class, "", request.family())
                        .flatMap(ModelFamily::complexFormOf)
                        .isPresent();
    }

    /** The complex form of a family, or the family itself if it is one. */
    ModelFamily familyFor(String id) {
        List<ModelFamily> forms = registry.all(ModelFamily.class).stream()
                .filter(family -> family.complexFormOf().isPresent())
                .toList();
        return forms.stream()
                .filter(form -> form.id().equals(id)
                        || form.complexFormOf().orElseThrow().equals(id))
                .findFirst()
                .orElseThrow(() -> new InvalidInputException("the family " + id + " takes no complex data"
                        + (forms.isEmpty()
                                ? "; no module for complex models is installed"
                                : forms.stream()
                                        .map(form -> form.complexFormOf().orElseThrow())
                                        .collect(Collectors.joining(", ", "; these do: ", "")))));
    }

    /** The request as the complex form of its family takes it. */
    FitRequest<Model> requestFor(FitRequest<?> request) {
        ModelFamily family = familyFor(request.family());
        if (!request.modelType().isAssignableFrom(ComplexModel.class)) {
            throw new InvalidInputException("complex data have no "
                    + request.modelType().getSimpleName() + "; call complex() on the request, for a ComplexModel");
        }
        FitRequest<Model> ofParts = request.as(family.id(), Model.class);
        Model start = request.start().orElse(null);
        if (start != null && !(start instanceof ComplexModel)) {
            throw new InvalidInputException("the data are complex, but the start is a real model");
        }
        return start == null ? ofParts : ofParts.startFrom(partsOf(start));
    }

    /** The data as complex ones, if they are real. */
    static Dataset complex(Dataset data) {
        if (!data.adjustments().isEmpty()) {
            throw new InvalidInputException("a complex model takes no centred or scaled data");
        }
        return data.tensor() instanceof ComplexTensor
                ? data
                : data.withTensor(ComplexTensor.of(data.tensor().toDense(), DenseTensor.zeros(data.shape())));
    }

    /** Both parts of a cell get its weight, and are missing if either is. */
    static Dataset partsOf(Dataset given) {
        Dataset data = complex(given);
        DenseTensor own = ((ComplexTensor) data.tensor()).parts();
        DenseTensor parts = own;
        for (long cell = 0, cells = own.shape().cells(); cell < cells; cell += 2) {
            if (Double.isNaN(own.getFlat(cell)) != Double.isNaN(own.getFlat(cell + 1))) {
                parts = parts.equals(own) ? own.copy() : parts;
                parts.setFlat(cell, Double.NaN);
                parts.setFlat(cell + 1, Double.NaN);
            }
        }
        Dataset result = Dataset.of(parts).withAxes(withPart(data.axes())).withFindings(data.findings());
        result = data.groups().isEmpty() ? result : result.withGroups(data.groups());
        result =
                data.weights().map(ComplexForms::twice).map(result::withWeights).orElse(result);
        return result.withUncertainty(data.uncertainty()
                .map(u -> Dataset.of(twice(u.tensor().toDense())))
                .orElse(null));
    }

    private static DenseTensor twice(DenseTensor values) {
        return ComplexTensor.of(values, values).parts();
    }

    /** The inverse of {@link #partsOf(Dataset)}. */
    static Dataset fromParts(Dataset parts) {
        Dataset data = Dataset.of(ComplexTensor.ofParts(parts.tensor().toDense()))
                .withAxes(parts.axes().subList(0, parts.axes().size() - 1))
                .withFindings(parts.findings());
        return withWeightsOf(parts, data);
    }

    /** Complex data with the weights that a fit of their parts had. */
    static Dataset withWeightsOf(Dataset parts, Dataset data) {
        return parts.weights()
                .map(weights -> data.withUncertainty(null)
                        .withWeights(ComplexTensor.ofParts(weights).map((real, imaginary) -> real)))
                .orElse(data);
    }

    static List<Axis> withPart(List<Axis> axes) {
        return Stream.concat(axes.stream(), Stream.of(PART)).toList();
    }

    /** A model as its family knows it. */
    static Model partsOf(Model model) {
        return model instanceof ComplexModel complex ? complex.parts() : model;
    }

    /** A family's model as the caller knows it. */
    static Model whole(ModelFamily family, Model model) {
        return family.complexFormOf().isPresent() ? ComplexModel.of(model, family::toArrays) : model;
    }
}
