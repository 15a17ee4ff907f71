package dev.polyad.io.internal.mat;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.data.Table;
import dev.polyad.io.internal.array.AxisVectors;
import dev.polyad.io.internal.array.Node;
import dev.polyad.io.internal.model.StoredModel;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Lays data, models and findings out as MATLAB variables. */
final class Workspaces {
    /** The variable that holds a model's JSON. */
    static final String META = "polyad_meta";

    /** MATLAB allows 63 characters, and a repeated name needs room for a number. */
    private static final int LONGEST_NAME = 56;

    private Workspaces() {}

    /** Sparse data become a struct with the fields of Tensor Toolbox's {@code sptensor}. */
    static Map<String, Node> of(Dataset data, Parameters parameters) {
        Map<String, Node> variables = AxisVectors.variables(data, parameters);
        if (data.tensor() instanceof SparseTensor sparse) {
            variables.put(variables.keySet().iterator().next(), sparse(sparse));
        }
        return variables;
    }

    private static Node sparse(SparseTensor sparse) {
        int count = sparse.values().length;
        int order = sparse.shape().order();
        Map<String, Node> fields = new LinkedHashMap<>();
        fields.put("subs", matrix(count, order, (entry, mode) -> sparse.indices(mode)[entry] + 1.0));
        fields.put("vals", matrix(count, 1, (entry, column) -> sparse.values()[entry]));
        fields.put("size", matrix(1, order, (row, mode) -> sparse.shape().size(mode)));
        return new Node.Group("", fields);
    }

    private interface Cell {
        double at(int row, int column);
    }

    private static Node matrix(int rows, int columns, Cell cell) {
        if (rows == 0 || columns == 0) {
            return Node.Refused.empty();
        }
        DenseTensor values = DenseTensor.zeros(Shape.of(rows, columns));
        for (long i = 0; i < (long) rows * columns; i++) {
            values.setFlat(i, cell.at((int) (i / columns), (int) (i % columns)));
        }
        return Node.Numbers.of(values, "double");
    }

    static Map<String, Node> of(ModelFile model) throws IOException {
        Map<String, Node> variables = new LinkedHashMap<>();
        StoredModel.arrays(model).forEach((name, array) -> {
            if (!name.equals(identifier(name))) {
                throw new InvalidInputException("MATLAB cannot name an array '" + name + "'; save the model as .npz");
            }
            variables.put(name, Node.Array.of(array));
        });
        AxisVectors.variables(model.axes()).forEach(variables::putIfAbsent);
        variables.put(META, new Node.Text(List.of(StoredModel.meta(model))));
        return variables;
    }

    /** A struct per table, named after its title. */
    static Map<String, Node> of(String title, Findings findings) {
        Map<String, Node> metrics = new LinkedHashMap<>();
        findings.metrics().forEach((name, value) -> put(metrics, name, matrix(1, 1, (row, column) -> value)));
        // A variable named "title" would hide MATLAB's function of that name.
        Map<String, Node> summary = new LinkedHashMap<>();
        summary.put("title", new Node.Text(List.of(title)));
        summary.put("metrics", metrics.isEmpty() ? Node.Refused.empty() : new Node.Group("", metrics));
        summary.put("warnings", Mat5Writer.cells(findings.warnings()));
        summary.put("notes", Mat5Writer.cells(findings.notes()));
        Map<String, Node> variables = new LinkedHashMap<>();
        variables.put("Summary", new Node.Group("", summary));
        for (Table table : findings.tables()) {
            if (!table.isFigure()) {
                put(variables, table.title(), struct(table));
            }
        }
        return variables;
    }

    /** The first column is {@code labels}, the other numbers are the matrix {@code values}, and text has own fields. */
    private static Node struct(Table table) {
        Map<String, Node> fields = new LinkedHashMap<>();
        fields.put("title", new Node.Text(List.of(table.title())));
        List<Table.Column> numeric =
                table.columns().stream().skip(1).filter(Table.Column::isNumeric).toList();
        fields.put(
                "values",
                matrix(table.rows(), numeric.size(), (row, j) -> numeric.get(j).number(row)));
        fields.put(
                "columns",
                Mat5Writer.cells(numeric.stream().map(Table.Column::name).toList()));
        for (int j = 0; j < table.columns().size(); j++) {
            Table.Column column = table.columns().get(j);
            if (j == 0) {
                fields.put("axis", new Node.Text(List.of(column.name())));
            }
            if (j == 0 || !column.isNumeric()) {
                put(fields, j == 0 ? "labels" : column.name(), column(column));
            }
        }
        return new Node.Group("", fields);
    }

    private static Node column(Table.Column column) {
        return column.isNumeric()
                ? matrix(column.size(), 1, (row, j) -> column.number(row))
                : Mat5Writer.cells(
                        IntStream.range(0, column.size()).mapToObj(column::text).toList());
    }

    private static void put(Map<String, Node> named, String text, Node node) {
        String name = identifier(text);
        for (int copy = 2; named.containsKey(name); copy++) {
            name = identifier(text) + "_" + copy;
        }
        named.put(name, node);
    }

    private static String identifier(String text) {
        String name = text.replaceAll("\\W+", "_").replaceAll("^_+|_+$", "").replaceFirst("^(?![A-Za-z])", "x");
        return name.substring(0, Math.min(name.length(), LONGEST_NAME));
    }
}
