package dev.polyad.tables;

import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.tables.text.Numerals;
import dev.polyad.tables.text.Row;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A tensor as it is filled from a table, with its detection limits and units. */
final class Cells {
    final DenseTensor values;
    private final Reading reading;
    private final Map<String, String> units = new LinkedHashMap<>();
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

    /** Records the unit of a label, and returns the one that it has now. */
    String unit(String label, String unit) {
        return units.computeIfAbsent(label, any -> Numerals.isMissing(unit) ? "" : unit);
    }

    /** The provenance has the commonest unit as {@code unit}, and each other as {@code unit of LABEL}. */
    Dataset toDataset(List<Axis> axes) {
        Dataset data = Dataset.of(values).withAxes(axes);
        String usual = units.values().stream()
                .distinct()
                .max(Comparator.comparingInt(unit -> Collections.frequency(units.values(), unit)))
                .orElse("");
        data = usual.isEmpty() ? data : data.withProvenance("unit", usual);
        for (Map.Entry<String, String> unit : units.entrySet()) {
            data = unit.getValue().equals(usual)
                    ? data
                    : data.withProvenance("unit of " + unit.getKey(), unit.getValue());
        }
        return limits == null ? data : data.withDetectionLimits(limits);
    }
}
