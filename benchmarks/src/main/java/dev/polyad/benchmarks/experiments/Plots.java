package dev.polyad.benchmarks.experiments;

import dev.polyad.Polyad;
import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Saves a plot as the report draws it. */
final class Plots {
    private Plots() {}

    static void save(Polyad polyad, Table table, String name) {
        try {
            Path page = Files.createTempFile("polyad-plot", ".html");
            polyad.export(name, Findings.builder().table(table).build(), page);
            String html = Files.readString(page);
            Files.delete(page);
            String svg = html.substring(html.indexOf("<svg"), html.indexOf("</svg>")) + "</svg>\n";
            Files.writeString(Files.createDirectories(Path.of("docs", "images")).resolve(name + ".svg"), svg);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
