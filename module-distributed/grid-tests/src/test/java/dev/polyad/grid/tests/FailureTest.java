package dev.polyad.grid.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.PluginException;
import dev.polyad.Polyad;
import dev.polyad.data.ModelFile;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Tag("slow")
class FailureTest {
    /** A heap that holds half of a tensor of {@link #LARGE}, 64 MB, but not all of it. */
    private static final String SMALL_HEAP = "56m";

    private static final int[] LARGE = {200, 200, 200};

    private final Polyad polyad = Polyad.load();
    private final Processes processes = new Processes();

    @TempDir
    Path folder;

    @AfterEach
    void stop() {
        processes.close();
    }

    private Path write(Problem problem) {
        Path file = folder.resolve("data.npy");
        polyad.write(problem.data(), file);
        return file;
    }

    private static void awaitFile(Path file, Process writer) throws InterruptedException {
        while (!Files.exists(file)) {
            assertFalse(writer.waitFor(20, TimeUnit.MILLISECONDS), "the fit has ended");
        }
    }

    @Test
    void theFitGoesOnWithoutAKilledAndASilentWorker() throws IOException {
        List<Processes.Worker> workers = processes.workers(4, "64m");
        Problem problem = Problem.of(23, 19, 17)
                .with(FitRequest::nonnegative)
                .after(3, () -> workers.get(0).signal("KILL"))
                .after(7, () -> workers.get(2).signal("STOP"));
        FitResult<CpModel> result = problem.fit(polyad, "grid:timeout=6,workers=" + Processes.addresses(workers));
        problem.assertIsLocalModel(polyad, result.model());
        assertEquals(2, result.findings().metric("gridWorkers"));
        String warnings = result.findings().warnings().toString();
        assertTrue(warnings.contains("The worker " + workers.get(0).address()), warnings);
        assertTrue(warnings.contains("The worker " + workers.get(2).address() + " was silent for 6.0 s"), warnings);

        workers.get(2).signal("CONT");
        Problem next = Problem.of(9, 8, 7);
        next.assertIsLocalModel(
                polyad,
                next.fit(polyad, "grid:workers=" + workers.get(2).address()).model());
        String refusal = assertThrows(
                        InvalidInputException.class,
                        () -> next.fit(polyad, "grid:workers=" + workers.get(0).address()))
                .getMessage();
        assertTrue(refusal.contains(workers.get(0).address() + " cannot be reached"), refusal);
    }

    @Test
    void survivorsWithoutTheMemoryLeaveACheckpointAndTheWorkersName() throws IOException {
        List<Processes.Worker> workers = processes.workers(2, SMALL_HEAP);
        Path checkpoint = folder.resolve("checkpoint.npz");
        Problem problem = Problem.of(LARGE).with(fit -> fit.maxIterations(5));
        Problem failing = problem.with(fit -> fit.checkpoint(checkpoint, 3600))
                .after(3, () -> workers.get(1).signal("KILL"));
        String message = assertThrows(
                        PluginException.class,
                        () -> failing.fit(polyad, "grid:timeout=60,workers=" + Processes.addresses(workers)))
                .getMessage();
        for (String part : List.of("the worker " + workers.get(1).address(), "MB of memory", "iteration 3 is saved")) {
            assertTrue(message.contains(part), message);
        }
        FitRequest<CpModel> resumed = Cp.rank(3).solver("als").tolerance(0).maxIterations(5);
        problem.assertIsLocalModel(
                polyad,
                polyad.fit(problem.data(), resumed.resumeFrom(polyad.open(checkpoint)))
                        .model());
    }

    @Test
    void aTensorLargerThanEveryHeapIsFitted() throws IOException {
        Problem problem = Problem.of(LARGE);
        Path out = folder.resolve("model.npz");
        String output = Processes.output(processes.polyad(
                SMALL_HEAP,
                "fit",
                "cp",
                write(problem),
                "--rank",
                3,
                "--solver",
                "als",
                "--max-iter",
                3,
                "--workers",
                3,
                "--backend",
                "grid:timeout=60,java-options=-Xmx" + SMALL_HEAP,
                "--out",
                out));
        assertTrue(output.contains("3 read a file"), output);
        new Problem(problem.data(), Cp.rank(3).solver("als").maxIterations(3))
                .assertIsLocalModel(polyad, (CpModel) polyad.model(polyad.open(out)));
    }

