package dev.polyad.options;

import dev.polyad.Polyad;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.data.Table;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Writes a saved model's tables with its provenance, as a report or a spreadsheet. */
public final class ModelExport {
    /** A spreadsheet's cell holds little more than this many characters. */
    private static final int LONGEST_VALUE = 30_000;

    private ModelExport() {}

    /** Writes in the format of the path's extension. */
    public static void write(Polyad polyad, ModelFile model, Path path) {
        Map<String, String> provenance = model.provenance();
        String rank = provenance.getOrDefault("rank", "");
        String title = (provenance.containsKey("input") ? provenance.get("input") + ": " : "")
                + polyad.family(model.familyOrDefault()).title() + " model"
                + (rank.isEmpty() ? "" : " of rank " + rank);
        polyad.export(title, withProvenance(polyad.describe(model), provenance), path);
    }

    /** The findings with a last table, of how they came about. */
    public static Findings withProvenance(Findings findings, Map<String, String> provenance) {
        if (provenance.isEmpty()) {
            return findings;
        }
        return Findings.builder()
                .addAll(findings)
                .table(Table.titled("Provenance")
                        .inSection("Provenance")
                        .column("setting", List.copyOf(provenance.keySet()))
                        .column(
                                "value",
                                provenance.values().stream()
                                        .map(value -> value.length() <= LONGEST_VALUE
                                                ? value
                                                : value.substring(0, LONGEST_VALUE)
                                                        + "... (the model file has the rest)")
                                        .toList()))
                .build();
    }
}
