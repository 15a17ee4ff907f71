package dev.polyad.tables;

import dev.polyad.data.Dataset;
import dev.polyad.tables.text.Numerals;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;

/** The units of a table's labels. */
final class Units {
    private final Map<String, String> units = new LinkedHashMap<>();

    /** Records the unit of a label, and returns the one that it has now. */
    String record(String label, String unit) {
        return units.computeIfAbsent(label, any -> Numerals.isMissing(unit) ? "" : unit);
    }

    /** The provenance has the commonest unit as {@code unit}, and each other as {@code unit of LABEL}. */
    Dataset recordedIn(Dataset plain) {
        String usual = units.values().stream()
                .distinct()
                .max(Comparator.comparingInt(unit -> Collections.frequency(units.values(), unit)))
                .orElse("");
        Dataset data = usual.isEmpty() ? plain : plain.withProvenance("unit", usual);
        for (Map.Entry<String, String> unit : units.entrySet()) {
            data = unit.getValue().equals(usual)
                    ? data
                    : data.withProvenance("unit of " + unit.getKey(), unit.getValue());
        }
        return data;
    }
}
