package dev.polyad.tables;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.tables.text.Numerals;
import dev.polyad.tables.text.Row;
import dev.polyad.tables.text.TextLimits;
import dev.polyad.tables.text.TextOptions;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import java.io.IOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table with one column per mode and then the value. Absent combinations are missing, unless the user asks for a list of the others. */
final class LongTable {
    /** Stands between the cells of a label that has several. */
    private static final String BETWEEN = "\u001f";

    /** Past this many combinations no heap holds the tensor, so there is no use in counting labels. */
    private static final double MOST_CELLS = 1e11;

    private static final double LEAST_DENSITY = 0.05;
    private static final int MOST_DOUBTFUL_MODES = 5;
    private static final int LABELS_PER_MEMORY_CHECK = 1 << 16;

    private final Frame frame;
    private final Reading reading;
    private final LongColumns columns;
    private final Optional<Roles> roles;
    private final int order;
    private final boolean listed;

    /** How many rows each spelling of a species has. */
    private final Map<String, Integer> rowsOfSpecies = new HashMap<>();

    /** For each mode, the index of each label as it is spelled. */
    private final List<Map<String, Integer>> indices = new ArrayList<>();

    /** Rows that begin as a total does. */
    private final List<Row> summaries = new ArrayList<>();

    private long rows;
    private double cells = 1;
    private @Nullable InvalidInputException unlabelled;

    LongTable(Frame frame, Reading reading, LongColumns columns, Optional<Roles> roles) {
        this.columns = columns;
        this.roles = roles;
        this.frame = frame;
        this.reading = reading;
        order = columns.keys().size();
        listed = !reading.option(TextOptions.ABSENT).equals(TextOptions.AUTO);
        for (int mode = 0; mode < order && order <= Shape.MAX_ORDER; mode++) {
            indices.add(new LinkedHashMap<>());
        }
    }

    /** Collects a row's labels, in the first pass. */
    void observe(Row row) {
        if (isSummary(row)) {
            summaries.add(row);
            return;
        }
        collect(row);
    }

    private void collect(Row row) {
        rows++;
        for (int mode = 0; mode < indices.size() && !isTooLarge(); mode++) {
            Map<String, Integer> seen = indices.get(mode);
            String label = label(row, mode);
            if (mode == columns.species()) {
                rowsOfSpecies.merge(label, 1, Integer::sum);
            }
            if (!seen.containsKey(label)) {
                seen.put(label, seen.size());
                cells *= seen.size() / Math.max(1.0, seen.size() - 1);
                if (label.isEmpty() && unlabelled == null) {
                    unlabelled = row.error(place(mode), "a long table needs a label in this cell");
                }
                if (seen.size() % LABELS_PER_MEMORY_CHECK == 0) {
                    TextLimits.require(4L * LABELS_PER_MEMORY_CHECK * order, 0, "the list of labels");
                }
            }
        }
    }

    private boolean isTooLarge() {
        return !listed && cells > MOST_CELLS;
    }

    /** The sheet's first column of a mode. */
    private int place(int mode) {
        return frame.columns()[columns.keys().get(mode)[0]];
    }

    private String label(Row row, int mode) {
        int[] key = columns.keys().get(mode);
        return key.length == 1
                ? row.cell(frame.columns()[key[0]])
                : Arrays.stream(key)
                        .mapToObj(i -> row.cell(frame.columns()[i]).replace(BETWEEN, " "))
                        .collect(Collectors.joining(BETWEEN));
    }

    private boolean isSummary(Row row) {
        return order > 0 && Frame.isSummary(row.cell(place(0)));
    }

    /** Tells rows of totals from samples named "Total": a total has sums or nothing where the other rows have labels. */
    private void sortOutSummaries() {
        Set<String> totals = new HashSet<>();
        Map<String, List<Row>> byName = summaries.stream()
                .collect(Collectors.groupingBy(row -> row.cell(place(0)), LinkedHashMap::new, Collectors.toList()));
        byName.forEach((name, named) -> {
            if (named.stream()
                            .noneMatch(row -> IntStream.range(1, indices.size())
                                    .allMatch(mode -> indices.get(mode).containsKey(label(row, mode))))
                    && rows > 0) {
                totals.add(name);
                reading.remarks()
                        .warn("The row " + Row.quote(name) + " on line "
                                + named.get(0).line() + " is a summary and was left out.");
            } else if (rows > 0) {
                reading.remarks()
                        .warn("The rows labelled " + Row.quote(name)
                                + " were read as data; remove them if they sum up the others.");
            }
        });
        summaries.stream().filter(row -> !totals.contains(row.cell(place(0)))).forEach(this::collect);
    }

