package dev.polyad.receptor.internal.input;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensors;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lines an uncertainty file up with the concentrations, or applies the equation that it describes. */
final class Uncertainties {
    /** The uncertainty of a reading at or below the detection limit, as a share of that limit (Polissar et al. 1998). */
    static final double BELOW_DETECTION = 5.0 / 6;

    private final Dataset file;
    private final Layout layout;

    Uncertainties(Dataset file, Layout layout) {
        this.file = file;
        this.layout = layout;
    }

    InvalidInputException refusal(String cause) {
        return new InvalidInputException(file.source().map(path -> path + ": ").orElse("") + cause);
    }

    /**
     * The uncertainty of each cell, sample × channel.
     *
     * @param limits each species' detection limit; those that are NaN are filled in if the file has them
     */
    Matrix of(Dataset data, Matrix values, double[] limits) {
        boolean equation = file.shape().order() == 2
                && file.shape().size(0) == 2
                && !(file.shape().equals(data.shape())
                        && file.axes().get(0).labels().equals(data.axes().get(0).labels()));
        return equation ? fromEquation(data, values, limits) : matched(data);
    }

    private Matrix fromEquation(Dataset data, Matrix values, double[] limits) {
        int[] columns = match(data.axes().get(layout.modes()[0]), layout.species(), 1);
        DenseTensor rows = file.tensor().toDense();
        double[] errors = new double[columns.length];
        for (int species = 0; species < columns.length; species++) {
            double limit = rows.get(0, columns[species]);
            double percent = rows.get(1, columns[species]);
            if (!(limit >= 0 && percent >= 0)) {
                throw refusal(layout.species().label(species) + " has the detection limit " + limit + " and the error "
                        + percent + "%; both must be given, and not negative");
            }
            limits[species] = Double.isNaN(limits[species]) ? limit : limits[species];
            errors[species] = percent / 100;
        }
        Matrix uncertainties = Matrix.zeros(values.rows(), values.columns());
        Arrays.setAll(uncertainties.data(), i -> {
            int species = i % values.columns() / layout.sizeCount();
            double x = values.data()[i];
            return x <= limits[species]
                    ? BELOW_DETECTION * limits[species]
                    : Math.hypot(errors[species] * x, limits[species] / 2);
        });
        return uncertainties;
    }

    private Matrix matched(Dataset data) {
        if (file.shape().order() != data.shape().order()) {
            throw refusal(
                    "the uncertainties have shape " + file.shape() + ", but the concentrations have " + data.shape());
        }
        boolean labelled = Stream.of(file, data)
                .allMatch(each ->
                        each.axes().stream().anyMatch(axis -> !axis.labels().isEmpty()));
        int[] modes = layout.modes();
        int[] own = labelled ? Layout.of(file).modes() : modes;
        List<Axis> wanted = layout.hasSizes()
                ? List.of(layout.species(), layout.sizes(), layout.samples())
                : List.of(layout.species(), layout.samples());
        DenseTensor array = file.tensor().toDense();
        for (int role = 0; role < modes.length; role++) {
            array = Tensors.select(array, own[role], match(data.axes().get(modes[role]), wanted.get(role), own[role]));
        }
        return Layout.of(Dataset.of(array).axes(), array.shape(), own).flatten(array);
    }

    /** For each wanted label, its index in a mode of the file. Repeated labels pair up in order. */
    private int[] match(Axis original, Axis wanted, int mode) {
        List<String> offered = file.axes().get(mode).labels();
        int count = wanted.labels().size();
        if (offered.isEmpty() || original.labels().isEmpty()) {
            if (file.shape().size(mode) != count) {
                throw refusal("along '" + wanted.name() + "' the uncertainties have "
                        + file.shape().size(mode) + " entries, but the concentrations have " + count);
            }
            return IntStream.range(0, count).toArray();
        }
        Map<String, Deque<Integer>> positions = new LinkedHashMap<>();
        for (int i = 0; i < offered.size(); i++) {
            positions
                    .computeIfAbsent(Period.normalized(offered.get(i).strip()), label -> new ArrayDeque<>())
                    .add(i);
        }
        int[] indices = new int[count];
        Arrays.setAll(indices, i -> {
            Deque<Integer> left = positions.get(Period.normalized(wanted.label(i)));
            return left == null || left.isEmpty() ? -1 : left.remove();
        });
        String mismatch = Stream.concat(
                        IntStream.range(0, count)
                                .filter(i -> indices[i] < 0)
                                .limit(1)
                                .mapToObj(i -> wanted.name() + " '" + wanted.label(i)
                                        + "' has concentrations but no uncertainties"),
                        positions.values().stream()
                                .flatMap(Deque::stream)
                                .limit(1)
                                .map(i -> wanted.name() + " '" + offered.get(i)
                                        + "' has uncertainties but no concentrations"))
                .collect(Collectors.joining(", and "));
        if (!mismatch.isEmpty()) {
            throw refusal(mismatch);
        }
        return indices;
    }
}
