package dev.polyad.report.internal;

import dev.polyad.data.Findings;
import dev.polyad.spi.Format;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/** Writes findings as one page that needs no network. */
public final class HtmlFormat implements Format {
    @Override
    public String id() {
        return "html";
    }

    @Override
    public String description() {
        return "A report with plots, as one self-contained web page.";
    }

    @Override
    public List<String> extensions() {
        return List.of("html", "htm");
    }

    @Override
    public Set<Ability> abilities() {
        return Set.of(Ability.WRITE_FINDINGS);
    }

    @Override
    public void writeFindings(String title, Findings findings, Path path) throws IOException {
        Files.writeString(path, Page.of(title, findings));
    }
}