    /** Whether the headings, or the way that labels repeat, show this to be a long table and not a matrix. */
    boolean isLong() {
        if (order < 2 || indices.isEmpty() || frame.heading(0).contains("\\") || frame.isText(order, reading)) {
            return false;
        }
        boolean repeats = !isTooLarge() && indices.stream().allMatch(seen -> seen.size() < rows);
        boolean named = LongColumns.VALUE.matcher(frame.heading(order)).matches();
        if (frame.heading(order).equalsIgnoreCase("value")
                || (repeats && (named || frame.isText(order - 1, reading)))) {
            return true;
        }
        for (int i = 2; i < order; i++) {
            if (LongColumns.VALUE.matcher(frame.heading(i)).matches()
                    && indices.get(0).size() <= rows / 2) {
                throw new InvalidInputException("this looks like a long table with further columns after "
                        + Row.quote(frame.heading(i)) + "; name them with --ignore-columns, or give --layout matrix");
            }
        }
        boolean grid = repeats && rows >= 4 && indices.stream().allMatch(seen -> seen.size() <= (rows + 1) / 2);
        boolean textKeys = IntStream.range(0, order).anyMatch(i -> frame.isText(i, reading));
        if (!grid || (!textKeys && (unlabelled != null || (frame.header() == null && rows > 1.5 * cells)))) {
            return false;
        }
        if (!listed && rows < LEAST_DENSITY * cells && order <= MOST_DOUBTFUL_MODES) {
            throw new InvalidInputException(
                    "the first " + order + " columns repeat their entries as labels do, but fill"
                            + " little of a tensor, so they may be values; give --layout long or --layout matrix, or --absent missing to hold only the listed cells");
        }
        return listed || rows >= LEAST_DENSITY * cells;
    }

    Dataset read() throws IOException {
        sortOutSummaries();
        if (order < 1 || order > Shape.MAX_ORDER) {
            throw new InvalidInputException("a long table has 1 to " + Shape.MAX_ORDER + " columns of labels and one"
                    + " of values, not " + frame.columns().length + " columns");
        }
        if (isTooLarge()) {
            throw new InvalidInputException(
                    "as a long table this has over 100 billion combinations of labels, more"
                            + " than memory holds; give --layout matrix, or --absent missing or --absent zero to hold only the listed cells");
        }
        if (unlabelled != null) {
            throw unlabelled;
        }
        List<Axis> axes = new ArrayList<>();
        int[] sizes = new int[order];
        for (int mode = 0; mode < order; mode++) {
            int[] key = columns.keys().get(mode);
            Role role = roles.map(all -> all.of(key[0])).orElse(Role.VALUE);
            List<String> labels = arrange(labelsOf(mode, role), mode);
            sizes[mode] = labels.size();
            boolean renamed =
                    key.length > 1 || roles.filter(all -> all.isGiven(key[0])).isPresent();
            axes.add(Labels.axis(
                    renamed && role.isPartOfDate()
                            ? "date"
                            : renamed && role == Role.SITE ? "site" : frame.heading(key[0]),
                    labels,
                    mode,
                    reading));
        }
        Shape shape = Shape.of(sizes);
        Dataset data = listed ? readListed(shape, axes) : readDense(shape, axes);
        columns.remark(frame, reading);
        return data;
    }

    private Labels labelsOf(int mode, Role role) throws IOException {
        int[] key = columns.keys().get(mode);
        List<String> spellings = List.copyOf(indices.get(mode).keySet());
        if (mode == columns.species()) {
            return Labels.of("", spellings.stream().map(this::usualSpelling).toList(), reading);
        }
        if (!role.isPartOfDate()) {
            return Labels.of(
                    frame.heading(key[0]),
                    spellings.stream()
                            .map(label -> key.length > 1 ? label.replace(BETWEEN, " ") : label)
                            .toList(),
                    reading);
        }
        Map<Role, List<String>> parts = new EnumMap<>(Role.class);
        for (int k = 0; k < key.length; k++) {
            int part = k;
            parts.put(
                    roles.orElseThrow().of(key[k]),
                    spellings.stream()
                            .map(label -> label.split(BETWEEN, -1)[part])
                            .toList());
        }
        return Stamps.combined(
                parts,
                Arrays.stream(roles.orElseThrow().with(Role.DATE))
                        .mapToObj(frame::heading)
                        .findFirst()
                        .orElse(""),
                reading);
    }

    /** Spellings that differ in case are one species, unless they have too many rows for one, as CO and Co would. */
    private String usualSpelling(String name) {
        List<String> alike = indices.get(columns.species()).keySet().stream()
                .filter(name::equalsIgnoreCase)
                .toList();
        return alike.stream()
                                .mapToInt(each -> rowsOfSpecies.getOrDefault(each, 0))
                                .sum()
                        <= Collections.max(rowsOfSpecies.values())
                ? alike.get(0)
                : name;
    }

