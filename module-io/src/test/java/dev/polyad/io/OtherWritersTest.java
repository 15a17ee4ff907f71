package dev.polyad.io;

import static dev.polyad.io.Fixtures.POLYAD;
import static dev.polyad.io.Fixtures.assertRefused;
import static dev.polyad.io.Fixtures.read;
import static dev.polyad.io.Fixtures.values;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.storage.NpyHeader;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as other programs write them, each in a way that is easy to misread. */
class OtherWritersTest {
    private static final double GAP = Double.NaN;

    @TempDir
    Path folder;

    private Path text(String name, String content) throws IOException {
        return Files.writeString(folder.resolve(name), content);
    }

    private Path zip(String name, Map<String, byte[]> entries) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(folder.resolve(name)))) {
            for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
                zip.putNextEntry(new ZipEntry(entry.getKey()));
                zip.write(entry.getValue());
            }
        }
        return folder.resolve(name);
    }

    /** A workbook of one sheet. A cell that starts with a quotation mark is text, with @ a time and with = a formula. */
    private Path workbook(String calculation, String... rows) throws IOException {
        StringBuilder sheet = new StringBuilder("<worksheet><sheetData>");
        for (String row : rows) {
            sheet.append("<row>");
            for (String cell : row.isEmpty() ? new String[0] : row.split(" ")) {
                sheet.append(
                        switch (cell.charAt(0)) {
                            case '\'' -> "<c t='inlineStr'><is><t>" + cell.substring(1) + "</t></is></c>";
                            case '@' -> "<c s='1'><v>" + cell.substring(1) + "</v></c>";
                            case '=' -> "<c><f>A1</f><v>" + cell.substring(1) + "</v></c>";
                            default -> "<c><v>" + cell + "</v></c>";
                        });
            }
            sheet.append("</row>");
        }
        Map<String, byte[]> parts = new TreeMap<>();
        Map.of(
                        "xl/workbook.xml",
                        "<workbook><sheet name='A' id='a'/><calcPr " + calculation + "/></workbook>",
                        "xl/_rels/workbook.xml.rels",
                        "<r><Relationship Id='a' Type='/worksheet' Target='a.xml'/><Relationship Type='/styles' Target='s.xml'/></r>",
                        "xl/s.xml",
                        "<s><cellXfs><xf numFmtId='0'/><xf numFmtId='22'/></cellXfs></s>",
                        "xl/a.xml",
                        sheet + "</sheetData></worksheet>")
                .forEach((name, xml) -> parts.put(name, xml.getBytes(StandardCharsets.UTF_8)));
        return zip("book.xlsx", parts);
    }

    @Test
    void theDecimalMarkAppliesToTextCellsAlone() throws IOException {
        Path book = workbook("", "'a 'b", "1.234 '2,5", "0.5 '1.234,5");
        assertArrayEquals(new double[] {1.234, 2.5, 0.5, 1234.5}, values(read(book, "decimal=comma")));
        assertArrayEquals(new double[] {1.234, 2.5, 0.5, 1234.5}, values(read(book)));
        assertRefused("--decimal", workbook("", "'a 'b", "1.5 '1,234", "0.5 2"));
    }

    @Test
    void aFormulaThatWasNeverCalculatedIsRefused() throws IOException {
        assertRefused("never calculated", workbook("fullCalcOnLoad='1'", "'a 'b", "1 =0", "2 =0"));
        assertArrayEquals(new double[] {1, 0, 2, 3}, values(read(workbook("", "'a 'b", "1 =0", "2 =3"))));
    }

    @Test
    void timesKeepTheirFractionsButNotTheirDrift() throws IOException {
        Path book = workbook("", "'t 'a 'b", "@44999.99999996 1 2", "@45000.00000231482 3 5");
        assertEquals(
                List.of("2023-03-15T00:00:00", "2023-03-15T00:00:00.2"),
                read(book).axes().get(0).labels());
    }

    @Test
    void manyEntitiesAreNoDamage() throws IOException {
        String label = "'" + "&amp;".repeat(60_000);
        assertEquals(
                Shape.of(2, 2),
                read(workbook("", "'id 'a 'b", label + "1 1 2", label + "2 3 5"))
                        .shape());
    }

    @Test
    void anEmptyRecordIsNoted() throws IOException {
        for (Path file : List.of(
                text("a.csv", "a,b\n1,2\n,\n3,5\n"),
                text("b.csv", "a,b\n1,2\n,\n"),
                text("c.csv", "a\n1\n\"\"\n3\n"),
                workbook("", "'a 'b", "1 2", "", "3 5"))) {
            assertTrue(
                    read(file).findings().notes().toString().contains("Line 3 has only empty cells"), file.toString());
        }
        assertEquals(
                List.of(), read(text("d.csv", "a,b\n1,2\n3,5\n\n")).findings().notes());
    }

    @Test
    void theValuesOfALongTableNeedNotComeLast() throws IOException {
        for (String table : List.of(
                "value,nm,place\n1,250,a\n2,250,b\n3,300,a\n4,300,b\n",
                "nm,place,value,Remarks\n250,a,1,ok\n250,b,2,ok\n300,a,3,ok\n300,b,4,ok\n")) {
            assertArrayEquals(new double[] {1, 2, 3, 4}, values(read(text("a.csv", table))));
        }
        assertEquals(
                Shape.of(2, 3), read(text("b.csv", "value,x,y\n1,2,3\n4,5,7\n")).shape());
    }

    @Test
    void labelsThatAreNearlyTheSameAreWarnedOf() throws IOException {
        for (String odd : List.of("north.", "\uff4eorth", "NORTH")) {
            assertTrue(
                    read(text("a.csv", "place,nm,value\nnorth,250,1\n" + odd + ",300,2\n"))
                            .findings()
                            .warnings()
                            .toString()
                            .contains("differ only"),
                    odd);
        }
    }

    @Test
    void tablesOfR() throws IOException {
        Dataset named = read(text("a.txt", "\"a b\" \"c\"\n\"s 1\" 1.5 NA\n\"s \\\"2\\\"\" 3 5\n"));
        assertEquals(List.of("s 1", "s \"2\""), named.axes().get(0).labels());
        assertEquals(List.of("a b", "c"), named.axes().get(1).labels());
        assertArrayEquals(new double[] {1.5, GAP, 3, 5}, values(named));
        for (String corner : List.of("", "\"\" ")) {
            assertArrayEquals(
                    new double[] {1.5, 2, 3, 5},
                    values(read(text("b.txt", corner + "\"a\" \"b\"\n\"1\" 1.5 2\n\"2\" 3 5\n"))));
        }
        assertEquals(
                Shape.of(2, 1),
                read(text("c.tns", "# a \"stray mark\n2 1 0.5\n")).shape());
    }

    private byte[] npy(double... values) throws IOException {
        POLYAD.write(Dataset.of(DenseTensor.wrap(Shape.of(values.length), values)), folder.resolve("part.npy"));
        return Files.readAllBytes(folder.resolve("part.npy"));
    }

    private static byte[] npy(String word) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        NpyHeader.write("S" + word.length(), new int[0], out);
        out.write(word.getBytes(StandardCharsets.US_ASCII));
        return out.toByteArray();
    }

    @Test
    void sparseArchivesAreOneArray() throws IOException {
        Map<String, byte[]> listed =
                new TreeMap<>(Map.of("data.npy", npy(7, 9), "shape.npy", npy(2, 3), "coords.npy", npy(0, 1, 2, 0)));
        assertArrayEquals(new double[] {0, 0, 7, 9, 0, 0}, values(read(zip("a.npz", listed))));
        listed.put("fill_value.npy", npy(GAP));
        assertArrayEquals(new double[] {GAP, GAP, 7, 9, GAP, GAP}, values(read(zip("a.npz", listed))));
        Map<String, byte[]> columns = new TreeMap<>(Map.of(
                "data.npy",
                npy(9, 7),
                "shape.npy",
                npy(2, 3),
                "indices.npy",
                npy(1, 0),
                "indptr.npy",
                npy(0, 1, 1, 2),
                "format.npy",
                npy("csc")));
        assertArrayEquals(new double[] {0, 0, 7, 9, 0, 0}, values(read(zip("b.npz", columns))));
        columns.put("format.npy", npy("csr"));
        assertRefused("do not fit", zip("b.npz", columns));
        columns.put("format.npy", npy("bsr"));
        assertRefused("'bsr'", zip("b.npz", columns));
    }

    @ParameterizedTest
    @ValueSource(strings = {"npy", "npz", "mat", "h5", "csv", "xlsx", "tns", "ttb"})
    void everyFormatTakesMissingCodesAndGzip(String extension) throws IOException {
        Path file = folder.resolve("x." + extension);
        POLYAD.write(Dataset.of(DenseTensor.wrap(Shape.of(2, 1, 2), new double[] {1, -999, 3, 4})), file);
        Path packed = folder.resolve("x." + extension + ".gz");
        byte[] bytes = Files.readAllBytes(file);
        // In two members, as parallel compressors write it.
        for (byte[] half : List.of(Arrays.copyOf(bytes, 9), Arrays.copyOfRange(bytes, 9, bytes.length))) {
            try (OutputStream out = new GZIPOutputStream(
                    Files.newOutputStream(packed, StandardOpenOption.CREATE, StandardOpenOption.APPEND))) {
                out.write(half);
            }
        }
        for (Path path : List.of(file, packed)) {
            assertArrayEquals(new double[] {1, GAP, 3, 4}, values(read(path, "missing=ND,-999")));
        }
        byte[] whole = Files.readAllBytes(packed);
        assertRefused("gzip data are truncated", Files.write(packed, Arrays.copyOf(whole, whole.length - 9)));
    }

    /** Octave 7 reads as many units as the array is long. */
    @ParameterizedTest
    @CsvSource({"plain,UTF-8", "\u00b5g/m\u00b3,UTF-16LE", "a\ud83d\ude00,UTF-32LE"})
    void matTextHasOneUnitForEachCharacter(String label, String encoding) throws IOException {
        Path file = folder.resolve("x.mat");
        POLYAD.write(
                Dataset.of(DenseTensor.zeros(Shape.of(2))).withAxes(List.of(Axis.of("", List.of(label, "b")))), file);
        assertTrue(HexFormat.of()
                .formatHex(Files.readAllBytes(file))
                .contains(HexFormat.of().formatHex(label.getBytes(encoding))));
        assertEquals(List.of(label, "b"), read(file).axes().get(0).labels());
    }
}
