package dev.polyad.tests;

import static dev.polyad.tests.Run.polyad;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Masks, and the other arrays that come with the data. */
class MaskIT {
    @TempDir
    Path folder;

    private Path data;

    @BeforeEach
    void generate() {
        data = folder.resolve("X.npy");
        polyad("generate cp", data, "--shape 5x5x4 --rank 1").succeeded();
    }

    /** So many of the 100 cells are 1, scattered. */
    private Path ones(int count) {
        double[] cells = IntStream.range(0, 100)
                .mapToDouble(i -> i * 37 % 100 < count ? 1 : 0)
                .toArray();
        try (Polyad polyad = Polyad.load()) {
            polyad.write(Dataset.of(DenseTensor.wrap(Shape.of(5, 5, 4), cells)), folder.resolve("M.npy"));
        }
        return folder.resolve("M.npy");
    }

    @Test
    void theMissingCellsAreCountedAndAMajorityIsWarnedOf() throws IOException {
        Run half = polyad("fit cp", data, "--rank 1 --mask", ones(50)).succeeded();
        assertTrue(half.out().matches("(?s).*missing cells +50\\R.*"), half.out());
        assertFalse(half.err().contains("TensorLy"), half.err());

        for (String command : List.of("fit cp --rank 1", "rank cp --max-rank 1")) {
            String warnings = polyad(command, data, "--json --mask", ones(51))
                    .json()
                    .get("warnings")
                    .toString();
            assertTrue(warnings.matches(".*hides 51 of the 100 cells.*TensorLy.*"), warnings);
        }
    }

    @Test
    void aMaskThatLeavesNothingIsNamed() {
        polyad("fit cp", data, "--rank 1 --mask", ones(100)).refused("M.npy: the mask hides 100 of the 100 cells");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--mask", "--weights", "--uncertainty"})
    void oneFileMayHoldTheDataAndTheirCompanion(String option) throws IOException {
        Path companion = ones(option.equals("--mask") ? 10 : 100);
        Path both = folder.resolve("both.npz");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(both))) {
            for (Path array : List.of(data, companion)) {
                zip.putNextEntry(new ZipEntry(array.getFileName().toString()));
                Files.copy(array, zip);
            }
        }
        polyad("fit cp", both, "--rank 1", option, both).refused("choose one with --var");
        polyad("fit cp", both, "--rank 1 --var X", option, both).refused("choose one with " + option + "-var");
        polyad("fit cp", data, "--rank 1", option + "-var M")
                .refused(option.equals("--uncertainty") ? "names no arrays" : "needs " + option);
        polyad("fit cp", data, "--rank 1", option + "-var M", option, companion).refused("does not apply");

        Run fit = polyad("fit cp", both, "--rank 1 --var X --json", option, both, option + "-var M");
        assertEquals(0, fit.number("relativeError"), 1e-6);
        assertEquals(
                "{\"shape\":[5,5,4],\"type\":\"float64\"}",
                polyad("info --json", both).json().at("/arrays/M").toString());
    }
}
