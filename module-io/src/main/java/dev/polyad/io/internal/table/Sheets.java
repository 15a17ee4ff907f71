package dev.polyad.io.internal.table;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import dev.polyad.spi.Parameters;
import dev.polyad.tables.Frame;
import dev.polyad.tables.Tables;
import dev.polyad.tables.text.Row;
import dev.polyad.tables.text.TextOptions;
import dev.polyad.tensor.DenseTensor;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Lays data and findings out as rows of cells. */
public final class Sheets {
    /** The first table of an export. */
    public static final String SUMMARY = "Summary";

    private Sheets() {}

    /** A matrix as a matrix and any other tensor as a long table, unless the option {@code layout} says otherwise. */
    public static CellSink.Content of(Dataset data, Parameters parameters) {
        TextOptions.refuseOnWriting(
                parameters,
                TextOptions.ABSENT,
                "header",
                "label-columns",
                "ignore-columns",
                "column-roles",
                Tables.COLUMN,
                "skip-lines",
                "date-order");
        String layout = parameters.text("layout");
        int order = data.shape().order();
        if (layout.equals("matrix") && order > 2) {
            throw new InvalidInputException("data of shape " + data.shape() + " are no matrix; use --layout long");
        }
        DenseTensor values = data.tensor().toDense();
        List<Table.Column> labels = IntStream.range(0, order)
                .mapToObj(mode -> Table.titled("")
                        .column(data.axes().get(mode), mode, data.shape().size(mode))
                        .columns()
                        .get(0))
                .toList();
        if (layout.equals("long") || order > 2) {
            data.axes().forEach(Sheets::requireDistinct);
            return sink -> longTable(values, labels, sink);
        }
        return sink -> matrix(values, corner(data.axes()), labels, sink);
    }

    private static void requireDistinct(Axis axis) {
        Set<String> seen = new HashSet<>();
        for (String label : axis.labels()) {
            if (label.isBlank() || !seen.add(label)) {
                throw new InvalidInputException("a long table cannot hold the empty or repeated label "
                        + Row.quote(label) + "; write .npz or .mat instead");
            }
        }
    }

    private static String corner(List<Axis> axes) {
        String down = axes.get(0).name();
        String across = axes.size() > 1 ? axes.get(1).name() : "";
        boolean plain = across.isEmpty() && Frame.headsLabels(down) && !down.isEmpty();
        return plain || axes.stream().allMatch(Axis.plain()::equals) ? down : (down + " \\ " + across).strip();
    }

    private static void matrix(DenseTensor values, String corner, List<Table.Column> labels, CellSink sink)
            throws IOException {
        int width = (int) values.shape().cells(1, labels.size());
        sink.sheet("");
        sink.text(corner);
        for (int j = 0; j < width; j++) {
            cell(
                    labels.size() > 1
                            ? labels.get(1)
                            : Table.titled("").column("", 0).columns().get(0),
                    j,
                    sink);
        }
        sink.endRow();
        for (int i = 0; i < values.shape().size(0); i++) {
            cell(labels.get(0), i, sink);
            for (int j = 0; j < width; j++) {
                sink.number(values.getFlat((long) i * width + j));
            }
            sink.endRow();
        }
    }

    private static void longTable(DenseTensor values, List<Table.Column> labels, CellSink sink) throws IOException {
        sink.sheet("");
        for (Table.Column column : labels) {
            sink.text(column.name());
        }
        sink.text("value");
        sink.endRow();
        for (long offset = 0, cells = values.shape().cells(); offset < cells; offset++) {
            int[] index = values.shape().index(offset);
            for (int mode = 0; mode < index.length; mode++) {
                cell(labels.get(mode), index[mode], sink);
            }
            sink.number(values.getFlat(offset));
            sink.endRow();
        }
    }

    /** A summary of the figures and remarks, then a sheet per table. A lone table stands by itself. */
    public static CellSink.Content of(String title, Findings all) {
        Findings findings = all.withTables(
                all.tables().stream().filter(table -> !table.isFigure()).toList());
        boolean summarised = !(findings.metrics().isEmpty()
                && findings.notes().isEmpty()
                && findings.warnings().isEmpty()
                && findings.tables().size() == 1);
        return sink -> {
            if (summarised) {
                summary(title, findings, sink);
            }
            for (Table table : findings.tables()) {
                sink.sheet(summarised ? table.title() : "");
                for (Table.Column column : table.columns()) {
                    sink.text(column.name());
                }
                sink.endRow();
                for (int row = 0; row < table.rows(); row++) {
                    for (Table.Column column : table.columns()) {
                        cell(column, row, sink);
                    }
                    sink.endRow();
                }
            }
        };
    }

    private static void summary(String title, Findings findings, CellSink sink) throws IOException {
        sink.sheet(SUMMARY);
        remarks("title", List.of(title), sink);
        remarks("warning", findings.warnings(), sink);
        for (Map.Entry<String, Double> metric : findings.metrics().entrySet()) {
            sink.text(metric.getKey());
            sink.number(metric.getValue());
            sink.endRow();
        }
        remarks("note", findings.notes(), sink);
    }

    private static void remarks(String kind, List<String> texts, CellSink sink) throws IOException {
        for (String text : texts) {
            sink.text(kind);
            sink.text(text);
            sink.endRow();
        }
    }

    private static void cell(Table.Column column, int row, CellSink sink) throws IOException {
        if (column.isNumeric()) {
            sink.number(column.number(row));
        } else {
            sink.text(column.text(row));
        }
    }
}
