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
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lines an uncertainty file up with the concentrations, or applies the equation that it describes. */
final class Uncertainties {
    /** The uncertainty of a reading at or below the detection limit, as a share of that limit (Polissar et al. 1998). */
    static final double BELOW_DETECTION = 5.0 / 6;

    private final Dataset file;
    private final Layout layout;

    private final Units units;

    /** For concentrations in this layout and these units. */
    Uncertainties(Dataset file, Layout layout, Units units) {
        this.file = file;
        this.units = units;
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
        double[] factors = factors(columns, 1);
        double[] errors = new double[columns.length];
        for (int species = 0; species < columns.length; species++) {
            double limit = rows.get(0, columns[species]) * factors[species];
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
        double[] factors = {};
        for (int role = 0; role < modes.length; role++) {
            int[] indices = match(data.axes().get(modes[role]), wanted.get(role), own[role]);
            factors = role == 0 ? factors(indices, own[role]) : factors;
            array = Tensors.select(array, own[role], indices);
        }
        Matrix matched = Layout.of(Dataset.of(array).axes(), array.shape(), own).flatten(array);
        matched.scaleColumns(layout.byChannel(factors));
        return matched;
    }

    /** What brings each species to the unit of its concentrations, from its index in a mode of the file. */
    private double[] factors(int[] indices, int mode) {
        Units own = new Units(
                file,
                Arrays.stream(indices).mapToObj(file.axes().get(mode)::label).toList(),
                "");
        return IntStream.range(0, indices.length)
                .mapToDouble(species -> {
                    double factor = own.factorTo(species, units);
                    if (Double.isNaN(factor)) {
                        throw refusal("the unit of " + layout.species().label(species)
                                + " cannot be converted to that of its concentrations");
                    }
                    return factor;
                })
                .toArray();
    }

    /** The file's labels as the concentrations would spell them. */
    private List<String> keys(Axis offered, Axis wanted) {
        if (!wanted.equals(layout.species())) {
            return offered.labels().stream()
                    .map(label -> Period.normalized(label.strip()))
                    .toList();
        }
        return offered.labels().stream()
                .map(String::strip)
                .map(label -> Names.find(label, wanted.labels()).stream()
                        .mapToObj(wanted::label)
                        .findFirst()
                        .orElse(label))
                .map(Period::normalized)
                .toList();
    }

    /** For each wanted label, its index in a mode of the file. Repeated labels pair up in order, and so do the dates of a file with no sites. */
    private int[] match(Axis original, Axis labelled, int mode) {
        Axis wanted = file.axes().get(mode).times().isPresent() ? Samples.dates(labelled) : labelled;
        List<String> offered = file.axes().get(mode).labels();
        int count = wanted.labels().size();
        if (offered.isEmpty() || original.labels().isEmpty()) {
            if (file.shape().size(mode) != count) {
                throw refusal("along '" + wanted.name() + "' the uncertainties have "
                        + file.shape().size(mode) + " entries, but the concentrations have " + count);
            }
            return IntStream.range(0, count).toArray();
        }
        List<String> keys = keys(file.axes().get(mode), wanted);
        Map<String, Deque<Integer>> positions =
                wanted.equals(layout.species()) ? new LinkedHashMap<>() : new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (int i = 0; i < offered.size(); i++) {
            positions.computeIfAbsent(keys.get(i), label -> new ArrayDeque<>()).add(i);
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
