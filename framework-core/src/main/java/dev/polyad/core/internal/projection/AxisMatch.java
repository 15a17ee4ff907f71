package dev.polyad.core.internal.projection;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Puts new samples on a model's other axes, or says by name how they differ. */
final class AxisMatch {
    private static final double COORDINATE_TOLERANCE = 1e-6;

    private final List<Axis> wanted;
    private final Shape shape;
    private final int sampleMode;
    private final int varyingMode;

    AxisMatch(List<Axis> wanted, Shape shape, int sampleMode, OptionalInt varyingMode) {
        this.varyingMode = varyingMode.orElse(-1);
        this.wanted = wanted;
        this.shape = shape;
        this.sampleMode = sampleMode;
    }

    /** Data with as many modes as the model: one sample may come without a mode of its own. */
    Dataset withSampleMode(Dataset data) {
        if (data.shape().order() == shape.order()) {
            return data;
        } else if (data.shape().order() != shape.order() - 1) {
            throw new InvalidInputException("the new data have shape " + data.shape() + ", but the model has "
                    + shape.order() + " modes and one sample of it has shape " + shape.without(sampleMode));
        }
        List<Integer> sizes =
                new ArrayList<>(Arrays.stream(data.shape().sizes()).boxed().toList());
        sizes.add(sampleMode, 1);
        Shape lifted = Shape.of(sizes.stream().mapToInt(size -> size).toArray());
        List<Axis> axes = new ArrayList<>(data.axes());
        axes.add(
                sampleMode,
                Axis.of(
                        wanted.get(sampleMode).name(),
                        data.source()
                                .map(path -> List.of(
                                        String.valueOf(path.getFileName()).replaceFirst("(?<=.)\\.\\w+$", "")))
                                .orElse(List.of())));
        Dataset result = remade(data, values -> values.reshape(lifted), axes);
        return data.uncertainty()
                .filter(u -> u.shape().equals(data.shape()))
                .map(u -> result.withUncertainty(remade(u, values -> values.reshape(lifted), axes)))
                .orElse(result.withUncertainty(data.uncertainty().orElse(null)));
    }

    private static Dataset remade(Dataset data, UnaryOperator<DenseTensor> change, List<Axis> axes) {
        Dataset result =
                Dataset.of(change.apply(data.tensor().toDense())).withAxes(axes).withFindings(data.findings());
        return data.weights().map(change).map(result::withWeights).orElse(result);
    }

    /** The data with the model's axes in every mode but that of the samples. */
    Dataset align(Dataset given, boolean interpolate) {
        Dataset data = given;
        List<Axis> axes = new ArrayList<>(wanted);
        Axis samples = data.axes().get(sampleMode);
        axes.set(
                sampleMode,
                Axis.of(samples.name().isEmpty() ? wanted.get(sampleMode).name() : samples.name(), samples.labels()));
        for (int mode = 0; mode < shape.order(); mode++) {
            requireSameName(data.axes().get(mode), mode);
        }
        for (int mode = 0; mode < shape.order(); mode++) {
            if (mode == varyingMode) {
                axes.set(mode, data.axes().get(mode));
            } else if (mode != sampleMode) {
                data = align(data, mode, interpolate);
            }
        }
        return data.withAxes(axes);
    }

    /** Spellings differ between files, so only a name that belongs to another of the model's modes is a fault. */
    private void requireSameName(Axis axis, int mode) {
        if (!axis.name().isEmpty()
                && !axis.name().equalsIgnoreCase(wanted.get(mode).name())
                && wanted.stream().anyMatch(other -> other.name().equalsIgnoreCase(axis.name()))) {
            throw new InvalidInputException("mode " + mode + " of the new data is '" + axis.name()
                    + "', but the model has " + name(mode) + " there");
        }
    }

    private Dataset align(Dataset data, int mode, boolean interpolate) {
        Axis own = data.axes().get(mode);
        Optional<String> difference = difference(own, data.shape().size(mode), mode);
        if (difference.isEmpty()) {
            return own.labels().isEmpty() && !wanted.get(mode).labels().isEmpty()
                    ? noted(
                            data,
                            "The new data have no labels along " + name(mode)
                                    + ", and were taken to be in the model's order.")
                    : data;
        }
        Optional<double[]> from = own.coordinates();
        Optional<double[]> to = wanted.get(mode).coordinates();
        boolean numeric = from.isPresent() && to.isPresent();
        if (!interpolate || !numeric) {
            throw new InvalidInputException(name(mode) + " differs from the model's: " + difference.get()
                    + (numeric
                            ? "; ask to interpolate, as with --interpolate, to put the data on the model's grid"
                            : ""));
        } else if (data.weights().isPresent()) {
            throw new InvalidInputException(
                    "data with weights or uncertainties cannot be interpolated along " + name(mode));
        }
        List<Axis> axes = new ArrayList<>(data.axes());
        axes.set(mode, wanted.get(mode));
        return noted(
                remade(data, values -> Tensors.interpolate(values, mode, from.get(), to.get()), axes),
                "The new data were interpolated linearly along " + name(mode)
                        + "; cells beyond their range count as missing.");
    }

    private static Dataset noted(Dataset data, String note) {
        return data.withFindings(Findings.builder().note(note).build());
    }

    private Optional<String> difference(Axis own, int size, int mode) {
        Axis model = wanted.get(mode);
        if (!own.labels().isEmpty() && !model.labels().isEmpty()) {
            Optional<double[]> mine = own.coordinates();
            Optional<double[]> theirs = model.coordinates();
            IntPredicate same = mine.isPresent() && theirs.isPresent()
                    ? i -> Math.abs(mine.get()[i] - theirs.get()[i]) <= COORDINATE_TOLERANCE * spacing(theirs.get(), i)
                    : i -> own.label(i).strip().equals(model.label(i).strip());
            int common = Math.min(size, shape.size(mode));
            int first =
                    IntStream.range(0, common).filter(same.negate()).findFirst().orElse(common);
            if (first < Math.max(size, shape.size(mode))) {
                return Optional.of("at index " + first + " the new data have " + label(own, first)
                        + " and the model has " + label(model, first));
            }
        }
        return size == shape.size(mode)
                ? Optional.empty()
                : Optional.of("it has " + size + " entries, not " + shape.size(mode));
    }

    /** The size of a coordinate, but no more than would let it pass for its neighbour. */
    private static double spacing(double[] coordinates, int i) {
        double step = coordinates.length == 1 ? 1 : Math.abs(coordinates[i] - coordinates[i == 0 ? 1 : i - 1]);
        return Math.min(Math.abs(coordinates[i]), 1000 * step);
    }

    private static String label(Axis axis, int index) {
        return index < axis.labels().size() ? "'" + axis.label(index) + "'" : "no more";
    }

    private String name(int mode) {
        return wanted.get(mode).name().isEmpty()
                ? "mode " + mode
                : "'" + wanted.get(mode).name() + "'";
    }
}
