package dev.polyad.tests;

import static dev.polyad.tests.Run.polyad;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What only a real process shows: the streams, the locale, signals, memory and the module path. */
@DisabledOnOs(OS.WINDOWS)
@Tag("slow")
class LauncherIT {
    private static final String ENDLESS = "fit cp example:fluorescence --rank 5 --solver als --starts 1 --tol 0";

    @TempDir
    Path folder;

    @Test
    void theJvmAddsNothingToTheStreamsAndStillUsesVectors() throws IOException, InterruptedException {
        String fit = "fit cp example:fluorescence --rank 3 --json";
        Run run = Run.exec(folder, Project.LAUNCHER, fit);

        assertEquals("", run.err());
        assertEquals(polyad(fit).json().get("kernel"), run.json().get("kernel"));
        Run.exec(folder, Project.LAUNCHER, "fit cp absent.npy --rank 3").refused("absent.npy");
    }

    @Test
    void namesAndNumbersSurviveAnyLocale() throws IOException, InterruptedException {
        // The shell makes the name, since this JVM may itself be in the C locale.
        String script = "name=$(printf 'm\\303\\274ller.npy'); \"$0\" generate cp \"$name\" >/dev/null"
                + " && \"$0\" fit cp \"$name\" --rank 1 --out \"$name.npz\"; status=$?; rm -f \"$name\"*; exit $status";
        ProcessBuilder builder = Run.process(folder, "sh -c", new StringBuilder(script), Project.LAUNCHER);
        builder.environment().put("LC_ALL", "C");
        builder.environment().put("POLYAD_JAVA_OPTS", "-Duser.language=de -Duser.country=DE");

        String out = Run.of(builder, process -> {}).succeeded().out();

        assertTrue(out.contains("müller.npy.npz"), out);
        assertTrue(Pattern.compile("relative error +0\\.\\d+").matcher(out).find(), out);
    }

    @Test
    void tooLittleMemoryIsExplained() throws IOException, InterruptedException {
        ProcessBuilder builder = Run.process(folder, Project.LAUNCHER, "generate cp x.npy --shape 300x300x300");
        builder.environment().put("POLYAD_JAVA_OPTS", "-Xmx100m -XX:+UseG1GC");

        Run.of(builder, process -> {}).refused("-Xmx");
    }

    @Test
    void aSignalSavesTheBestModel() throws IOException, InterruptedException {
        Run run = stopped(Process::destroy);

        assertEquals("cancelled", run.json().get("stopReason").asText());
        assertEquals(
                run.number("relativeError"),
                polyad("info --json", folder.resolve("m.npz")).number("relativeError"));
    }

    @Test
    void aKilledFitResumesFromItsCheckpoint() throws IOException, InterruptedException {
        assertNotEquals(0, stopped(Process::destroyForcibly).status());
        assertFalse(Files.exists(folder.resolve("m.npz")));
        Path checkpoint = folder.resolve("c.npz");
        int done = polyad("info --json", checkpoint)
                .json()
                .at("/provenance/checkpointIterations")
                .asInt();
        String limit = "--json --max-iter " + (done + 5);

        Run resumed = polyad(ENDLESS, limit, "--resume", checkpoint, "--checkpoint", checkpoint);

        assertEquals(5, resumed.json().get("history").size());
        assertEquals(done + 5, resumed.number("iterations"));
        assertEquals(polyad(ENDLESS, limit).number("relativeError"), resumed.number("relativeError"), 1e-9);
    }

    /** Stops an endless fit once its first checkpoint shows that it is iterating. */
    private Run stopped(Consumer<Process> signal) throws IOException, InterruptedException {
        String options = "--max-iter 2000000000 --json --out m.npz --checkpoint c.npz --checkpoint-every 0.01";
        return Run.of(Run.process(folder, Project.LAUNCHER, ENDLESS, options), process -> {
            while (process.isAlive() && !Files.exists(folder.resolve("c.npz"))) {
                Thread.sleep(20);
            }
            signal.accept(process);
        });
    }

    @Test
    void runsOnTheModulePath() throws IOException, InterruptedException {
        polyad("generate cp", folder.resolve("x.npz")).succeeded();
        PluginJar.write(folder.resolve("plugins/a.jar"), "Command", PluginJar.command("sample", "", "\"\""), "");

        Run run = Run.exec(
                folder,
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "--module-path",
                Project.IMAGE.resolve("lib"),
                "--module dev.polyad.cli/dev.polyad.cli.Main fit cp x.npz --rank 3 --out m.npz --json --plugins plugins");

        assertEquals(0, run.number("relativeError"), 1e-6);
        assertEquals("scalar", run.json().get("kernel").asText());
        assertEquals("", run.err());
    }
}
