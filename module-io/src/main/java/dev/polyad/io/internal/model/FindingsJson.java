package dev.polyad.io.internal.model;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** Findings as they stand in {@code meta.json}. */
final class FindingsJson {
    private FindingsJson() {}

    static Map<String, Object> tree(Findings findings) {
        Map<String, Object> tree = new LinkedHashMap<>();
        tree.put("metrics", findings.metrics());
        tree.put("notes", findings.notes());
        tree.put("warnings", findings.warnings());
        tree.put("tables", findings.tables().stream().map(FindingsJson::tree).toList());
        return tree;
    }

    private static Map<String, Object> tree(Table table) {
        Map<String, Object> tree = new LinkedHashMap<>();
        tree.put("title", table.title());
        tree.put("section", table.section());
        tree.put("caption", table.caption());
        tree.put("view", table.view().name().toLowerCase(Locale.ROOT));
        tree.put("valueName", table.valueName());
        tree.put("seriesName", table.seriesName());
        tree.put("columns", table.columns().stream().map(FindingsJson::tree).toList());
        return tree;
    }

    private static Map<String, Object> tree(Table.Column column) {
        Map<String, Object> tree = new LinkedHashMap<>();
        tree.put("name", column.name());
        IntStream rows = IntStream.range(0, column.size());
        if (column.isNumeric()) {
            tree.put("numbers", rows.mapToObj(column::number).toList());
        } else {
            tree.put("texts", rows.mapToObj(column::text).toList());
        }
        return tree;
    }

    static Findings read(Json json) {
        Findings.Builder findings = Findings.builder();
        json.get("metrics").fields().forEach((name, value) -> findings.metric(name, value.number()));
        json.get("notes").texts().forEach(findings::note);
        json.get("warnings").texts().forEach(findings::warn);
        json.get("tables").items().map(FindingsJson::table).forEach(findings::table);
        return findings.build();
    }

    private static Table table(Json json) {
        Table table = Table.titled(json.get("title").text())
                .inSection(json.get("section").text())
                .withCaption(json.get("caption").text())
                .as(
                        json.get("view").constant(Table.View.class),
                        json.get("valueName").text())
                .withSeriesName(json.get("seriesName").text());
        for (Json column : json.get("columns").items().toList()) {
            String name = column.get("name").text();
            Json numbers = column.get("numbers");
            try {
                table = numbers.value() == null
                        ? table.column(name, column.get("texts").texts())
                        : table.column(
                                name, numbers.items().mapToDouble(Json::number).toArray());
            } catch (IllegalArgumentException e) {
                throw new InvalidInputException(json.place() + " is damaged: " + e.getMessage(), e);
            }
        }
        return table;
    }
}
