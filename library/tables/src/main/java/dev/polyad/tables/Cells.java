package dev.polyad.tables;

import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.tables.text.Row;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A tensor as it is filled from a table, with its detection limits and units. */
final class Cells {
    final DenseTensor values;
    final Units units = new Units();
    private final Reading reading;

    private @Nullable DenseTensor limits;

    Cells(Shape shape, Reading reading) {
        values = DenseTensor.zeros(shape);
        this.reading = reading;
    }

    void put(long offset, Row row, int column) {
        values.setFlat(offset, reading.cells().value(row, column));
        double limit = reading.cells().limit(row, column);
        if (limit > 0) {
            limits = limits == null ? DenseTensor.zeros(values.shape()) : limits;
            limits.setFlat(offset, limit);
        }
    }

    Dataset toDataset(List<Axis> axes) {
        Dataset data = units.recordedIn(Dataset.of(values).withAxes(axes));
        return limits == null ? data : data.withDetectionLimits(limits);
    }
}
