package dev.polyad.io.internal.model;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Findings;
import dev.polyad.data.Metric;
import dev.polyad.data.Table;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Findings as they stand in {@code meta.json}. */
final class FindingsJson {
    /** Release 1.0.0 stored no labels, and its reports showed these. */
    private static final List<Metric> OF_FIRST_RELEASE = List.of(
            Metric.named("relativeError").as(Metric.Importance.KEY),
            Metric.named("coreConsistency").in("%"),
            Metric.named("splitHalf").labelled("split-half agreement"),
            Metric.named("kruskalRankSum").labelled("sum of k-ranks"),
            Metric.named("kruskalRankNeeded").labelled("sum needed for uniqueness"),
            Metric.named("qTrue").labelled("Q (true)"),
            Metric.named("qRobust").labelled("Q (robust)"),
            Metric.named("qExpected").labelled("Q (expected)"));

    private FindingsJson() {}

    static Map<String, Object> tree(Findings findings) {
        Map<String, Object> tree = new LinkedHashMap<>();
        tree.put("metrics", findings.metrics());
        tree.put(
                "metricLabels",
                findings.metricsByImportance().stream().map(FindingsJson::tree).toList());
        tree.put("notes", findings.notes());
        tree.put("warnings", findings.warnings());
        tree.put("tables", findings.tables().stream().map(FindingsJson::tree).toList());
        return tree;
    }

    private static Map<String, Object> tree(Metric metric) {
        return new TreeMap<>(Map.of(
                "name",
                metric.name(),
                "label",
                metric.label(),
                "unit",
                metric.unit(),
                "importance",
                metric.importance().name().toLowerCase(Locale.ROOT)));
    }

    private static Map<String, Object> tree(Table table) {
        Map<String, Object> tree = new LinkedHashMap<>();
        tree.put("title", table.title());
        tree.put("heading", table.heading());
        tree.put("section", table.section());
        tree.put("caption", table.caption());
        tree.put("view", table.view().name().toLowerCase(Locale.ROOT));
        tree.put("valueName", table.valueName());
        tree.put("seriesName", table.seriesName());
        if (table.isFigure()) {
            tree.put("figure", "small");
        }
        table.colourRange()
                .ifPresent(range -> tree.put(
                        "colourRange", new TreeMap<String, Object>(Map.of("low", range.low(), "high", range.high()))));
        if (table.isForExportOnly()) {
            tree.put("only", "export");
        }
        if (!table.logBars().isEmpty()) {
            tree.put("logBars", table.logBars());
        }
        if (!table.guides().isEmpty()) {
            tree.put(
                    "guides",
                    table.guides().stream()
                            .map(guide -> new TreeMap<String, Object>(Map.of(
                                    "across",
                                    guide.across(),
                                    "up",
                                    guide.up(),
                                    "run",
                                    guide.run(),
                                    "rise",
                                    guide.rise())))
                            .toList());
        }
        if (!table.marks().isEmpty()) {
            tree.put(
                    "marks",
                    table.marks().stream()
                            .map(mark -> new TreeMap<String, Object>(
                                    Map.of("across", mark.across(), "up", mark.up(), "label", mark.label())))
                            .toList());
        }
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
        Json labels = json.get("metricLabels");
        List<Metric> declared = labels.value() == null
                ? OF_FIRST_RELEASE
                : labels.items().map(FindingsJson::metric).toList();
        json.get("metrics")
                .fields()
                .forEach((name, value) -> findings.metric(
                        declared.stream()
                                .filter(metric -> metric.name().equals(name))
                                .findFirst()
                                .orElseGet(() -> Metric.named(name)),
                        value.number()));
        json.get("notes").texts().forEach(findings::note);
        json.get("warnings").texts().forEach(findings::warn);
        json.get("tables").items().map(FindingsJson::table).forEach(findings::table);
        return findings.build();
    }

    private static Metric metric(Json json) {
        return Metric.named(json.get("name").text())
                .labelled(json.get("label").text())
                .in(json.get("unit").text())
                .as(json.get("importance").constant(Metric.Importance.class));
    }

    private static Table table(Json json) {
        Table table = Table.titled(json.get("title").text())
                .withHeading(json.get("heading").text())
                .inSection(json.get("section").text())
                .withCaption(json.get("caption").text())
                .as(
                        json.get("view").constant(Table.View.class),
                        json.get("valueName").text())
                .withSeriesName(json.get("seriesName").text());
        table = json.get("figure").value() == null ? table : table.asFigure();
        Json range = json.get("colourRange");
        table = range.value() == null
                ? table
                : table.withColourRange(new Table.Range(
                        range.get("low").number(), range.get("high").number()));
        table = (json.get("only").value() == null ? table : table.forExportOnly())
                .withLogBars(json.get("logBars").text());
        for (Json guide : json.get("guides").items().toList()) {
            table = table.withGuide(new Table.Guide(
                    guide.get("across").number(),
                    guide.get("up").number(),
                    guide.get("run").number(),
                    guide.get("rise").number()));
        }
        for (Json mark : json.get("marks").items().toList()) {
            table = table.withMark(new Table.Mark(
                    mark.get("across").number(),
                    mark.get("up").number(),
                    mark.get("label").text()));
        }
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
