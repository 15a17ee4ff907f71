package dev.polyad.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The examples of the README and the manual: commands run, and Java code is code that compiles. */
@Execution(ExecutionMode.CONCURRENT)
class ManualIT {
    private static final Pattern FENCE = Pattern.compile("(?ms)^( *)```([^\\n]*)\\n(.*?)^ *```");
    private static final Pattern FILE = Pattern.compile("\\w+ file=(\\S+)");

    private record Block(String info, String text) {}

    static List<Path> pages() throws IOException {
        return Stream.concat(
                        Stream.of(Project.ROOT.resolve("README.md")),
                        Project.find(Project.ROOT.resolve("docs"), ".md").stream())
                .filter(Files::exists)
                .map(Project.ROOT::relativize)
                .toList();
    }

    private static List<Block> blocks(Path page) throws IOException {
        return FENCE.matcher(Files.readString(Project.ROOT.resolve(page)))
                .results()
                .map(fence -> new Block(
                        fence.group(2).strip(),
                        fence.group(3).indent(-fence.group(1).length())))
                .toList();
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("pages")
    @DisabledOnOs(OS.WINDOWS)
    void commandsSucceed(Path page, @TempDir Path folder) throws IOException, InterruptedException {
        List<String> commands = new ArrayList<>();
        for (Block block : blocks(page)) {
            Matcher file = FILE.matcher(block.info());
            if (file.matches()) {
                Files.createDirectories(folder.resolve(file.group(1)).getParent());
                Files.writeString(folder.resolve(file.group(1)), block.text());
            } else if (block.info().equals("sh")) {
                block.text()
                        .replace("\\\n", " ")
                        .lines()
                        .filter(line -> line.startsWith("polyad ") || line.startsWith("./polyad "))
                        .forEach(commands::add);
            }
        }
        for (String command : commands) {
            StringBuilder script = new StringBuilder("\"$0\"").append(command.substring(command.indexOf(' ')));
            Run run = Run.exec(folder, "sh -c", script, Project.LAUNCHER);
            assertEquals(0, run.status(), page + ": " + command + "\n" + run.err());
        }
    }

    @Test
    void javaExamplesAreCompiledCode() throws IOException {
        StringBuilder compiled = new StringBuilder();
        for (Path source : Project.find(Project.ROOT, ".java")) {
            String path = Project.ROOT.relativize(source).toString().replace('\\', '/');
            if (path.contains("/src/test/java/") || path.startsWith("examples/")) {
                compiled.append(Files.readString(source).replaceAll("\\s", ""));
            }
        }
        List<String> strays = new ArrayList<>();
        for (Path page : pages()) {
            for (Block block : blocks(page)) {
                if (block.info().equals("java") && compiled.indexOf(block.text().replaceAll("\\s", "")) < 0) {
                    strays.add(page + ":\n" + block.text());
                }
            }
        }
        assertEquals(List.of(), strays);
    }
}
