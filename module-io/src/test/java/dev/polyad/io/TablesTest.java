package dev.polyad.io;

import static dev.polyad.io.Fixtures.assertRefused;
import static dev.polyad.io.Fixtures.assertSameData;
import static dev.polyad.io.Fixtures.read;
import static dev.polyad.io.Fixtures.values;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TablesTest {
    private static final double NAN = Double.NaN;
    private static final String CLEAN =
            "Date,Cd,SO4 \u00b5g\n2024-01-02,0.5,1250.5\n2024-01-13,,-3\n2024-02-01,2,0.25\n";

    @TempDir
    Path folder;

    private Path file(String text) throws IOException {
        return Files.writeString(folder.resolve("table.csv"), text);
    }

    /** Rows between slashes, for short cases. */
    private Path rows(String text) throws IOException {
        return file(text.replace(" / ", "\n") + "\n");
    }

    static Stream<String> spellings() {
        String semicolons = CLEAN.replace(',', ';');
        return Stream.of(
                "\ufeff" + CLEAN,
                CLEAN.replace("\n", "\r\n"),
                CLEAN.replace('\n', '\r').strip(),
                CLEAN.replace(',', '\t'),
                CLEAN.replace(',', '|'),
                CLEAN.replace(",", " , "),
                CLEAN.replaceAll("[^,\n]+", "\"$0\""),
                semicolons,
                "sep=;\n" + semicolons.replace('.', ','),
                semicolons.replace('.', ',').replace("1250", "1.250"),
                semicolons.replace('.', ',').replace("1250", "1\u00a0250").replace("0,5;", "0.5;"),
                CLEAN.replace("1250.5", "\"1,250.5\""),
                "Results, site 4\n\n" + CLEAN,
                "Results,,\nRun,3,\n,,\n" + CLEAN + ",,\n,,\n",
                "# exported 2024\n" + CLEAN + "Source: the city\n",
                CLEAN.replace("\n", ",\n"),
                CLEAN.replace("\n", "\n\n"),
                CLEAN.replaceAll("(?m)^", ","),
                CLEAN.replaceFirst("\n", "\n,ng,ng\n"),
                CLEAN + "Total,2.5,1247.75\n",
                CLEAN.replace(",,", ",NA,"),
                CLEAN.replace(",,", ",#N/A,"),
                CLEAN.replace("-3", "\u22123E0"),
                CLEAN.replaceAll("2024-(..)-(..)", "$2/$1/2024"),
                CLEAN.replaceAll("2024-0(.)-(..)", "$1/$2/24 12:00 AM"),
                CLEAN.replaceAll("2024-(..)-(..)", "$2.$1.2024"),
                CLEAN.replaceAll("2024-01-(..)", "$1-Jan-24").replace("2024-02-01", "\"February 1, 2024\""),
                CLEAN.replace("2024-01-02", "45293")
                        .replace("2024-01-13", "45304")
                        .replace("2024-02-01", "45323"));
    }

    private static Dataset expected() {
        return Dataset.of(DenseTensor.wrap(Shape.of(3, 2), new double[] {0.5, 1250.5, NAN, -3, 2, 0.25}))
                .withAxes(List.of(
                        Axis.of("Date", List.of("2024-01-02", "2024-01-13", "2024-02-01")),
                        Axis.of("", List.of("Cd", "SO4 \u00b5g"))));
    }

    @ParameterizedTest
    @MethodSource("spellings")
    void filesAsPeopleSaveThemGiveTheSameMatrix(String text) throws IOException {
        assertSameData(expected(), read(file(text)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "windows-1252"})
    void encodingsAreFound(String charset) throws IOException {
        Dataset data = read(Files.writeString(folder.resolve("t.csv"), CLEAN, Charset.forName(charset)));
        assertSameData(expected(), data);
        assertEquals(
                charset.startsWith("windows"),
                data.findings().warnings().toString().contains("--encoding"));
    }

    @Test
    void aCodePageCanBeNamed() throws IOException {
        Path path = Files.writeString(folder.resolve("t.csv"), "\u0416,b\n1,2\n", Charset.forName("windows-1251"));
        assertEquals("\u0416", read(path, "encoding=windows-1251").axes().get(1).label(0));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1,2,3 / 4,5,6                                      | 2x3   | 1 2 3 4 5 6
            1.5 2 /   3   4                                    | 2x2   | 1.5 2 3 4
            1,,  / 4,5,6                                       | 2x3   | 1 NaN NaN 4 5 6
            ,2,9,3 / 7,5,6,1 / 1,1,2,8 / 4,0,0,0               | 4x4   | NaN 2 9 3 7 5 6 1 1 1 2 8 4 0 0 0
            7 / 8 / 9                                          | 3x1   | 7 8 9
            Cd,Cu,Fe / 0.1,0.2,0.3 / 10,10,15                  | 2x3   | 0.1 0.2 0.3 10 10 15
            ,0,1 / 0,5,6 / 1,7,8                               | 2x2   | 5 6 7 8
            ,a,b / x,5,6 / y,7,8                               | 2x2   | 5 6 7 8
            a,b / x,5,6 / y,7,8                                | 2x2   | 5 6 7 8
            s1,1,2,3 / s2,4,5,6                                | 2x3   | 1 2 3 4 5 6
            s1,1,, / s2,4,5,6 / s3,7,8,9                       | 3x3   | 1 NaN NaN 4 5 6 7 8 9
            sample,250,260 / a,1,2 / b,3,4                     | 2x2   | 1 2 3 4
            nm,250,260 / 300,1,2 / 310,3,4                     | 2x2   | 1 2 3 4
            ID,a,b / 1,5,6 / 1,7,8                             | 2x2   | 5 6 7 8
            Date,Time,a,b / 2024-01-02,6:00,1,2 / 2024-01-02,7:00,3,4 | 2x2 | 1 2 3 4
            x,a,b / p,1,2 / q,, / r,3,4                        | 3x2   | 1 2 NaN NaN 3 4
            i,j,value / 2,1,5 / 1,1,6 / 1,2,7                  | 2x2   | 6 7 5 NaN
            a,x,1 / a,y,2 / b,x,3                              | 2x2   | 1 2 3 NaN
            0,0,0,1.5 / 0,1,0,2.5 / 1,0,1,3.5 / 1,1,1,4.5      | 2x2x2 | 1.5 NaN 2.5 NaN NaN 3.5 NaN 4.5
            s,em,F / a,300,1 / a,310.0,2 / b,310,4 / b,300,3 / c,300,5 / c,310,6 | 3x2 | 1 2 3 4 5 6
            s;em;value / a;300,5;1,5 / a;301;2                 | 1x2   | 1.5 2
            a;b / 1,234;5                                      | 1x2   | 1.234 5
            """)
    void layoutsAreRecognised(String text, String shape, String cells) throws IOException {
        Dataset data = read(rows(text));
        assertEquals(shape, data.shape().toString());
        assertArrayEquals(
                Arrays.stream(cells.split(" ")).mapToDouble(Double::parseDouble).toArray(), values(data));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            Date,a / 01/02/2024,1 / 03/02/2024,2   | line 2, column 1 | --date-order  | date-order=dmy
            Date,a / 13/02/2024,1 / 02/14/2024,2   | line 3, column 1 | no valid date | date-order=text
            a;b / 1.234;5                          | line 2, column 1 | --decimal     | decimal=point
            a,b / 7,"1,234"                        | line 2, column 2 | --decimal     | decimal=point
            a,b / 1,2 / 3,ND / 5,6                 | line 3, column 2 | --missing     | missing=-1,nd
            a,b / 1,2 / 3,-inf                     | line 3, column 2 | infinite      | missing=-inf
            s,a,n / x,1,ok / y,2,ok / z,3,odd      | line 2, column 3 | --ignore-columns | ignore-columns=n
            i,j,value / 1,1,5 / 1,2,6 / 1,1.0,7    | line 4, column 1 | duplicate     | layout=matrix
            a,b,c / 1,2,3 / 4,5 / 6,7,8            | line 3, column 3 | the row ends  | skip-lines=3
            a,b / 1,2 / 3,4,5 / 6,7                | line 3, column 3 | beyond        | skip-lines=3
            a,b / 1,"2 / 3,4                       | line 2, column 2 | never closes  |
            """)
    void faultsGiveThePlaceAndTheOptionThatSettlesThem(String text, String place, String cause, String option)
            throws IOException {
        Path path = rows(text);
        assertRefused("table.csv: " + place, path);
        assertRefused(cause, path);
        if (option != null) {
            assertEquals(2, read(path, option).shape().order());
        }
    }

    @Test
    void aMissingCodeIsSuspectedButNotAssumed() throws IOException {
        Path path = rows("a,b / 1,-999.0");
        assertTrue(read(path).findings().warnings().get(0).contains("--missing=-999"));
        assertArrayEquals(new double[] {1, -999}, values(read(path)));
        assertArrayEquals(new double[] {1, NAN}, values(read(path, "missing=-999")));
    }

    @Test
    void aLongTableSortsNumbersAndDatesAndKeepsOtherLabelsInOrder() throws IOException {
        Dataset data = read(rows("site,day,nm,value / z,13/2/2024,300,1 / 007,1/2/2024,90.5,2"));
        assertEquals(
                List.of(
                        Axis.of("site", List.of("z", "007")),
                        Axis.of("day", List.of("2024-02-01", "2024-02-13")),
                        Axis.of("nm", 90.5, 300)),
                data.axes());
        assertEquals(2, data.tensor().toDense().get(1, 0, 0));
    }

    @Test
    void aWorkbookGivesDatesAndFindsItsSheet() {
        Dataset data = read(Fixtures.sample("dated.xlsx"));
        assertEquals(
                Axis.of("Date", List.of("2024-01-02T06:30", "2024-01-03T00:00")),
                data.axes().get(0));
        assertArrayEquals(new double[] {0.5, NAN, 1.25, 4}, values(data));
        assertRefused("there are Sheet, Data", Fixtures.sample("dated.xlsx"), "sheet=other");
    }

    @Test
    void writingHonoursOrRefusesItsOptions() throws IOException {
        Path path = folder.resolve("out.csv");
        Fixtures.POLYAD.write(expected(), path, Fixtures.choice("decimal=comma", "missing=NA", "layout=long"));
        assertEquals(
                List.of("2024-01-02;SO4 \u00b5g;1250,5", "2024-01-13;Cd;NA"),
                Files.readAllLines(path).subList(2, 4));
        assertThrows(
                InvalidInputException.class,
                () -> Fixtures.POLYAD.write(expected(), path, Fixtures.choice("header=no")));
    }
}
