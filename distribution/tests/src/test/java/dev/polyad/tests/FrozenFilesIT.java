package dev.polyad.tests;

import static dev.polyad.tests.Run.polyad;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Plugin;
import dev.polyad.tensor.ComplexTensor;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Tensors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Files of each format version, which every later release must open. Never write them anew: add files for a new version.
 * Beside each model lies its tensor, which NumPy computed from the arrays.
 */
class FrozenFilesIT {
    private static final Path FROZEN = Project.ROOT.resolve("distribution/tests/src/test/resources/version-1");

    private static final Path SECOND = FROZEN.resolveSibling("version-2");

    /** Each family, and the loss whose model is not the tensor itself. */
    static List<String> kinds() {
        try (Polyad polyad = Polyad.load()) {
            return Stream.concat(
                            polyad.registry().all(ModelFamily.class).stream().map(Plugin::id),
                            Stream.of("bernoulli-cp"))
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("kinds")
    void aModelOpensAndReconstructs(String kind, @TempDir Path folder) throws IOException {
        Path frozen = Files.exists(FROZEN.resolve(kind + ".npz")) ? FROZEN : SECOND;
        Path model = frozen.resolve(kind + ".npz");
        assertEquals(
                kind.replaceFirst(".*-", ""),
                polyad("info --json", model).json().get("family").asText());

        polyad("reconstruct", model, folder.resolve("x.npy")).succeeded();
        try (Polyad polyad = Polyad.load()) {
            assertEquals(frozen.equals(FROZEN) ? 1 : 2, polyad.open(model).formatVersion());
            DenseTensor expected = values(polyad.read(frozen.resolve(kind + ".npy")));
            DenseTensor actual = values(polyad.read(folder.resolve("x.npy")));
            assertEquals(expected.shape(), actual.shape());
            assertArrayEquals(expected.toArray(), actual.toArray(), 1e-12 * Tensors.norm(expected));
        }
    }

    private static DenseTensor values(Dataset data) {
        return data.tensor() instanceof ComplexTensor complex
                ? complex.parts()
                : data.tensor().toDense();
    }

    @Test
    void aCheckpointResumes() throws IOException {
        Run resumed = polyad(
                "fit cp", FROZEN.resolve("cp.npy"), "--solver als --json --resume", FROZEN.resolve("checkpoint.npz"));

        assertEquals(4, resumed.json().at("/history/0/iteration").asInt());
        assertEquals(0, resumed.number("relativeError"), 1e-6);
    }

    @Test
    void theFiguresOfAnOldFileKeepTheirLabels(@TempDir Path folder) throws IOException {
        polyad("report", FROZEN.resolve("receptor.npz"), folder.resolve("r.html"))
                .succeeded();
        assertTrue(Files.readString(folder.resolve("r.html")).contains("<dt>Q (robust)</dt>"));
    }
}
