package dev.polyad.tests;

import static dev.polyad.tests.Run.polyad;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.Rank;
import dev.polyad.model.Model;
import dev.polyad.storage.Transfer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Failures after or beside the real work, which must cost neither that work nor the user's disk. */
@DisabledOnOs(OS.WINDOWS)
class LostWorkIT {
    private static final String FIT = "fit cp example:fluorescence --rank 2 --starts 1";

    @TempDir
    Path folder;

    /** A format for files named *.odd, which does this after it has begun to write. */
    private Path oddFormat(String action) throws IOException {
        PluginJar.write(folder.resolve("plugins/odd.jar"), "Format", """
                import java.io.*; import java.nio.file.*;
                public class Sample implements Format {
                    public String id() { return "odd"; }
                    public String description() { return "Fails."; }
                    public List<String> extensions() { return List.of("odd"); }
                    public Set<Ability> abilities() { return Set.of(Ability.WRITE_DATA, Ability.WRITE_FINDINGS); }
                    public void write(Dataset data, Path path, Parameters options) throws IOException { writeFindings("", null, path); }
                    public void writeFindings(String title, Findings findings, Path path) throws IOException {
                        Files.write(path, new byte[3_000_000]);
                        %s
                    }
                }
                """.formatted(action), "");
        return folder.resolve("plugins");
    }

    private List<String> hidden() {
        return Stream.of(folder.toFile().list())
                .filter(name -> name.startsWith(".polyad-"))
                .toList();
    }

    @Test
    void theModelOutlivesAReportThatRunsOutOfMemory() throws IOException {
        Path model = folder.resolve("m.npz");
        Run run = polyad(
                FIT,
                "--no-diagnose --plugins",
                oddFormat("throw new OutOfMemoryError();"),
                "--out",
                model,
                "--report",
                folder.resolve("r.odd"));
        assertEquals(1, run.status());
        assertTrue(run.err().contains("the model itself is saved in " + model), run.err());
        assertEquals("cp", polyad("info --json", model).json().get("family").asText());
        assertEquals(List.of(), hidden());
    }

    @Test
    @Tag("slow")
    void theModelOutlivesAProcessThatIsKilledInItsDiagnostics() throws IOException, InterruptedException {
        PluginJar.write(folder.resolve("plugins/a.jar"), "Domain", """
                public class Sample implements Domain {
                    public String id() { return "fatal"; }
                    public String description() { return "Dies."; }
                    public Findings diagnose(Dataset data, dev.polyad.model.Model model) { Runtime.getRuntime().halt(137); return null; }
                }
                """, "");
        assertEquals(
                137,
                Run.exec(folder, Project.LAUNCHER, FIT, "--plugins plugins --diagnose --out m.npz")
                        .status());
        assertEquals(
                "cp",
                polyad("info --json", folder.resolve("m.npz"))
                        .json()
                        .get("family")
                        .asText());
    }

    @Test
    void aFullDiskIsNamedAndTheEarlierFileStays() throws IOException {
        Path out = Files.writeString(folder.resolve("x.odd"), "earlier");
        polyad(
                        "convert example:fluorescence",
                        out,
                        "--plugins",
                        oddFormat("throw new IOException(\"No space left on device\");"))
                .refused("polyad: " + out + ": the disk is full");
        assertEquals("earlier", Files.readString(out));
    }

    @Test
    void aFitGoesOnWithoutItsCheckpoint() throws IOException {
        Path checkpoint = folder.resolve("c.npz");
        try (Polyad polyad = Polyad.load()) {
            polyad("generate cp", folder.resolve("x.npy"), "--noise 0.1").succeeded();
            FitResult<?> result = polyad.fit(
                    polyad.read(folder.resolve("x.npy")),
                    FitRequest.of("cp", Rank.parse("3"), Model.class)
                            .solver("als")
                            .checkpoint(checkpoint, 1e-9)
                            .onProgress(progress -> {
                                if (!Files.isDirectory(checkpoint)
                                        && checkpoint.toFile().delete()) {
                                    assertTrue(checkpoint.toFile().mkdir());
                                }
                            }));
            assertTrue(result.converged());
            assertTrue(result.findings()
                    .warnings()
                    .toString()
                    .contains("A checkpoint could not be written, and the fit went on: " + checkpoint));
        }
    }

    /** Acts on a process that is in the middle of a write which it cannot be interrupted in. */
    private Run duringWrite(Run.Action action) throws IOException, InterruptedException {
        oddFormat(
                "Files.createFile(Path.of(\"begun\")); new java.util.concurrent.Semaphore(0).acquireUninterruptibly();");
        return Run.of(
                Run.process(folder, Project.LAUNCHER, "convert example:fluorescence x.odd --plugins plugins"),
                process -> {
                    while (process.isAlive() && !Files.exists(folder.resolve("begun"))) {
                        Thread.sleep(20);
                    }
                    action.on(process);
                });
    }

    @Test
    @Tag("slow")
    void aSignalLeavesNoPartialFile() throws IOException, InterruptedException {
        assertEquals(143, duringWrite(Process::destroy).status());
        assertEquals(List.of(), hidden());
    }

    @Test
    @Tag("slow")
    void theNextWriteClearsUpAfterADeadProcessButNotALiveOne() throws IOException, InterruptedException {
        duringWrite(process -> {
            polyad("generate cp", folder.resolve("a.npy")).succeeded();
            assertEquals(1, hidden().size());
            process.destroyForcibly();
        });
        assertEquals(1, hidden().size());
        polyad("generate cp", folder.resolve("b.npy")).succeeded();
        assertEquals(List.of(), hidden());
    }

    @Test
    @Tag("slow")
    void aTerminalSeesALongWrite() throws IOException, InterruptedException {
        oddFormat("java.util.concurrent.locks.LockSupport.parkNanos(2_000_000_000L);");
        Run run = Run.exec(
                folder,
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-Dpolyad.terminal=true -cp",
                Project.IMAGE.resolve("lib/*"),
                "dev.polyad.cli.Main convert example:fluorescence x.odd --plugins plugins");
        assertTrue(run.succeeded().err().contains("\rwriting x.odd: 3 MB"), run.err());
    }

    @Test
    void aReadCountsItsPasses() throws IOException {
        String status = Transfer.reading(Path.of("x.csv"), 4_000_000).during(() -> {
            Transfer.counted(new ByteArrayInputStream(new byte[5_000_000])).readAllBytes();
            return Transfer.status(Duration.ZERO).orElseThrow();
        });
        assertTrue(status.startsWith("reading x.csv: pass 2, 25% of 4 MB"), status);
    }

    @Test
    void missingCodesOfABinaryInputStillGoToTheOutput() throws IOException {
        polyad("generate cp", folder.resolve("x.npy"), "--missing 0.5").succeeded();
        polyad("convert", folder.resolve("x.npy"), folder.resolve("x.csv"), "--missing=-777")
                .succeeded();
        assertTrue(Files.readString(folder.resolve("x.csv")).contains(",-777"));
    }
}
