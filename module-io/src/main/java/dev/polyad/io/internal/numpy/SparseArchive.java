package dev.polyad.io.internal.numpy;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.io.internal.array.Catalog;
import dev.polyad.io.internal.array.Limits;
import dev.polyad.io.internal.array.Node;
import dev.polyad.tables.text.Row;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What {@code save_npz} of SciPy and of pydata/sparse writes: one sparse array, as several plain ones. */
record SparseArchive(Map<String, Node> parts) {
    private static final Set<String> NAMES = Set.of(
            "data",
            "shape",
            "coords",
            "row",
            "col",
            "indices",
            "indptr",
            "offsets",
            "format",
            "fill_value",
            "compressed_axes",
            "_is_array");

    /** Whether the parts have the names of such an array, and no others. */
    boolean isOne() {
        return NAMES.containsAll(parts.keySet())
                && parts.keySet().containsAll(List.of("data", "shape"))
                && Stream.of("coords", "row", "indptr", "offsets").anyMatch(parts::containsKey);
    }

    Dataset read() throws IOException {
        String format = String.join("", Node.textOf(parts.get("format")));
        if (!format.matches("|coo|csr|csc")) {
            throw new InvalidInputException(
                    "a sparse array in the format " + Row.quote(format) + " is not read; save it after tocoo()");
        }
        Shape shape = Shape.of(integers("shape"));
        if (parts.get("data") instanceof Node.Complex) {
            throw new InvalidInputException(
                    "the array " + Node.Refused.complexSparse(shape.sizes()).reason());
        }
        double[] values = numbers("data");
        Memory.require(values.length * (shape.order() + 4L), "a sparse array");
        int[][] indices = new int[shape.order()][];
        if (parts.containsKey("indptr")) {
            int[] compressed =
                    format.isEmpty() ? integers("compressed_axes") : new int[] {format.equals("csr") ? 0 : 1};
            unravel(rows(values.length), compressed, shape, indices);
            unravel(
                    numbers("indices"),
                    IntStream.range(0, shape.order())
                            .filter(mode -> Arrays.stream(compressed).noneMatch(own -> own == mode))
                            .toArray(),
                    shape,
                    indices);
        } else {
            int[] all = parts.containsKey("coords")
                    ? integers("coords")
                    : IntStream.concat(Arrays.stream(integers("row")), Arrays.stream(integers("col")))
                            .toArray();
            require(all.length == (long) values.length * shape.order());
            Arrays.setAll(indices, mode -> Arrays.copyOfRange(all, mode * values.length, (mode + 1) * values.length));
        }
        require(Arrays.stream(indices).allMatch(own -> own.length == values.length));
        SparseTensor sparse = SparseTensor.of(shape, indices, values.clone());
        double fill = parts.containsKey("fill_value")
                ? Arrays.stream(numbers("fill_value")).sum()
                : 0;
        if (fill == 0) {
            return Dataset.of(sparse);
        }
        DenseTensor dense = DenseTensor.zeros(shape);
        dense.blocks().forEach(block -> Arrays.fill(block, fill));
        for (int entry = 0; entry < sparse.values().length; entry++) {
            dense.setFlat(shape.offset(sparse.index(entry)), sparse.values()[entry]);
        }
        return Dataset.of(dense);
    }

    /** Each entry's row, from where each row starts. */
    private double[] rows(int entries) throws IOException {
        int[] starts = integers("indptr");
        require(starts.length > 0
                && starts[0] == 0
                && starts[starts.length - 1] == entries
                && IntStream.range(1, starts.length).allMatch(row -> starts[row] >= starts[row - 1]));
        double[] rows = new double[entries];
        for (int row = 0; row < starts.length - 1; row++) {
            Arrays.fill(rows, starts[row], starts[row + 1], row);
        }
        return rows;
    }

    /** Splits numbers that count through some modes, the last one fastest, into an index for each. */
    private static void unravel(double[] numbers, int[] modes, Shape shape, int[][] indices) {
        require(Arrays.stream(modes).allMatch(mode -> mode < shape.order()));
        long[] rest = Arrays.stream(numbers).mapToLong(number -> (long) number).toArray();
        for (int i = modes.length - 1; i >= 0; i--) {
            int size = shape.size(modes[i]);
            indices[modes[i]] = Arrays.stream(rest)
                    .mapToInt(number -> (int) (number % size))
                    .toArray();
            Arrays.setAll(rest, entry -> rest[entry] / size);
        }
        require(Arrays.stream(rest).allMatch(number -> number == 0));
    }

    private double[] numbers(String name) throws IOException {
        Node part = parts.get(name);
        return part instanceof Node.Refused refused
                        && refused.type().equals(Node.Refused.empty().type())
                ? new double[0]
                : Catalog.numbers("the part '" + name + "' of a sparse array", part)
                        .dense()
                        .toArray();
    }

    private int[] integers(String name) throws IOException {
        return Arrays.stream(numbers(name))
                .mapToInt(number -> Limits.size((long) number))
                .toArray();
    }

    private static void require(boolean fits) {
        if (!fits) {
            throw new InvalidInputException("the file is damaged: the parts of its sparse array do not fit each other");
        }
    }
}
