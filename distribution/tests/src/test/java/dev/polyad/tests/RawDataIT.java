package dev.polyad.tests;

import static dev.polyad.tests.Run.polyad;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No output replaces the data that a model came from. */
class RawDataIT {
    @TempDir
    Path folder;

    private Path at(String name) {
        return folder.resolve(name);
    }

    private Path fitted(String name) {
        polyad("generate cp", at(name), "--shape 6x5 --rank 2").succeeded();
        polyad("fit cp", at(name), "--rank 1 --out", at("site.npz")).succeeded();
        return at(name);
    }

    private static void keeps(Path file, String cause, Object... command) throws IOException {
        byte[] before = Files.readAllBytes(file);
        polyad(command).refused(cause);
        assertArrayEquals(before, Files.readAllBytes(file));
    }

    @ParameterizedTest
    @CsvSource({"export, xlsx", "export, mat", "report, csv", "reconstruct, mat"})
    void aModelsInputIsKeptWhenMovedOrEdited(String command, String extension) throws IOException {
        Path data = fitted("site." + extension);
        keeps(data, "was fitted to", command, at("site.npz"), data);

        Path moved = Files.move(data, at("moved." + extension));
        keeps(moved, "was fitted to", command, at("site.npz"), moved);

        polyad("generate cp", data, "--shape 7x5 --rank 2").succeeded();
        keeps(data, "has the name of the data", command, at("site.npz"), data);
    }

    @Test
    void aNamedOutputReplacesAnyOtherFile() throws IOException {
        fitted("site.npy");
        Path elsewhere = Files.createDirectory(at("results")).resolve("site.npy");
        for (int run = 0; run < 2; run++) {
            polyad("reconstruct", at("site.npz"), elsewhere).succeeded();
        }
        polyad("export", at("site.npz"), Files.writeString(at("site.xlsx"), "old"))
                .succeeded();
    }

    @Test
    void theDefaultNameReplacesOnlyAnUntouchedExport() throws IOException {
        Path workbook = fitted("site.xlsx");
        keeps(workbook, "was fitted to", "export", at("site.npz"));
        fitted("other.npy");
        keeps(workbook, "name the output", "export", at("site.npz"));

        Files.delete(workbook);
        for (int run = 0; run < 2; run++) {
            polyad("export", at("site.npz")).succeeded();
        }
        try (FileSystem parts = FileSystems.newFileSystem(workbook)) {
            // The date that Excel gives each part when it saves.
            Files.setLastModifiedTime(
                    parts.getPath("xl/workbook.xml"), FileTime.from(Instant.parse("1980-01-01T12:00:00Z")));
        }
        keeps(workbook, "name the output", "export", at("site.npz"));
    }

    @Test
    void aFoldersSamplesAreKeptButItsResultsAreReplaced() throws IOException {
        Path eems = Files.createDirectory(at("eems"));
        for (int i = 1; i <= 3; i++) {
            Files.writeString(
                    eems.resolve("sample" + i + ".csv"),
                    ",250,260,270\n300,1,2," + i + "\n310,2,4,6\n320,3,6,9\n330,1,2,3\n");
        }
        Path sample = eems.resolve("sample1.csv");
        Path model = eems.resolve("model.npz");
        for (String report : List.of("r.html", "r.html", "r.csv")) {
            polyad("fit cp", eems, "--rank 1 --no-diagnose --out", model, "--report", eems.resolve(report))
                    .succeeded();
        }
        polyad("fit cp", eems, "--rank 1 --no-diagnose --exclude r.csv --report", eems.resolve("r.csv"))
                .succeeded();

        keeps(sample, "among the data", "fit cp", eems, "--rank 1 --report", sample);
        keeps(sample, "among the data", "rank cp", eems, "--max-rank 2 --report", sample);
        keeps(sample, "among the data", "convert", eems, sample);
        keeps(sample, "among the data", "export", model, sample);
    }
}
