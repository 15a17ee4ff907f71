package dev.polyad.tables;

import dev.polyad.tables.text.Row;
import dev.polyad.tables.text.TextOptions;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;

/** The rows of a long table as they become the entries of a sparse tensor. */
final class ListedRows {
    private final Shape shape;
    private final Reading reading;
    private final int[][] indices;
    private final double[] values;
    private int count;

    ListedRows(Shape shape, long rows, Reading reading) {
        this.shape = shape;
        this.reading = reading;
        // Sorting takes a second copy.
        Memory.require(rows * (shape.order() + 4), "a list of " + rows + " entries");
        values = Memory.doubles(rows, "the list of entries");
        indices = new int[shape.order()][values.length];
    }

    void add(int[] index, Row row, int column) {
        if (count == values.length) {
            throw row.error(column, "the file changed while it was read");
        } else if (reading.cells().limit(row, column) > 0) {
            throw row.error(
                    column,
                    "a detection limit cannot be kept with --" + TextOptions.ABSENT + "; leave that option out");
        }
        for (int mode = 0; mode < index.length; mode++) {
            indices[mode][count] = index[mode];
        }
        values[count++] = reading.cells().value(row, column);
    }

    /** It has fewer entries than there were rows if some repeat a cell. */
    SparseTensor toTensor() {
        return SparseTensor.of(shape, indices, values);
    }
}
