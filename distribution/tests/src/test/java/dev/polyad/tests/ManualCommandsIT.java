package dev.polyad.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Follows each page in an empty folder, as a reader of the archive would. CONTRIBUTING.md lists the kinds of block. */
@Tag("slow")
@DisabledOnOs(OS.WINDOWS)
@Execution(ExecutionMode.CONCURRENT)
class ManualCommandsIT {
    private static final Pattern FILE = Pattern.compile("\\w+ file=(\\S+)");

    /** A table's last cell, where that is a whole command. */
    private static final Pattern COMMAND_IN_TABLE = Pattern.compile("(?m)\\| `(polyad [^`A-Z]+)` \\|$");

    @TempDir
    Path folder;

    private final List<Process> background = new ArrayList<>();

    @AfterEach
    void stopBackgroundProcesses() {
        for (Process process : background) {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
    }

    @ParameterizedTest
    @MethodSource("dev.polyad.tests.Page#all")
    void commandsSucceed(Page page) throws IOException, InterruptedException {
        for (Page.Block block : page.blocks()) {
            Matcher file = FILE.matcher(block.info());
            if (file.matches()) {
                Files.createDirectories(folder.resolve(file.group(1)).getParent());
                Files.writeString(folder.resolve(file.group(1)), block.text());
            } else {
                follow(block);
            }
        }
        for (Matcher cell = COMMAND_IN_TABLE.matcher(page.prose()); cell.find(); ) {
            run(cell.group(1));
        }
    }

    private void follow(Page.Block block) throws IOException, InterruptedException {
        switch (block.info()) {
            // "mvn verify" is what runs these tests, and "./polyad" would build the checkout again.
            case "sh" -> run(block.text().replace("mvn verify\n", "").replace("./polyad ", "polyad "));
            case "sh background" -> start(block.text());
            case "sh maven" -> {
                assumeTrue(Boolean.getBoolean("polyad.installed"), "needs 'mvn install' and -Dpolyad.installed");
                run(block.text());
            }
            case "python" -> {
                assumeTrue(
                        Run.of(shell("python3 -c 'import numpy'"), process -> {})
                                        .status()
                                == 0,
                        "needs NumPy");
                Run.exec(folder, "python3 -c", new StringBuilder(block.text())).succeeded();
            }
            default -> {}
        }
    }

    private void run(String script) throws IOException, InterruptedException {
        Run run = Run.of(shell(script), process -> {});
        assertEquals(0, run.status(), script + run.out() + run.err());
    }

    /** Starts each command, and waits for its first line of output. */
    private void start(String commands) throws IOException {
        for (String command : commands.lines().toList()) {
            Process process = shell(command)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            background.add(process);
            assertNotNull(process.inputReader().readLine(), command);
        }
    }

    /** A shell that is set up as the manual says, with the tools of this JDK. */
    private ProcessBuilder shell(String script) {
        String setUp = Page.of("docs/cli.md").blocks().stream()
                .filter(block -> block.info().equals("sh setup"))
                .findFirst()
                .orElseThrow()
                .text();
        String prelude = "set -e; PATH=\"$JAVA_HOME/bin:$PATH\"; cd \"$0\"\n" + setUp + "cd \"$1\"\n";
        return Run.process(folder, "sh -c", new StringBuilder(prelude).append(script), Project.IMAGE, folder);
    }
}