    private Process endlessFit(Problem problem, Object workers) throws IOException, InterruptedException {
        return endlessFit(problem, workers, 60);
    }

    private Process endlessFit(Problem problem, Object workers, int timeout) throws IOException, InterruptedException {
        Path checkpoint = folder.resolve("checkpoint.npz");
        Process driver = processes.polyad(
                "128m",
                "fit",
                "cp",
                write(problem),
                "--rank",
                3,
                "--solver",
                "als",
                "--tol",
                0,
                "--max-iter",
                10_000_000,
                "--workers",
                workers,
                "--backend",
                "grid:timeout=" + timeout,
                "--checkpoint",
                checkpoint,
                "--out",
                folder.resolve("model.npz"));
        awaitFile(checkpoint, driver);
        return driver;
    }

    @Test
    void workersFreeAKilledDriversJobAndServeItsResumption() throws Exception {
        List<Processes.Worker> workers = processes.workers(2, "64m");
        Problem problem = Problem.of(23, 19, 17);
        endlessFit(problem, Processes.addresses(workers)).destroyForcibly();
        Processes.awaitLine(workers.get(0).process(), "Job freed");

        ModelFile saved = polyad.open(folder.resolve("checkpoint.npz"));
        int sweeps = Integer.parseInt(saved.provenance().get("checkpointIterations")) + 5;
        Problem whole = new Problem(
                problem.data(), Cp.rank(3).solver("als").tolerance(0).maxIterations(sweeps));
        whole.assertIsLocalModel(
                polyad,
                whole.with(fit -> fit.resumeFrom(saved))
                        .fit(polyad, "grid:timeout=60,workers=" + Processes.addresses(workers))
                        .model());
    }

    @Test
    void aPausedDriverKeepsItsWorkers() throws Exception {
        List<Processes.Worker> workers = processes.workers(2, "64m");
        Process driver = endlessFit(Problem.of(23, 19, 17), Processes.addresses(workers), 6);
        Processes.signal("STOP", driver.toHandle());
        for (Processes.Worker worker : workers) {
            Processes.awaitLine(worker.process(), "Job freed");
        }
        Processes.signal("CONT", driver.toHandle());
        for (Processes.Worker worker : workers) {
            Processes.awaitLine(worker.process(), "Job from");
        }
        Processes.signal("TERM", driver.toHandle());
        String output = Processes.output(driver);
        assertTrue(output.contains("connected to its workers again"), output);
        assertFalse(output.contains("The worker"), output);
    }

    @Test
    void localWorkersEndWithAKilledDriver() throws Exception {
        Process driver = endlessFit(Problem.of(23, 19, 17), 2);
        List<ProcessHandle> workers = driver.children().toList();
        try {
            assertEquals(2, workers.size());
            for (ProcessHandle worker : workers) {
                assertTrue(worker.info().commandLine().orElseThrow().contains("-XX:MaxRAMPercentage=37.5 "));
                assertFalse(worker.info().commandLine().orElseThrow().contains("OOB_CHECK"));
            }
            driver.destroyForcibly();
            for (ProcessHandle worker : workers) {
                // An orphan that nobody has reaped yet counts as alive, but has no command any more.
                for (int wait = 0; wait < 1200 && worker.info().command().isPresent(); wait++) {
                    Thread.sleep(50);
                }
                assertTrue(worker.info().command().isEmpty());
            }
        } finally {
            workers.forEach(ProcessHandle::destroyForcibly);
        }
    }

    /** A terminal sends Ctrl-C to every process of the group. */
    @Test
    void aSignalToEveryProcessStillSavesTheModel() throws Exception {
        Process driver = endlessFit(Problem.of(23, 19, 17), 2);
        List<ProcessHandle> workers = driver.children().toList();
        workers.forEach(worker -> Processes.signal("TERM", worker));
        Processes.signal("TERM", driver.toHandle());
        String output = new String(driver.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertTrue(Files.exists(folder.resolve("model.npz")), output);
        assertFalse(output.contains("The worker"), output);
        assertTrue(workers.stream().noneMatch(ProcessHandle::isAlive));
    }
}
