package dev.polyad.io.internal.array;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import dev.polyad.spi.Parameters;
import dev.polyad.tables.text.Numerals;
import dev.polyad.tensor.ComplexTensor;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Labels that are stored as vectors beside the data. */
public final class AxisVectors {
    private static final String PROVENANCE = "polyad_provenance";
    private static final String UNIT = "[_ ]?(ax|axis|wl|nm|wave|wavelengths?)?";
    private static final Pattern EMISSION = Pattern.compile("(?i)(.*[./_])?em(ission)?" + UNIT);
    private static final Pattern EXCITATION = Pattern.compile("(?i)(.*[./_])?ex(c|citation)?" + UNIT);
    private static final double SHORTEST_NANOMETRES = 150;
    private static final double LONGEST_NANOMETRES = 2000;

    private AxisVectors() {}

    /** A dataset as the variables that writers store: its values under a name, then its axes. */
    public static Map<String, Node> variables(Dataset data, Parameters parameters) {
        String name = parameters.isGiven("var") ? parameters.text("var") : "X";
        if (!name.matches("[A-Za-z]\\w{0,62}") || name.startsWith("axis_")) {
            throw new InvalidInputException("'" + name + "' cannot name an array: use a letter followed by letters,"
                    + " digits and underscores, not starting with axis_");
        }
        Map<String, Node> variables = new LinkedHashMap<>();
        variables.put(name, Node.Array.of(data.tensor()));
        variables.putAll(variables(data.axes()));
        List<String> record = data.provenance().entrySet().stream()
                .filter(entry -> entry.getKey().contains(" "))
                .map(entry -> entry.getKey() + "=" + entry.getValue())
                .toList();
        if (!record.isEmpty()) {
            variables.put(PROVENANCE, new Node.Text(record));
        }
        return variables;
    }

    /** The data with what a domain had recorded of them when they were written. */
    static Dataset withProvenance(Dataset data, Map<String, Node> others) {
        Dataset recorded = data;
        for (String line : Node.textOf(others.get(PROVENANCE))) {
            String[] pair = line.strip().split("=", 2);
            recorded = pair.length == 2 ? recorded.withProvenance(pair[0], pair[1]) : recorded;
        }
        return recorded;
    }

    /** The variables in which writers keep axes: {@code axis_0} for labels and {@code axis_0_name} for a name. */
    public static Map<String, Node> variables(List<Axis> axes) {
        Map<String, Node> variables = new LinkedHashMap<>();
        for (int mode = 0; mode < axes.size(); mode++) {
            Axis axis = axes.get(mode);
            if (!axis.labels().isEmpty()) {
                Table.Column column =
                        Table.titled("").column(axis, mode, 0).columns().get(0);
                variables.put("axis_" + mode, variable(column));
            }
            if (!axis.name().isEmpty()) {
                variables.put("axis_" + mode + "_name", new Node.Text(List.of(axis.name())));
            }
        }
        return variables;
    }

    static boolean isAxis(String name) {
        return name.startsWith("axis_") && name.matches("axis_\\d+(_name)?");
    }

    private static Node variable(Table.Column column) {
        IntStream rows = IntStream.range(0, column.size());
        if (!column.isNumeric()) {
            return new Node.Text(rows.mapToObj(column::text).toList());
        }
        double[] numbers = rows.mapToDouble(column::number).toArray();
        return Node.Numbers.of(DenseTensor.wrap(Shape.of(numbers.length), numbers), "float64");
    }

    /** Labels each mode from its own variables, or else from the one vector that fits it and no other mode. */
    static Dataset label(Dataset data, Map<String, Node> others) throws IOException {
        int[] sizes = data.shape().sizes();
        boolean declared = others.keySet().stream().anyMatch(AxisVectors::isAxis);
        List<Axis> axes = new ArrayList<>();
        Findings.Builder remarks = Findings.builder();
        for (int mode = 0; mode < sizes.length; mode++) {
            int size = sizes[mode];
            if (declared) {
                refuseComplex("'axis_" + mode + "'", others.get("axis_" + mode), data, remarks);
                String name = String.join("", Node.textOf(others.get("axis_" + mode + "_name")));
                axes.add(Axis.of(name, labels(others.get("axis_" + mode), size)));
                continue;
            }
            List<Axis> fitting = size == 1 ? List.of() : fitting(others, size);
            boolean certain = fitting.size() == 1
                    && Arrays.stream(sizes).filter(other -> other == size).count() == 1;
            axes.add(certain ? spectral(fitting.get(0)) : Axis.plain());
            String names = fitting.stream().map(Axis::name).collect(Collectors.joining(", "));
            if (!fitting.isEmpty()) {
                remarks.note(
                        certain
                                ? "Mode " + mode + " is labelled from " + names + "."
                                : "Mode " + mode + " has no labels, as the file does not say whether they are in "
                                        + names + "; a vector named axis_" + mode + " would settle it.");
            }
        }
        return data.withAxes(axes).withFindings(remarks.build());
    }

    /** Refuses complex labels. Beside real data that is only a warning, since release 1.0.0 opened such files. */
    public static void refuseComplex(String subject, @Nullable Node labels, Dataset data, Findings.Builder remarks) {
        if (labels instanceof Node.Complex) {
            String fault = subject + " is complex, and labels must be real numbers or text";
            if (data.tensor() instanceof ComplexTensor) {
                throw new InvalidInputException(fault);
            }
            remarks.warn("A mode has no labels: " + fault + ".");
        }
    }

    private static List<Axis> fitting(Map<String, Node> others, int size) throws IOException {
        List<Axis> fitting = new ArrayList<>();
        for (Map.Entry<String, Node> other : others.entrySet()) {
            Axis axis = Axis.of(other.getKey(), readableLabels(other.getValue(), size));
            boolean text = !(other.getValue() instanceof Node.Numbers);
            if (!axis.labels().isEmpty()
                    && (text || axis.coordinates().filter(Numerals::isMonotonic).isPresent())) {
                fitting.add(axis);
            }
        }
        List<Axis> spectral =
                fitting.stream().filter(axis -> !spectral(axis).equals(axis)).toList();
        return spectral.isEmpty() ? fitting : spectral;
    }

    /** Labels from a vector; none if it cannot be read, which does not prevent reading the data. */
    private static List<String> readableLabels(Node node, int size) throws IOException {
        try {
            return labels(node, size);
        } catch (InvalidInputException e) {
            return List.of();
        }
    }

    /** A vector's entries as labels, if it has this many. */
    public static List<String> labels(@Nullable Node node, int size) throws IOException {
        if (node instanceof Node.Numbers numbers
                && Limits.cells(numbers.sizes()) == size
                && Arrays.stream(numbers.sizes()).anyMatch(length -> length == size)) {
            return Axis.of("", numbers.dense().toArray()).labels();
        }
        List<String> text = Node.textOf(node);
        return text.size() == size ? text : List.of();
    }

    /** Spells out a name such as {@code EmAx}, with the unit where the values can only be nanometres. */
    public static Axis spectral(Axis axis) {
        boolean emission = EMISSION.matcher(axis.name()).matches();
        if (!emission && !EXCITATION.matcher(axis.name()).matches()) {
            return axis;
        }
        boolean nanometres = axis.coordinates()
                .filter(all -> Arrays.stream(all).allMatch(x -> x >= SHORTEST_NANOMETRES && x <= LONGEST_NANOMETRES))
                .isPresent();
        return Axis.of((emission ? "emission" : "excitation") + (nanometres ? " (nm)" : ""), axis.labels());
    }
}
