package dev.polyad.cli.console;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Results as one strict JSON object: a number that is not finite becomes null. */
public final class JsonView {
    private JsonView() {}

    /** Prints the fields, then each metric that does not repeat one, then the warnings, notes and tables. */
    public static void print(Terminal terminal, Map<String, ?> fields, Findings findings) throws IOException {
        Map<String, Object> all = new LinkedHashMap<>(fields);
        findings.metrics().forEach(all::putIfAbsent);
        all.put("warnings", findings.warnings());
        all.put("notes", findings.notes());
        all.put(
                "tables",
                findings.tables().stream()
                        .filter(table -> !table.isFigure())
                        .map(JsonView::fields)
                        .toList());
        try (JsonGenerator json = new JsonFactory().createGenerator(terminal.out())) {
            json.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET);
            write(json, all);
        }
        terminal.print("");
    }

    /** An object of alternating names and values, in that order. */
    public static Map<String, Object> object(Object... namesAndValues) {
        Map<String, Object> fields = new LinkedHashMap<>();
        for (int i = 0; i < namesAndValues.length; i += 2) {
            fields.put((String) namesAndValues[i], namesAndValues[i + 1]);
        }
        return fields;
    }

    private static Map<String, Object> fields(Table table) {
        List<Object> columns = new ArrayList<>();
        for (Table.Column column : table.columns()) {
            List<Object> values = new ArrayList<>();
            for (int row = 0; row < table.rows(); row++) {
                values.add(column.isNumeric() ? column.number(row) : column.text(row));
            }
            columns.add(object("name", column.name(), "values", values));
        }
        return object("title", table.title(), "section", table.section(), "columns", columns);
    }

    private static void write(JsonGenerator json, @Nullable Object value) throws IOException {
        if (value instanceof Map<?, ?> fields) {
            json.writeStartObject();
            for (Map.Entry<?, ?> field : fields.entrySet()) {
                json.writeFieldName(field.getKey().toString());
                write(json, field.getValue());
            }
            json.writeEndObject();
        } else if (value instanceof List<?> items) {
            json.writeStartArray();
            for (Object item : items) {
                write(json, item);
            }
            json.writeEndArray();
        } else if (value instanceof double[] numbers) {
            write(json, Arrays.stream(numbers).boxed().toList());
        } else if (value instanceof int[] numbers) {
            json.writeArray(numbers, 0, numbers.length);
        } else if (value instanceof Double number && TextView.isWhole(number)) {
            json.writeNumber(number.longValue());
        } else if (value instanceof Double number && !Double.isFinite(number)) {
            json.writeNull();
        } else {
            json.writeObject(value);
        }
    }
}
