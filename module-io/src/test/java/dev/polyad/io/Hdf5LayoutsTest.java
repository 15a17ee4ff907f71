package dev.polyad.io;

import static dev.polyad.io.Fixtures.assertRefused;
import static dev.polyad.io.Fixtures.read;
import static dev.polyad.io.Fixtures.values;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Against h5py and netCDF4-python, where a Python has them. */
@Tag("slow")
class Hdf5LayoutsTest {
    @TempDir
    static Path folder;

    @BeforeAll
    static void write() throws IOException, InterruptedException {
        Fixtures.run(
                Fixtures.pythonWith("h5py, netCDF4"),
                "src/test/python/layouts.py",
                folder.toString(),
                System.getProperty("layouts.seed", "1"),
                System.getProperty("layouts.count", "150"));
    }

    static List<String> files() {
        return Stream.of(folder.toFile().list())
                .filter(name -> !name.endsWith(".npy"))
                .sorted()
                .toList();
    }

    @ParameterizedTest
    @MethodSource("files")
    void readsAsItsWriterDoesOrIsRefusedByName(String name, @TempDir Path elsewhere) throws IOException {
        Path expected = folder.resolve(name + ".npy");
        if (Files.exists(expected)) {
            Dataset data = read(folder.resolve(name), "var=X");
            assertEquals(read(expected).shape(), data.shape(), name);
            assertArrayEquals(values(read(expected)), values(data), 1e-12, name);
        } else {
            // Under a name that cannot stand in for the cause.
            Path copy = Files.copy(folder.resolve(name), elsewhere.resolve("copy.h5"));
            assertRefused(name.replaceAll(".*_|\\..*", ""), copy, "var=X");
        }
    }

    @Test
    void dimensionsNameAndLabelModesOfEqualLength() {
        Dataset data = read(folder.resolve("netcdf_5.nc"));
        assertEquals(
                List.of("time", "lat", "site"),
                data.axes().stream().map(Axis::name).toList());
        assertEquals(List.of("50", "10", "20", "40", "30"), data.axes().get(1).labels());
        assertEquals(List.of(), data.axes().get(2).labels());
        assertTrue(data.findings().notes().toString().contains("unpacked"));
    }

    @Test
    void whatWasPassedOverOrNeverWrittenIsWarnedOf() {
        assertTrue(read(folder.resolve("earliest_Virtual.h5"))
                .findings()
                .warnings()
                .toString()
                .contains("'X' cannot be read"));
        assertTrue(read(folder.resolve("many_fixed_0.h5"))
                .findings()
                .warnings()
                .toString()
                .contains("never written"));
    }
}
