package dev.polyad.io.internal.mat;

import dev.polyad.InvalidInputException;
import dev.polyad.io.internal.array.Node;
import dev.polyad.tables.text.TextLimits;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** How MATLAB lays out text and sparse matrices, in version 5 and version 7.3 alike. */
public final class MatArrays {
    private MatArrays() {}

    /** The rows of a character matrix that is stored column by column and padded with blanks. */
    public static Node text(String characters, int rows) {
        if (rows <= 1 || characters.length() < rows) {
            return new Node.Text(List.of(characters));
        }
        TextLimits.require(rows, characters.length(), "a character array");
        // SciPy counts code points where MATLAB counts UTF-16 units.
        int[] points = characters.codePoints().toArray();
        int[] units = points.length % rows == 0 ? points : characters.chars().toArray();
        List<String> lines = new ArrayList<>();
        for (int row = 0; row < rows; row++) {
            StringBuilder line = new StringBuilder();
            for (int at = row; at < units.length; at += rows) {
                line.appendCodePoint(units[at]);
            }
            lines.add(line.toString().replace('\0', ' ').stripTrailing());
        }
        return new Node.Text(lines);
    }

    /** A matrix in compressed columns: each entry's row, each column's first entry, and the values. */
    public static SparseTensor sparse(Shape shape, double[] rows, double[] starts, double[] values) {
        boolean valid = shape.order() == 2
                && starts.length == shape.size(1) + 1L
                && starts[0] == 0
                && IntStream.range(1, starts.length).allMatch(j -> starts[j] >= starts[j - 1])
                && starts[starts.length - 1] <= Math.min(rows.length, values.length);
        if (!valid) {
            throw new InvalidInputException("the file is damaged: a sparse matrix's columns do not fit its entries");
        }
        int count = (int) starts[starts.length - 1];
        Memory.require(6L * count, "a sparse matrix");
        int[][] indices = new int[2][count];
        Arrays.setAll(indices[0], entry -> (int) rows[entry]);
        for (int column = 0; column < shape.size(1); column++) {
            Arrays.fill(indices[1], (int) starts[column], (int) starts[column + 1], column);
        }
        return SparseTensor.of(shape, indices, Arrays.copyOf(values, count));
    }

    /** A table, a string array, a function or a classdef object. */
    public static Node opaque() {
        return new Node.Refused(
                new int[0], "object", "is an object that only MATLAB can open; save it as a plain array or a struct");
    }
}
