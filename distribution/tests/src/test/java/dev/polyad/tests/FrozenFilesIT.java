package dev.polyad.tests;

import static dev.polyad.tests.Run.polyad;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.Polyad;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Plugin;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Tensors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Files of format version 1, which every later release must open. Never write them anew: add files for a new version.
 * Beside each model lies its tensor, which NumPy computed from the arrays.
 */
class FrozenFilesIT {
    private static final Path FROZEN = Project.ROOT.resolve("distribution/tests/src/test/resources/version-1");

    static List<String> families() {
        try (Polyad polyad = Polyad.load()) {
            return polyad.registry().all(ModelFamily.class).stream()
                    .map(Plugin::id)
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("families")
    void aModelOpensAndReconstructs(String family, @TempDir Path folder) throws IOException {
        Path model = FROZEN.resolve(family + ".npz");

        assertEquals(family, polyad("info --json", model).json().get("family").asText());
        polyad("reconstruct", model, folder.resolve("x.npy")).succeeded();
        try (Polyad polyad = Polyad.load()) {
            DenseTensor expected =
                    polyad.read(FROZEN.resolve(family + ".npy")).tensor().toDense();
            DenseTensor actual = polyad.read(folder.resolve("x.npy")).tensor().toDense();
            assertEquals(expected.shape(), actual.shape());
            assertArrayEquals(expected.toArray(), actual.toArray(), 1e-12 * Tensors.norm(expected));
        }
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
