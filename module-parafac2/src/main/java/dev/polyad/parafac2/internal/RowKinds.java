package dev.polyad.parafac2.internal;

import dev.polyad.tensor.Matrix;
import java.nio.DoubleBuffer;
import java.util.LinkedHashMap;
import java.util.Map;

/** Groups a sample's rows by their weights, since rows of one kind share the matrix of their normal equations. */
final class RowKinds {
    private final Matrix weights;
    private final int[] kinds;

    private RowKinds(Matrix weights, int[] kinds) {
        this.weights = weights;
        this.kinds = kinds;
    }

    static RowKinds ofComplete(int rows, int columns) {
        return new RowKinds(Matrix.wrap(1, columns, Columns.filled(columns, 1)), new int[rows]);
    }

    static RowKinds of(Matrix weights) {
        Map<DoubleBuffer, Integer> known = new LinkedHashMap<>();
        int[] kinds = new int[weights.rows()];
        for (int j = 0; j < kinds.length; j++) {
            DoubleBuffer row = DoubleBuffer.wrap(weights.data(), j * weights.columns(), weights.columns());
            kinds[j] = known.computeIfAbsent(row, any -> known.size());
        }
        Matrix distinct = Matrix.zeros(known.size(), weights.columns());
        known.forEach(
                (row, kind) -> row.get(row.position(), distinct.data(), kind * weights.columns(), weights.columns()));
        return new RowKinds(distinct, kinds);
    }

    /** A row of weights for each kind. */
    Matrix weights() {
        return weights;
    }

    int count() {
        return weights.rows();
    }

    int ofRow(int row) {
        return kinds[row];
    }
}