    /** Merges the spellings of one label, sorts numbers and dates, and points each spelling at its final index. */
    private List<String> arrange(Labels labels, int mode) {
        Map<String, Integer> spellings = indices.get(mode);
        List<String> arranged = new ArrayList<>(new LinkedHashSet<>(labels.texts()));
        if (labels.order() != null) {
            arranged.sort(labels.order());
        } else if (arranged.stream().filter(Numerals::isNumber).count() * 2 > arranged.size()) {
            arranged.stream()
                    .filter(label -> !Numerals.isNumber(label))
                    .findFirst()
                    .ifPresent(odd -> reading.remarks().warn("The label " + Row.quote(odd) + " stands among numbers."));
        }
        Map<String, Integer> positions = new HashMap<>();
        Map<String, String> caseless = new HashMap<>();
        for (String label : arranged) {
            positions.put(label, positions.size());
            String twin = caseless.put(
                    Normalizer.normalize(label, Normalizer.Form.NFKC)
                            .toLowerCase(Locale.ROOT)
                            .replaceFirst("[.,;]$", ""),
                    label);
            if (twin != null) {
                reading.remarks()
                        .warn("The labels " + Row.quote(twin) + " and " + Row.quote(label)
                                + " differ only in case or in such a detail, and were kept apart.");
            }
        }
        spellings.replaceAll(
                (spelling, i) -> positions.getOrDefault(labels.texts().get(i), 0));
        return arranged;
    }

    private Dataset readDense(Shape shape, List<Axis> axes) throws IOException {
        if (rows < LEAST_DENSITY * cells) {
            Memory.require(shape.cells(), "without --absent missing or --absent zero, a dense " + shape + " tensor");
        }
        Cells filled = new Cells(shape, reading);
        DenseTensor tensor = filled.values;
        // No value is infinite, so an infinity can mark a cell that no row has named yet.
        tensor.blocks().forEach(block -> Arrays.fill(block, Double.POSITIVE_INFINITY));
        forEachCell(axes, filled.units, (row, index) -> {
            long offset = shape.offset(index);
            if (!Double.isInfinite(tensor.getFlat(offset))) {
                throw duplicate(row);
            }
            filled.put(offset, row, frame.columns()[columns.value()]);
        });
        for (double[] block : tensor.blocks()) {
            Arrays.setAll(block, i -> Double.isInfinite(block[i]) ? Double.NaN : block[i]);
        }
        if (rows < shape.cells()) {
            reading.remarks()
                    .note((shape.cells() - rows) + " of the " + shape.cells()
                            + " combinations have no row and are missing.");
        }
        return filled.toDataset(axes);
    }

    private Dataset readListed(Shape shape, List<Axis> axes) throws IOException {
        ListedRows entries = new ListedRows(shape, rows, reading);
        Units units = new Units();
        forEachCell(axes, units, (row, index) -> entries.add(index, row, frame.columns()[columns.value()]));
        SparseTensor tensor = entries.toTensor();
        if (tensor.values().length < rows) {
            Set<String> seen = new HashSet<>();
            forEachCell(axes, units, (row, index) -> {
                if (!seen.add(Arrays.toString(index))) {
                    throw duplicate(row);
                }
            });
        }
        return units.recordedIn(Dataset.of(tensor).withAxes(axes));
    }

    /** The second pass, which gives each row of data with its cell's index, in an array that is used again. */
    private void forEachCell(List<Axis> axes, Units units, BiConsumer<Row, int[]> action) throws IOException {
        String unitOfAll = frame.units() != null
                ? frame.units().cell(frame.columns()[columns.value()])
                : frame.heading(columns.value()).replaceFirst("(?s)[^(\\[]*[(\\[]?([^)\\]]*).*", "$1");
        int[] cell = new int[order];
        frame.forEachRow(reading, row -> {
            if (isSummary(row) && !indices.get(0).containsKey(label(row, 0))) {
                return;
            }
            for (int mode = 0; mode < order; mode++) {
                Integer index = indices.get(mode).get(label(row, mode));
                if (index == null) {
                    throw row.error(place(mode), "the file changed while it was read");
                }
                cell[mode] = index;
                if (mode == columns.species()) {
                    recordUnit(units, axes.get(mode).label(index), row, unitOfAll);
                }
            }
            action.accept(row, cell);
        });
    }

    private InvalidInputException duplicate(Row row) {
        String labels = IntStream.range(0, order)
                .mapToObj(mode -> Row.quote(label(row, mode)))
                .collect(Collectors.joining(", "));
        return row.error(
                place(0),
                "this is a duplicate: an earlier row has the labels " + labels
                        + " too; if the table is a matrix, give --layout matrix");
    }

    private void recordUnit(Units units, String species, Row row, String unitOfAll) {
        String unit = columns.units() < 0 ? unitOfAll : row.cell(frame.columns()[columns.units()]);
        if (!Numerals.isMissing(unit) && !units.record(species, unit).equalsIgnoreCase(unit)) {
            throw row.error(
                    frame.columns()[columns.units()],
                    Row.quote(species) + " is in " + Row.quote(unit) + " here, but in "
                            + Row.quote(units.record(species, unit)) + " above; give each species one unit");
        }
    }
}
