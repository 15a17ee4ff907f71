package dev.polyad.tests;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A page of the manual, by its path within the checkout. */
record Page(Path path) {
    private static final Pattern FENCE = Pattern.compile("(?ms)^( *)```([^\\n]*)\\n(.*?)^ *```");
    private static final Pattern SPAN = Pattern.compile("`([^`]+)`");

    /** A fenced block, with the words after its opening fence. */
    record Block(String info, String text) {}

    static List<Page> all() throws IOException {
        return Stream.concat(
                        Stream.of("README.md", "CONTRIBUTING.md").map(Project.ROOT::resolve),
                        Project.find(Project.ROOT.resolve("docs"), ".md").stream())
                .map(file -> new Page(Project.ROOT.relativize(file)))
                .toList();
    }

    static Page of(String path) {
        return new Page(Path.of(path));
    }

    private String text() {
        try {
            return Files.readString(Project.ROOT.resolve(path));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    List<Block> blocks() {
        return FENCE.matcher(text())
                .results()
                .map(fence -> new Block(
                        fence.group(2).strip(),
                        fence.group(3).indent(-fence.group(1).length())))
                .toList();
    }

    /** The text outside the blocks. */
    String prose() {
        return FENCE.matcher(text()).replaceAll("");
    }

    /** The code within sentences and tables. */
    List<String> spans() {
        return SPAN.matcher(prose()).results().map(span -> span.group(1)).toList();
    }

    /** As GitHub makes them from headings. */
    List<String> anchors() {
        return prose().lines()
                .filter(line -> line.startsWith("#"))
                .map(line -> line.replaceFirst("#+ ", "")
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\p{L}\\p{Nd} _-]", "")
                        .replace(' ', '-'))
                .toList();
    }

    @Override
    public String toString() {
        return path.toString();
    }
}
