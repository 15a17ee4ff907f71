package dev.polyad.cp;

import static dev.polyad.cp.Problems.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.PluginException;
import dev.polyad.Polyad;
import dev.polyad.Registry;
import dev.polyad.StopReason;
import dev.polyad.data.Dataset;
import dev.polyad.data.ModelFile;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.spi.Format;
import dev.polyad.testkit.Planted;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CheckpointTest {
    private final Planted planted = Planted.seed(1);
    private final Dataset data =
            Dataset.of(planted.noisy(planted.collinearCp(3, 0.7, 9, 8, 7).reconstruct(), 0.05));
    private final List<ModelFile> written = new ArrayList<>();
    private final Registry registry = Registry.empty().discover(getClass().getClassLoader());
    private final Polyad polyad = Polyad.using(registry);

    @TempDir
    Path folder;

    CheckpointTest() {
        registry.add(new Format() {
            @Override
            public String id() {
                return "memory";
            }

            @Override
            public String description() {
                return "Keeps models in a list.";
            }

            @Override
            public List<String> extensions() {
                return List.of("mem");
            }

            @Override
            public Set<Ability> abilities() {
                return Set.of(Ability.WRITE_MODEL);
            }

            @Override
            public void writeModel(ModelFile model, Path path) throws IOException {
                Files.createFile(path);
                written.add(model);
            }
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"als", "rals"})
    void aResumedFitEndsWhereAnUnbrokenOneDoes(String solver) {
        FitRequest<CpModel> request =
                Cp.rank(3).solver(solver).initializer("svd").tolerance(0).maxIterations(12);
        FitResult<CpModel> whole = polyad.fit(data, request.checkpoint(folder.resolve("c.mem"), 0));
        FitResult<CpModel> resumed = polyad.fit(data, request.resumeFrom(written.get(4)));
        assertEquals(Optional.empty(), whole.request().checkpoint());
        assertEquals(12, resumed.iterations());
        assertEquals(7, resumed.history().size());
        assertArrayEquals(
                whole.model().reconstruct().toArray(),
                resumed.model().reconstruct().toArray());
    }

    @ParameterizedTest
    @ValueSource(strings = {"als", "auto"})
    void aResumedFitRunsTheStartsThatAreOwed(String solver) {
        FitRequest<CpModel> request = Cp.rank(3).solver(solver).starts(7).threads(1);
        FitResult<CpModel> whole = polyad.fit(data, request);
        AtomicBoolean stop = new AtomicBoolean();
        FitResult<CpModel> cut = polyad.fit(
                data,
                request.checkpoint(folder.resolve("c.mem"), 0)
                        .onProgress(progress ->
                                stop.compareAndSet(false, progress.stage().contains("start 3")))
                        .cancelWhen(stop::get));
        assertEquals(StopReason.CANCELLED, cut.stopReason());
        assertTrue(cut.starts().size() < 7);

        Set<String> stages = new HashSet<>();

        FitResult<CpModel> resumed = polyad.fit(
                data,
                request.resumeFrom(written.get(written.size() - 1))
                        .onProgress(progress -> stages.add(progress.stage())));
        assertEquals(
                whole.starts().stream().map(FitResult.Start::seed).toList(),
                resumed.starts().stream().map(FitResult.Start::seed).toList());
        // Of the two starts that had ended, only the one that the checkpoint holds may go on.
        assertTrue(
                stages.stream().filter(stage -> stage.matches(".*start [12].*")).count() < 2, stages.toString());
        assertEquals(whole.relativeError(), resumed.relativeError(), 1e-8);
    }

    @Test
    void aFailureLeavesTheLastIterationAndForeignCheckpointsAreRefused() {
        FitRequest<CpModel> request = Cp.rank(3).solver("als");
        FitRequest<CpModel> failing = request.checkpoint(folder.resolve("c.mem"), 1000)
                .onProgress(progress -> {
                    if (progress.iteration() == 3) {
                        throw new PluginException("worker lost");
                    }
                });
        assertTrue(assertThrows(PluginException.class, () -> polyad.fit(data, failing))
                .getMessage()
                .startsWith("worker lost; iteration 3 is saved"));
        assertEquals(2, written.size());
        ModelFile saved = written.get(1);
        assertRefused(
                "made with solver als, not lm",
                () -> polyad.fit(data, request.solver("lm").resumeFrom(saved)));
        assertRefused(
                "give a higher one",
                () -> polyad.fit(data, request.maxIterations(3).resumeFrom(saved)));
        assertRefused("other data", () -> polyad.fit(Dataset.of(planted.tensor(9, 8, 7)), request.resumeFrom(saved)));
        assertRefused(
                "no checkpoint", () -> polyad.fit(data, request.resumeFrom(polyad.toFile(polyad.fit(data, request)))));
    }
}
