package dev.polyad.osgi.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.Polyad;
import dev.polyad.osgi.tests.client.Client;
import dev.polyad.osgi.tests.plugins.Idle;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs {@code bin/polyad-osgi} as a user does, from a folder with a space in its name. */
@DisabledOnOs(OS.WINDOWS)
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Tag("slow")
class LauncherIT {
    private static Path script;

    @TempDir
    Path folder;

    private Process process;
    private String compiler = "-XX:TieredStopAtLevel=1";

    @BeforeAll
    static void install(@TempDir Path parent) throws IOException {
        Path home = parent.resolve("polyad home");
        try (Stream<Path> files = Files.walk(Felix.HOME)) {
            for (Path file : files.toList()) {
                Files.copy(file, home.resolve(Felix.HOME.relativize(file)));
            }
        }
        script = home.resolve("bin/polyad-osgi");
    }

    @AfterEach
    void stop() {
        process.destroyForcibly();
    }

    private void launch(String... args) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(Stream.concat(Stream.of("sh", script.toString()), Stream.of(args))
                        .toList())
                .directory(folder.toFile())
                .redirectErrorStream(true);
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().put("POLYAD_JAVA_OPTS", compiler + " -Djava.io.tmpdir=.");
        process = builder.start();
    }

    private String run(int exitCode, String... args) throws Exception {
        launch(args);
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertEquals(exitCode, process.waitFor(), output);
        return output;
    }

    private void type(String line) throws IOException {
        Writer keyboard = process.outputWriter();
        keyboard.write(line + "\n");
        keyboard.flush();
    }

    /** Waits for a line, and gives those before it. */
    private String expect(String pattern) throws IOException {
        BufferedReader screen = process.inputReader();
        StringBuilder seen = new StringBuilder();
        for (String line = screen.readLine(); line != null; line = screen.readLine()) {
            if (line.matches(".*" + pattern + ".*")) {
                return seen.toString();
            }
            seen.append(line).append('\n');
        }
        throw new AssertionError("no line has '" + pattern + "' in:\n" + seen);
    }

    @Test
    void oneCommandRunsAndLeavesNothingBehind() throws Exception {
        String output = run(0, "list");

        assertTrue(output.matches("(?s).*solver +cp als +dev.polyad.cp 1\\..*"), output);
        assertFalse(output.contains("polyad-osgi:"), output);
        assertArrayEquals(new String[0], folder.toFile().list());
    }

    @ParameterizedTest
    @CsvSource({
        "fit cp absent.npy --rank 2, absent.npy: no such file",
        "fit cp absent.npy --rnak 2, unknown option '--rnak'",
        "fit cp absent.npy --rank=2 --checkpoint-every=1, needs --checkpoint",
        "--deploy absent, not 'absent'"
    })
    void badUsageExitsWithTwo(String line, String message) throws Exception {
        String output = run(2, line.split(" "));

        InFelix.assertContains(message, output);
        assertFalse(output.contains("\tat "), output);
    }

    @Test
    void aModelIsFittedAndSavedByOneCommandAndInTheShell() throws Exception {
        Polyad polyad = Polyad.load();
        new Client(polyad).roundTrip(folder.resolve("data.npy"));
        String fit =
                "fit cp data.npy --rank 2 --solver rals --scale 0 --constraint 0,1=l1:strength=1e-6 --tol 1e-7 --out ";

        InFelix.assertContains("relative error 0.00", run(0, (fit + "command.npz").split(" ")));
        launch();
        type(fit + "shell.npz; echo saved");
        InFelix.assertContains("relative error 0.00", expect("saved"));

        assertEquals(-1, Files.mismatch(folder.resolve("command.npz"), folder.resolve("shell.npz")));
        InFelix.assertContains(
                "l1:strength=1e-6", polyad.open(folder.resolve("shell.npz")).provenance());
    }

    @Test
    void theVectorKernelsRunWithoutAWarning() throws Exception {
        compiler = "";
        new Client(Polyad.load()).roundTrip(folder.resolve("data.npy"));
        String output = run(0, "fit cp data.npy --rank 2".split(" "));

        InFelix.assertContains("s, vector kernel", output);
        assertFalse(output.contains("incubator"), output);
    }

    @Test
    void anInputIsNeverOverwritten() throws Exception {
        Path data = folder.resolve("data.npz");
        new Client(Polyad.load()).roundTrip(data);
        byte[] before = Files.readAllBytes(data);
        String fit = "fit cp data.npz --rank 1 --out ./data.npz";

        InFelix.assertContains("will not be overwritten", run(2, fit.split(" ")));
        InFelix.assertContains(
                "will not be overwritten",
                run(2, "fit cp . --rank 1 --uncertainty data.npz --out data.npz".split(" ")));
        launch();
        type("polyad:" + fit);
        expect("will not be overwritten");
        assertArrayEquals(before, Files.readAllBytes(data));
    }

    @Test
    void theShellFollowsTheDeployFolder() throws Exception {
        Path jar = folder.resolve("idle.jar");
        Files.writeString(folder.resolve("corrupt.jar"), "not a zip");
        Jar.ofSolvers("plain", Idle.class).without("Bundle-SymbolicName").writeTo(folder.resolve("plain.jar"));
        launch("--deploy", folder.toString());
        expect("corrupt.jar could not be deployed");
        expect("plain.jar could not be deployed: it is no OSGi bundle");
        type("lb");
        expect("Active.*Polyad core");

        Jar.ofSolvers("idle", Idle.class).writeTo(jar);
        expect("installed idle.jar");
        type("polyad:list");
        expect("cp idle +idle 1.0.0");

        Jar.ofSolvers("idle", Idle.class).version("1.1.0").writeTo(jar);
        expect("updated idle.jar");
        type("polyad:list");
        expect("cp idle +idle 1.1.0");

        Files.delete(jar);
        expect("uninstalled idle.jar");
        type("polyad:list; echo listed");
        assertFalse(expect("listed").contains("cp idle"));

        process.outputWriter().close();
        assertEquals(0, process.waitFor());
    }
}
