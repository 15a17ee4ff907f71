package dev.polyad.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.polyad.cli.Main;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A finished command. */
record Run(int status, String out, String err) {
    private static final int LONGEST_SECONDS = 300;

    /** Runs polyad in this process. A text is split into words at its spaces; a path is one word. */
    static Run polyad(Object... parts) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Main.run(out, err, words(parts).toArray(String[]::new));
        return new Run(status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }

    /** A process in a folder, on this Java and with a class archive that stays in the build folder. */
    static ProcessBuilder process(Path folder, Object... parts) {
        ProcessBuilder builder = new ProcessBuilder(words(parts)).directory(folder.toFile());
        builder.environment().keySet().removeAll(Set.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "POLYAD_JAVA_OPTS"));
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        // Making an archive takes seconds, which only the launcher that many tests share earns back.
        boolean shared = parts[0].equals(Project.LAUNCHER) || parts[0].equals("sh -c");
        builder.environment()
                .put("POLYAD_CACHE", shared ? Project.ARCHIVES.resolve("cache").toString() : "");
        return builder;
    }

    static Run exec(Path folder, Object... parts) throws IOException, InterruptedException {
        return of(process(folder, parts), process -> {});
    }

    interface Action {
        void on(Process process) throws IOException, InterruptedException;
    }

    /** Starts a process, acts on it while it runs, and waits for its end. */
    static Run of(ProcessBuilder builder, Action meanwhile) throws IOException, InterruptedException {
        Path out = Files.createTempFile("polyad", ".out");
        Path err = Files.createTempFile("polyad", ".err");
        Process process =
                builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
        try {
            process.getOutputStream().close();
            meanwhile.on(process);
            assertTrue(process.waitFor(LONGEST_SECONDS, TimeUnit.SECONDS), "still running: " + builder.command());
            return new Run(process.exitValue(), Files.readString(out), Files.readString(err));
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
            Files.delete(out);
            Files.delete(err);
        }
    }

    private static List<String> words(Object... parts) {
        return Arrays.stream(parts)
                .flatMap(part -> part instanceof String text ? Stream.of(text.split(" ")) : Stream.of(part.toString()))
                .toList();
    }

    Run succeeded() {
        assertEquals(0, status, err + out);
        return this;
    }

    /** Standard output as exactly one strict JSON value. */
    JsonNode json() throws IOException {
        return new ObjectMapper()
                .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                .readTree(succeeded().out);
    }

    double number(String field) throws IOException {
        assertTrue(json().path(field).isNumber(), field + " in " + out);
        return json().get(field).asDouble();
    }

    /** Exit 2, no result, and one line that holds the cause. */
    void refused(String cause) {
        assertEquals(2, status, err + out);
        assertEquals("", out);
        assertEquals(1, err.lines().count(), err);
        assertTrue(err.contains(cause), err);
    }
}
