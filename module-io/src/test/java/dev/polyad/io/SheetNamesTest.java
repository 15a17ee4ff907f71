package dev.polyad.io;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.polyad.Polyad;
import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SheetNamesTest {
    @Test
    void longTitlesKeepTheEndsThatTellThemApart(@TempDir Path folder) throws IOException {
        Findings.Builder findings = Findings.builder();
        for (String source : List.of("1 (soil)", "2")) {
            findings.table(
                    Table.titled("Displacement intervals of source " + source).column("low", new double[] {1}));
        }
        Path out = folder.resolve("tables.xlsx");
        Polyad.load().export("Sources", findings.build(), out);

        try (ZipFile zip = new ZipFile(out.toFile())) {
            String workbook = new String(
                    zip.getInputStream(zip.getEntry("xl/workbook.xml")).readAllBytes(), StandardCharsets.UTF_8);
            assertEquals(
                    List.of("Displacement in…source 1 (soil)", "Displacement in…als of source 2"),
                    Pattern.compile("name=\"(Displ[^\"]*)")
                            .matcher(workbook)
                            .results()
                            .map(name -> name.group(1))
                            .toList());
        }
    }
}
