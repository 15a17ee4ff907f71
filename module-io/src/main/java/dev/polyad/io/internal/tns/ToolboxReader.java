package dev.polyad.io.internal.tns;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.io.internal.array.Layout;
import dev.polyad.model.CpModel;
import dev.polyad.spi.Parameters;
import dev.polyad.storage.NumberType;
import dev.polyad.tables.text.CellReader;
import dev.polyad.tables.text.Row;
import dev.polyad.tables.text.Sheet;
import dev.polyad.tables.text.TextFile;
import dev.polyad.tables.text.TextOptions;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Reads what Tensor Toolbox's and pyttb's {@code export_data} write: a keyword, the order, the sizes and a body. */
final class ToolboxReader implements Closeable {
    private final Parameters parameters;
    private final Findings.Builder remarks = Findings.builder();
    private final CellReader cells;
    private final Lines lines;
    private final long bytes;
    private Row row = new Row(0, List.of());
    private int column;

    ToolboxReader(Path path, Parameters parameters) throws IOException {
        this.parameters = parameters;
        Sheet sheet = TextFile.of(path, ' ', parameters, remarks);
        cells = Lines.cells(sheet, parameters, remarks);
        bytes = Files.size(path);
        lines = new Lines(sheet);
    }

    Dataset data() throws IOException {
        String type = keyword("tensor", "sptensor", "ktensor", "matrix");
        for (Map.Entry<String, String> option :
                List.of(Map.entry("index-base", "sptensor"), Map.entry("matrix-order", "matrix"))) {
            if (parameters.isGiven(option.getKey()) && !type.equals(option.getValue())) {
                throw new InvalidInputException(
                        "--" + option.getKey() + " applies to a file of type " + option.getValue() + ", not " + type);
            }
        }
        Shape shape = shape();
        Dataset data = switch (type) {
            case "tensor" -> Dataset.of(dense(shape, Layout.COLUMN_MAJOR));
            case "sptensor" -> sparse(shape);
            case "ktensor" -> Dataset.of(kruskal(shape).reconstruct());
            default -> Dataset.of(dense(shape, matrixOrder(shape)));
        };
        finish();
        return data.withFindings(remarks.build());
    }

    CpModel model() throws IOException {
        keyword("ktensor");
        CpModel model = kruskal(shape());
        finish();
        return model;
    }

    private String keyword(String... allowed) throws IOException {
        requireLineEnd();
        Row line = lines.require("the keyword " + allowed[0]);
        String keyword = line.cell(0).toLowerCase(Locale.ROOT);
        if (!List.of(allowed).contains(keyword) || line.size() > 1) {
            throw line.error(
                    0,
                    "the type " + Row.quote(String.join(" ", line.cells())) + " is unknown here; expected "
                            + String.join(", ", allowed));
        }
        return keyword;
    }

    private Shape shape() throws IOException {
        return lines.shape(lines.expect(1, "the order"));
    }

    private Layout matrixOrder(Shape shape) throws IOException {
        if (shape.order() != 2) {
            throw new InvalidInputException("a matrix has 2 dimensions, not " + shape.order());
        }
        String choice = parameters.text("matrix-order");
        if (!choice.equals(TextOptions.AUTO)) {
            return choice.equals("rows") ? Layout.ROW_MAJOR : Layout.COLUMN_MAJOR;
        }
        row = lines.require("the values");
        column = 0;
        if (row.size() != shape.size(1) && shape.size(0) > 1) {
            throw new InvalidInputException(
                    "the order of this matrix is ambiguous: pyttb lists it by rows and MATLAB by"
                            + " columns, and the file does not say which; give --matrix-order rows or --matrix-order columns");
        }
        return Layout.ROW_MAJOR;
    }

    private DenseTensor dense(Shape shape, Layout layout) throws IOException {
        if (shape.cells() > bytes / 2) {
            throw new InvalidInputException("the header claims " + shape + " values, more than a file of " + bytes
                    + " bytes can hold; it is truncated or damaged");
        }
        return layout.read(shape, NumberType.FLOAT64, (values, at, count) -> {
            for (int i = 0; i < count; i++) {
                if (column == row.size()) {
                    row = lines.require("the last of " + shape + " values");
                    column = 0;
                }
                values[at + i] = cells.value(row, column++);
            }
        });
    }

    private Dataset sparse(Shape shape) throws IOException {
        int count = Lines.integer(lines.expect(1, "the number of entries"), 0);
        Entries entries = new Entries(shape.order());
        String last = "the last of " + count + " entries";
        for (int entry = 0; entry < count; entry++) {
            entries.add(lines.require(last), cells);
        }
        return entries.finish(shape, parameters, remarks);
    }

    private CpModel kruskal(Shape shape) throws IOException {
        int rank = Lines.integer(lines.expect(1, "the rank"), 0);
        double[] weights = dense(Shape.of(rank), Layout.ROW_MAJOR).toArray();
        Matrix[] factors = new Matrix[shape.order()];
        for (int mode = 0; mode < factors.length; mode++) {
            keyword("matrix");
            Shape block = shape();
            if (!block.equals(Shape.of(shape.size(mode), rank))) {
                throw new InvalidInputException(
                        "factor " + mode + " is " + block + ", but the header says " + shape + " and rank " + rank);
            }
            factors[mode] = Matrix.of(dense(block, Layout.ROW_MAJOR));
        }
        return CpModel.of(weights, factors);
    }

    private void requireLineEnd() {
        if (column < row.size()) {
            throw row.error(column, "there are more values than the header announces");
        }
    }

    private void finish() throws IOException {
        requireLineEnd();
        lines.expectEnd();
    }

    @Override
    public void close() throws IOException {
        lines.close();
    }
}
