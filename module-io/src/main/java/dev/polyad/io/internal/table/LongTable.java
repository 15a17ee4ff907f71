package dev.polyad.io.internal.table;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.io.internal.array.Limits;
import dev.polyad.io.internal.text.Numerals;
import dev.polyad.io.internal.text.Row;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table with one column per mode and then the value. Absent combinations are missing. */
final class LongTable {
    private static final Pattern VALUE_HEADING = Pattern.compile(
            "(?i)(values?|val|intensity|signal|counts?|conc|concentration|measurement|reading|response|result|amount"
                    + "|fluorescence|absorbance|rating)( ?[(\\[].*)?");

    /** Past this many combinations no heap holds the tensor, so there is no use in counting labels. */
    private static final double MOST_CELLS = 1e11;

    private static final double LEAST_DENSITY = 0.05;
    private static final int MOST_DOUBTFUL_MODES = 5;
    private static final int LABELS_PER_MEMORY_CHECK = 1 << 16;

    private final Frame frame;
    private final Reading reading;
    private final int order;

    /** For each mode, the index of each label as it is spelled. */
    private final List<Map<String, Integer>> indices = new ArrayList<>();

    /** Rows that begin as a total does. */
    private final List<Row> summaries = new ArrayList<>();

    private long rows;
    private double cells = 1;
    private @Nullable InvalidInputException unlabelled;

    LongTable(Frame frame, Reading reading) {
        this.frame = frame;
        this.reading = reading;
        order = frame.columns().length - 1;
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
        for (int mode = 0; mode < indices.size() && cells <= MOST_CELLS; mode++) {
            Map<String, Integer> seen = indices.get(mode);
            String label = row.cell(frame.columns()[mode]);
            if (!seen.containsKey(label)) {
                seen.put(label, seen.size());
                cells *= seen.size() / Math.max(1.0, seen.size() - 1);
                if (label.isEmpty() && unlabelled == null) {
                    unlabelled = row.error(frame.columns()[mode], "a long table needs a label in this cell");
                }
                if (seen.size() % LABELS_PER_MEMORY_CHECK == 0) {
                    Limits.requireText(4L * LABELS_PER_MEMORY_CHECK * order, 0, "the list of labels");
                }
            }
        }
    }

    private boolean isSummary(Row row) {
        return Frame.isSummary(row.cell(frame.columns()[0]));
    }

    /** A total has sums or nothing where the other rows have labels; a sample that is only named so has labels like theirs. */
    private void sortOutSummaries() {
        Set<String> totals = new HashSet<>();
        Map<String, List<Row>> byName = summaries.stream()
                .collect(Collectors.groupingBy(
                        row -> row.cell(frame.columns()[0]), LinkedHashMap::new, Collectors.toList()));
        byName.forEach((name, named) -> {
            if (named.stream()
                            .noneMatch(row -> IntStream.range(1, indices.size())
                                    .allMatch(mode -> indices.get(mode).containsKey(row.cell(frame.columns()[mode]))))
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
        summaries.stream()
                .filter(row -> !totals.contains(row.cell(frame.columns()[0])))
                .forEach(this::collect);
    }

    /** Whether the headings, or the way that labels repeat, show this to be a long table and not a matrix. */
    boolean isLong() {
        if (order < 2 || indices.isEmpty() || frame.heading(0).contains("\\") || frame.isText(order, reading)) {
            return false;
        }
        boolean repeats = cells <= MOST_CELLS && indices.stream().allMatch(seen -> seen.size() < rows);
        boolean named = VALUE_HEADING.matcher(frame.heading(order)).matches();
        if (frame.heading(order).equalsIgnoreCase("value")
                || (repeats && (named || frame.isText(order - 1, reading)))) {
            return true;
        }
        for (int i = 2; i < order; i++) {
            if (VALUE_HEADING.matcher(frame.heading(i)).matches()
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
        if (rows < LEAST_DENSITY * cells && order <= MOST_DOUBTFUL_MODES) {
            throw new InvalidInputException(
                    "the first " + order + " columns repeat their entries as labels do, but fill"
                            + " little of a tensor, so they may be values; give --layout long or --layout matrix");
        }
        return rows >= LEAST_DENSITY * cells;
    }

    Dataset read() throws IOException {
        sortOutSummaries();
        if (order < 1 || order > Shape.MAX_ORDER) {
            throw new InvalidInputException("a long table has 1 to " + Shape.MAX_ORDER + " columns of labels and one"
                    + " of values, not " + (order + 1) + " columns");
        }
        if (cells > MOST_CELLS) {
            throw new InvalidInputException("as a long table this has over 100 billion combinations of labels, more"
                    + " than memory holds; give --layout matrix, or use a FROSTT file for sparse data");
        }
        if (unlabelled != null) {
            throw unlabelled;
        }
        List<Axis> axes = new ArrayList<>();
        int[] sizes = new int[order];
        for (int mode = 0; mode < order; mode++) {
            List<String> labels = arrange(frame.heading(mode), indices.get(mode));
            sizes[mode] = labels.size();
            axes.add(Labels.axis(frame.heading(mode), labels, mode, reading));
        }
        DenseTensor tensor = DenseTensor.zeros(Shape.of(sizes));
        fill(tensor, sizes);
        long absent = tensor.shape().cells() - rows;
        if (absent > 0) {
            reading.remarks()
                    .note(absent + " of the " + tensor.shape().cells() + " combinations have no row and are missing.");
        }
        return Dataset.of(tensor).withAxes(axes);
    }

    /** Merges the spellings of one label, sorts numbers and dates, and points each spelling at its final index. */
    private List<String> arrange(String heading, Map<String, Integer> spellings) throws IOException {
        Labels labels = Labels.of(heading, List.copyOf(spellings.keySet()), reading);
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
            String twin = caseless.put(label.toLowerCase(Locale.ROOT), label);
            if (twin != null) {
                reading.remarks()
                        .warn("The labels " + Row.quote(twin) + " and " + Row.quote(label)
                                + " differ only in case and were kept apart.");
            }
        }
        spellings.replaceAll(
                (spelling, i) -> positions.getOrDefault(labels.texts().get(i), 0));
        return arranged;
    }

    private void fill(DenseTensor tensor, int[] sizes) throws IOException {
        // No value is infinite, so an infinity can mark a cell that no row has named yet.
        tensor.blocks().forEach(block -> Arrays.fill(block, Double.POSITIVE_INFINITY));
        int[] columns = frame.columns();
        frame.forEachRow(reading, row -> {
            if (isSummary(row) && !indices.get(0).containsKey(row.cell(columns[0]))) {
                return;
            }
            long offset = 0;
            for (int mode = 0; mode < order; mode++) {
                Integer index = indices.get(mode).get(row.cell(columns[mode]));
                if (index == null) {
                    throw row.error(columns[mode], "the file changed while it was read");
                }
                offset = offset * sizes[mode] + index;
            }
            if (!Double.isInfinite(tensor.getFlat(offset))) {
                String labels = Arrays.stream(columns, 0, order)
                        .mapToObj(column -> Row.quote(row.cell(column)))
                        .collect(Collectors.joining(", "));
                throw row.error(
                        columns[0],
                        "this is a duplicate: an earlier row has the labels " + labels
                                + " too; if the table is a matrix, give --layout matrix");
            }
            tensor.setFlat(offset, reading.cells().value(row, columns[order]));
        });
        for (double[] block : tensor.blocks()) {
            Arrays.setAll(block, i -> Double.isInfinite(block[i]) ? Double.NaN : block[i]);
        }
    }
}
