package dev.polyad.grid.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.Choice;
import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.cli.Main;
import dev.polyad.model.CpModel;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.utility.MountableFile;

/** Three workers on a private network, under mutual TLS. The test's process is the driver, and calls them by IP. */
@EnabledIfEnvironmentVariable(
        named = ContainerTest.IMAGE,
        matches = ".+",
        disabledReason = "no container engine is set up; run .ci/containers")
@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ContainerTest {
    /** The variable that names an image with java on its path, known to the engine at DOCKER_HOST. */
    static final String IMAGE = "POLYAD_JAVA_IMAGE";

    private final Polyad polyad = Polyad.load();
    private final List<GenericContainer<?>> workers = new ArrayList<>();
    private Network network;
    private String backend;

    @TempDir
    Path folder;

    /** Only the first worker is given the data; the others have their blocks streamed. */
    private Problem startWorkers(Problem problem) throws IOException {
        Path key = folder.resolve("key.p12");
        Path file = folder.resolve("x.npy");
        assertEquals(0, Main.run(OutputStream.nullOutputStream(), System.err, "keys", key.toString()));
        polyad.write(problem.data(), file);
        network = Network.builder()
                .createNetworkCmdModifier(create -> create.withInternal(true))
                .build();
        Path library = library();
        for (int i = 0; i < 3; i++) {
            workers.add(worker(library, key)
                    .withCopyFileToContainer(MountableFile.forHostPath(file), i == 0 ? "/data/x.npy" : "/data/y.npy"));
        }
        workers.forEach(GenericContainer::start);
        backend = "grid:timeout=8,key=" + key + ",workers=" + address(0) + "," + address(1) + "," + address(2);
        return new Problem(polyad.read(file, Choice.parse("npy-blocks")), problem.request());
    }

    /** The jars in one folder, since each copy into a container is a slow call. */
    private Path library() throws IOException {
        Path library = Files.createDirectory(folder.resolve("lib"));
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
            String name = Path.of(entry).toFile().getName();
            if (name.endsWith(".jar") && !name.matches("(testcontainers|docker-java|jna|junit|jqwik)-.*")) {
                Files.copy(Path.of(entry), library.resolve(name));
            }
        }
        return library;
    }

    private GenericContainer<?> worker(Path library, Path key) {
        return new GenericContainer<>(System.getenv(IMAGE))
                .withCopyFileToContainer(MountableFile.forHostPath(library), "/polyad")
                .withImagePullPolicy(image -> false)
                .withNetwork(network)
                .withCopyFileToContainer(MountableFile.forHostPath(key), "/key.p12")
                .withCommand(
                        "java",
                        "-Xmx64m",
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        "/polyad/*",
                        Processes.MAIN,
                        "worker",
                        "--listen",
                        "0.0.0.0:7800",
                        "--key",
                        "/key.p12",
                        "--data",
                        "/data",
                        "--threads",
                        "1")
                .waitingFor(
                        Wait.forLogMessage(Processes.LISTENING + ".*", 1).withStartupTimeout(Duration.ofMinutes(2)));
    }

    private String address(int worker) {
        return workers.get(worker)
                        .getContainerInfo()
                        .getNetworkSettings()
                        .getNetworks()
                        .values()
                        .iterator()
                        .next()
                        .getIpAddress()
                + ":7800";
    }

    @AfterEach
    void stop() {
        workers.forEach(GenericContainer::stop);
        if (network != null) {
            network.close();
        }
    }

    private void kill(GenericContainer<?> worker) {
        worker.getDockerClient().killContainerCmd(worker.getContainerId()).exec();
    }

    private void cutOff(GenericContainer<?> worker) {
        worker.getDockerClient()
                .disconnectFromNetworkCmd()
                .withNetworkId(network.getId())
                .withContainerId(worker.getContainerId())
                .exec();
    }

    @Test
    void threeWorkersGiveTheLocalModelAlsoWhenOneIsKilledAndOneIsCutOff() throws Exception {
        Problem problem = startWorkers(Problem.of(41, 37, 29));
        FitResult<CpModel> undisturbed = problem.fit(polyad, backend);
        problem.assertIsLocalModel(polyad, undisturbed.model());
        String notes = undisturbed.findings().notes().toString();
        assertTrue(notes.contains("1 read a file, and 2 had the block streamed"), notes);

        GenericContainer<?> isolated = workers.get(0);
        Problem disturbed = problem.with(FitRequest::nonnegative)
                .after(3, () -> kill(workers.get(1)))
                .after(7, () -> cutOff(isolated));
        FitResult<CpModel> result = disturbed.fit(polyad, backend);
        disturbed.assertIsLocalModel(polyad, result.model());
        assertEquals(1, result.findings().metric("gridWorkers"));
        String warnings = result.findings().warnings().toString();
        assertTrue(warnings.contains("The worker " + address(1)), warnings);
        assertTrue(warnings.contains("The worker " + address(0) + " was silent"), warnings);

        // The worker that was cut off lives on, and frees the job by itself.
        while (!isolated.getLogs().matches("(?s).*Job freed: \\S+ was silent.*")) {
            assertTrue(isolated.isRunning());
            Thread.sleep(200);
        }
    }
}
