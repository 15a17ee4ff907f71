package dev.polyad.tests;

import static dev.polyad.tests.Run.polyad;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.Rank;
import dev.polyad.data.Dataset;
import dev.polyad.model.BlockTermModel;
import dev.polyad.model.Model;
import dev.polyad.model.TuckerModel;
import dev.polyad.tensor.IncompleteTensor;
import dev.polyad.testkit.Planted;
import dev.polyad.testkit.Reference;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ListedCellsIT {
    /** The products of (1, 2, 3), (1, 10) and (1, 5), without the cells (3, 2, 1) and (3, 2, 2). */
    private static final String COORDINATES =
            "1 1 1 1\n1 1 2 5\n1 2 1 10\n1 2 2 50\n2 1 1 2\n2 1 2 10\n2 2 1 20\n2 2 2 100\n3 1 1 3\n3 1 2 15\n";

    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private Path fitted(Path input) {
        Path model = folder.resolve("m.npz");
        polyad("fit cp --rank 1 --absent missing", input, "--out", model).succeeded();
        return model;
    }

    private static void assertValues(Run run, double... expected) throws IOException {
        JsonNode values = run.json().get("values");
        assertArrayEquals(
                expected,
                IntStream.range(0, values.size())
                        .mapToDouble(i -> values.get(i).asDouble())
                        .toArray(),
                1e-6);
    }

    @Test
    void cellsCountAsInTheFittedFile() throws IOException {
        Path model = fitted(file("x.tns", COORDINATES));
        assertValues(polyad("predict --json", model, file("c.tns", "3 2 2\n3 2 1\n")), 150, 30);
        assertValues(polyad("predict --json", model, file("c.csv", "i;j;k\n3;2;2\n")), 150);
        assertValues(polyad("predict --json --index-base 0", model, file("c.txt", "2 1 0\n")), 30);
        assertEquals(
                3,
                polyad("predict --json", model, file("held.tns", "3 2 2 153\n3 2 1 27\n"))
                        .number("rmsError"),
                1e-6);
        polyad("predict", model, file("bad.tns", "0 1 1\n")).refused("the indices 1 to 3");
        polyad("predict", model, file("short.tns", "1 1\n")).refused("takes 3");

        Path fromZero = fitted(file(
                "zero.tns",
                COORDINATES
                        .replaceAll("(?m)1(?= )", "0")
                        .replaceAll("2(?= )", "1")
                        .replaceAll("3(?= )", "2")));
        assertValues(polyad("predict --json", fromZero, file("c.tns", "2 1 1\n")), 150);
    }

    @Test
    void aLongTableIsCompletedByItsLabels() throws IOException {
        String table =
                "user,item,day,rating\n" + COORDINATES.replaceAll("(?m)^(\\d) (\\d) (\\d) ", "=u$1,i$2,2024-01-0$3,");
        Path model = fitted(file("x.csv", table));
        Path out = folder.resolve("out.csv");
        assertValues(
                polyad("predict --json", model, file("c.csv", "day,item,user\n2024-01-02,i2,=u3\n"), "--out", out),
                150);
        assertFalse(Files.readString(out).contains("\n=u3"), "a label must not become a formula");
        assertValues(
                polyad(
                        "predict --json",
                        model,
                        file("c.csv", "Wanted\nid,user,item,day,remark,\n7,=u3,i2,2024-01-01,new,\n")),
                30);
        polyad("predict", model, file("c.csv", "=u4,i2,2024-01-02\n")).refused("no such label");
        assertEquals(
                "sparse",
                polyad("info --json --absent zero", folder.resolve("x.csv"))
                        .json()
                        .get("storage")
                        .asText());
        polyad("info --absent missing", file("twice.csv", table + "=u1,i1,2024-01-01,4\n"))
                .refused("this is a duplicate");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"tucker|3,2,2|3x2x2", "btd|2x2x1,1x1x1|2x2x1,1x1x1"})
    void otherFamiliesKeepTheList(String family, String rank, String cores) {
        Planted planted = Planted.seed(1);
        Model truth = BlockTermModel.of(Arrays.stream(Rank.parse(cores).terms())
                .map(sizes -> TuckerModel.of(
                        planted.tensor(sizes),
                        planted.normal(70, sizes[0]),
                        planted.normal(60, sizes[1]),
                        planted.normal(50, sizes[2])))
                .toList());
        try (Polyad polyad = Polyad.load()) {
            FitResult<Model> fit = polyad.fit(
                    Dataset.of(planted.observed(truth, 8000)), FitRequest.of(family, Rank.parse(rank), Model.class));
            assertTrue(fit.data().tensor() instanceof IncompleteTensor);
            assertEquals(0, Reference.relativeError(truth.reconstruct(), fit.model()), 1e-8);
        }
    }

    @Test
    void whatTheOptionCannotMeanIsRefused() throws IOException {
        polyad("info --absent missing", file("twice.tns", COORDINATES + "1 1 1 2\n"))
                .refused("repeat a coordinate");
        polyad("info --absent missing", file("matrix.csv", "1.5,2.5,3\n4,5,6.5\n"))
                .refused("an array with every cell");
        assertEquals(
                9,
                polyad("info --json --absent missing --missing 100", file("x.tns", COORDINATES))
                        .number("entries"));
    }

    @Test
    void aSparseArchiveTakesTheOptionToo() throws IOException {
        Path archive = folder.resolve("x.mat");
        polyad("convert", file("x.tns", COORDINATES), archive).succeeded();
        assertEquals(2, polyad("info --json --absent missing", archive).number("missing"));
    }
}
