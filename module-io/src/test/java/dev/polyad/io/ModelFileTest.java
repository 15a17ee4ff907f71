package dev.polyad.io;

import static dev.polyad.io.Fixtures.POLYAD;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Adjustment;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.data.Table;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ModelFileTest {
    @TempDir
    Path folder;

    /** Every field as text, so that two models can be compared whole. */
    private static List<Object> fields(ModelFile model) {
        List<Object> fields = new ArrayList<>(List.of(model.family(), model.axes(), new TreeMap<>(model.provenance())));
        fields.add(List.of(model.isComplex(), model.formatVersion()));
        model.arrays().forEach((name, array) -> fields.add(name + array + Arrays.toString(array.toArray())));
        for (Adjustment step : model.adjustments()) {
            fields.add(List.of(
                    step.kind(),
                    step.mode(),
                    step.values().shape(),
                    Arrays.toString(step.values().toArray())));
        }
        Findings findings = model.findings();
        fields.add(List.of(findings.metrics(), findings.notes(), findings.warnings()));
        for (Table table : findings.tables()) {
            fields.add(List.of(
                    table.title(),
                    table.section(),
                    table.caption(),
                    table.view(),
                    table.valueName(),
                    table.seriesName()));
            for (Table.Column column : table.columns()) {
                fields.add(List.of(column.name(), column.isNumeric(), column.text(0), column.text(1)));
            }
        }
        return fields;
    }

    @ParameterizedTest
    @ValueSource(strings = {"npz", "mat"})
    void everyFieldSurvivesAndTheBytesRepeat(String extension) throws IOException {
        Path first = folder.resolve("first." + extension);
        Path second = folder.resolve("second." + extension);
        POLYAD.save(Fixtures.fullModel(), first);
        POLYAD.save(Fixtures.fullModel(), second);
        assertEquals(fields(Fixtures.fullModel()), fields(POLYAD.open(first)));
        assertEquals(-1, Files.mismatch(first, second));
        Fixtures.assertRefused("model file", first);
    }

    @Test
    void theFrozenFileOfVersionOneStillLoads() {
        assertEquals(fields(Fixtures.fullModel()), fields(POLYAD.open(Fixtures.sample("model-v1.npz"))));
    }

    @ParameterizedTest
    @ValueSource(strings = {"npz", "mat"})
    void aComplexModelSurvives(String extension) {
        Path path = folder.resolve("m." + extension);
        POLYAD.save(Fixtures.complexModel(), path);
        assertEquals(fields(Fixtures.complexModel()), fields(POLYAD.open(path)));
    }

    @Test
    void theFrozenFileOfVersionTwoStillLoads() {
        assertEquals(fields(Fixtures.complexModel()), fields(POLYAD.open(Fixtures.sample("model-v2.npz"))));
    }

    @ParameterizedTest
    @ValueSource(strings = {"complex-bare.npz", "complex.mat"})
    void oneComplexArrayWidensTheOthers(String name) {
        ModelFile model = POLYAD.open(Fixtures.sample(name));
        assertTrue(model.isComplex());
        assertEquals(2, model.formatVersion());
        assertArrayEquals(
                new double[] {2, 0, 3, 0}, model.arrays().get("weights").toArray());
        assertArrayEquals(
                new double[] {1, 2, 3, 0, 0, 0, 0, -1},
                model.arrays().get("factor_0").toArray(),
                0);
        assertArrayEquals(
                new int[] {3, 2, 2}, model.arrays().get("factor_1").shape().sizes());
    }

    @Test
    void noFileOfVersionTwoBecomesAKtensor() {
        ModelFile plain = ModelFile.of(Fixtures.fullModel().arrays());
        POLYAD.save(plain, folder.resolve("k.tns"));
        for (ModelFile later : List.of(
                plain.needingFormatVersion(2),
                ModelFile.of(Fixtures.complexModel().arrays()).asComplex())) {
            assertThrows(InvalidInputException.class, () -> POLYAD.save(later, folder.resolve("k.tns")));
        }
    }

    @Test
    void theJsonIsStrict() throws IOException {
        Path path = folder.resolve("m.npz");
        POLYAD.save(Fixtures.fullModel(), path);
        try (ZipFile zip = new ZipFile(path.toFile())) {
            String json =
                    new String(zip.getInputStream(zip.getEntry("meta.json")).readAllBytes(), StandardCharsets.UTF_8);
            assertTrue(json.contains("\"undefined\":null,\"unbounded\":\"-Infinity\""), json);
            assertTrue(json.contains("\"seed\":-9007199254740993"), json);
            assertTrue(json.contains("\"modules\":{\"module-cp\":\"1.0.0\"}"), json);
        }
    }

    @Test
    void aNewerVersionIsRefused() throws IOException {
        Path path = folder.resolve("m.npz");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(path))) {
            zip.putNextEntry(new ZipEntry("meta.json"));
            zip.write("{\"formatVersion\":3,\"axes\":7}".getBytes(StandardCharsets.UTF_8));
        }
        assertTrue(assertThrows(InvalidInputException.class, () -> POLYAD.open(path))
                .getMessage()
                .contains("format version 3"));
    }

    @Test
    void bareArraysHaveNoFamily() {
        ModelFile bare = POLYAD.open(Fixtures.sample("labelled.npz"));
        assertEquals("", bare.family());
        assertEquals(Set.of("X", "emission"), bare.arrays().keySet());
    }

    @Test
    void aKtensorGoesFromMatToTextAndBack() {
        ModelFile model = POLYAD.open(Fixtures.sample("compressed.mat"));
        assertArrayEquals(
                new double[] {1, 2, 3, 4, 5, 6}, model.arrays().get("factor_0").toArray());
        Path text = folder.resolve("k.tns");
        POLYAD.save(model, text);
        assertEquals(fields(model), fields(POLYAD.open(text)));
        assertArrayEquals(new double[] {2, 6, 6, 12, 10, 18}, Fixtures.values(Fixtures.read(text)));
        assertThrows(InvalidInputException.class, () -> POLYAD.save(Fixtures.fullModel(), text));
    }

    @Test
    void exportsKeepLabelsAsText() throws IOException {
        for (String extension : List.of("csv", "xlsx", "mat")) {
            POLYAD.export("@title", Fixtures.fullModel().findings(), folder.resolve("e." + extension));
        }
        String csv = Files.readString(folder.resolve("e.csv"));
        assertTrue(csv.startsWith("\ufeffSummary\ntitle,'@title\nwarning,'=A warning"), csv);
        assertTrue(csv.contains("\n\nLoadings: TABLE\nlabel,component 1\n'=1+1,-1.0E-300\n<b>&,\n"), csv);
        Dataset sheet = Fixtures.read(folder.resolve("e.xlsx"), "sheet=Loadings  HEATMAP");
        assertEquals(List.of("=1+1", "<b>&"), sheet.axes().get(0).labels());
        Dataset struct = Fixtures.read(folder.resolve("e.mat"), "var=Loadings_TABLE.values");
        assertArrayEquals(new double[] {-1e-300, Double.NaN}, Fixtures.values(struct));
    }
}
