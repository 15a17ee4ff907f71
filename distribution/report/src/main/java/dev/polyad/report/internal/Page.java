package dev.polyad.report.internal;

import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import dev.polyad.report.internal.plot.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** The whole page: the verdict, then the findings' tables by section, in the order that they come. */
final class Page {

    static final String PROVENANCE = "Provenance";

    private static final String UNNAMED = "Results";

    /** A section with more figures than this shows the first few and folds the rest away. */
    private static final int MOST_FIGURES = 24;

    private static final int FIGURES_SHOWN_AT_FIRST = 6;

    private Page() {}

    static String of(String title, Findings findings) throws IOException {
        Map<String, List<Table>> tables = findings.tables().stream()
                .filter(table -> !table.isForExportOnly())
                .collect(Collectors.groupingBy(
                        table -> table.section().isEmpty() ? UNNAMED : table.section(),
                        LinkedHashMap::new,
                        Collectors.toList()));

        Map<String, String> sections = new LinkedHashMap<>();
        tables.forEach((heading, ofSection) -> sections.put(heading, section(ofSection)));

        StringBuilder links = new StringBuilder();
        StringBuilder body = new StringBuilder();
        List<String> headings = List.copyOf(sections.keySet());
        for (int i = 0; i < headings.size(); i++) {
            String heading = Text.escape(headings.get(i));
            links.append("<a href='#section-" + i + "'>" + heading + "</a>");
            body.append("<section id='section-" + i + "'><h2>" + heading + "</h2>\n")
                    .append(sections.get(headings.get(i)))
                    .append("</section>\n");
        }
        String script = resource("report.js");
        return """
                <!DOCTYPE html>
                <html lang='en'>
                <head>
                <meta charset='utf-8'>
                <meta http-equiv='Content-Security-Policy' content="default-src 'none'; img-src data:; \
                style-src 'unsafe-inline'; script-src 'sha256-%s'">
                <meta name='viewport' content='width=device-width, initial-scale=1'>
                <title>%s</title>
                <style>%s</style>
                </head>
                <body>
                <header><p class='brand'>Polyad report</p><h1>%s</h1></header>
                %s<nav>%s</nav>
                <main>
                %s</main>
                <script>%s</script>
                </body>
                </html>
                """.formatted(
                        sha256(script),
                        Text.escape(title),
                        resource("report.css"),
                        Text.escape(title),
                        Verdict.html(findings),
                        links,
                        body,
                        script);
    }

    /** A caption that every table shares is given once, under the heading. */
    private static String section(List<Table> tables) {
        String caption = tables.get(0).caption();
        boolean shared = tables.size() > 1
                && tables.stream().allMatch(table -> table.caption().equals(caption));
        return (shared ? paragraph(caption) : "")
                + grid(tables.stream()
                        .map(table -> Figures.of(shared ? table.withCaption("") : table))
                        .toList());
    }

    private static String grid(List<String> figures) {
        if (figures.size() <= MOST_FIGURES) {
            return "<div class='figures'>" + String.join("\n", figures) + "</div>\n";
        }
        return grid(figures.subList(0, FIGURES_SHOWN_AT_FIRST)) + "<details><summary>Show the other "
                + (figures.size() - FIGURES_SHOWN_AT_FIRST)
                + "</summary><div class='figures'>"
                + String.join("\n", figures.subList(FIGURES_SHOWN_AT_FIRST, figures.size()))
                + "</div></details>\n";
    }

    static String paragraph(String caption) {
        return caption.isBlank() ? "" : "<p class='caption'>" + Text.escape(caption.strip()) + "</p>";
    }

    /** With the line ends that a browser sees, since it checks the script against its hash. */
    private static String resource(String name) throws IOException {
        try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
        }
    }

    private static String sha256(String text) {
        try {
            return Base64.getEncoder()
                    .encodeToString(MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java runtime has SHA-256", e);
        }
    }
}
