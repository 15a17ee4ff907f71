package dev.polyad.io;

import static dev.polyad.io.Fixtures.assertRefused;
import static dev.polyad.io.Fixtures.read;
import static dev.polyad.io.Fixtures.values;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.Choice;
import dev.polyad.InvalidInputException;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EemTest {
    private static final double[] EMISSION = {300, 350, 370, 397.5, 430, 600};
    private static final double[] EXCITATION = {350, 300};

    @TempDir
    Path folder;

    /** Bilinear, so that interpolation gives it exactly. */
    private static double signal(double em, double ex) {
        return 2 * em + ex + em * ex / 100;
    }

    private void write(String name, double[] down, double[] across, DoubleBinaryOperator value) throws IOException {
        StringBuilder text = new StringBuilder();
        Arrays.stream(across).forEach(x -> text.append(',').append(x));
        for (double y : down) {
            text.append('\n').append(y);
            Arrays.stream(across).forEach(x -> text.append(',').append(value.applyAsDouble(y, x)));
        }
        Files.writeString(folder.resolve(name), text);
    }

    @BeforeEach
    void writeSamples() throws IOException {
        write("s10.csv", EMISSION, EXCITATION, (em, ex) -> 10 * signal(em, ex));
        write("s2.csv", EMISSION, EXCITATION, EemTest::signal);
        write("water.csv", EMISSION, EXCITATION, (em, ex) -> em / 100);
    }

    private static void assertFirstSample(Dataset data, DoubleBinaryOperator expected) {
        double[] emission = data.axes().get(1).coordinates().orElseThrow();
        double[] excitation = data.axes().get(2).coordinates().orElseThrow();
        for (int i = 0; i < emission.length; i++) {
            for (int j = 0; j < excitation.length; j++) {
                assertEquals(
                        expected.applyAsDouble(emission[i], excitation[j]),
                        data.tensor().toDense().get(0, i, j),
                        1e-9);
            }
        }
    }

    @Test
    void samplesAreInNameOrderAndWavelengthsAscend() throws IOException {
        Files.writeString(folder.resolve("README.txt"), "Measured in 2024.\n");
        Files.writeString(folder.resolve("._s2.csv"), "\0");
        Dataset data = read(folder);
        assertEquals(List.of("s2", "s10", "water"), data.axes().get(0).labels());
        assertEquals(Axis.of("excitation (nm)", 300, 350), data.axes().get(2));
        assertFirstSample(data, EemTest::signal);
        assertTrue(data.findings().warnings().get(0).contains("README.txt"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a_EX_250.00,,a_EX_260.50,,\r\nWavelength (nm),Intensity,Wavelength (nm),Intensity,\r\n"
                        + "300,1,300,2,\r\n302.5,3,302.5,4.5,\r\n\r\na_EX_250.00,\r\nStart (nm)   300\r\n",
                "a_EX_250,00;;a_EX_260,50;\nnm;I;nm;I\n300;1;300;2\n302,5;3;302,5;4,5\n",
                "Sample - Blank\t260.5\t250\nnm\t\t\nNormalized by 75.3\t\t\n300\t2\t1\n302.5\t4.5\t3\n",
                "Sample:\t'1\nContour interval:\t10.000\n\nData Points\n\t250.000\t260.500\n300.0\t1\t 2\n302.5\t3\t4.5\n",
                "250,260.5\n302.5,3,4.5\n300,1,2\n",
                "0 250 260.5\n300 1 2\n302.5 3 4.5\n",
                "A title\n\nem/ex,Ex 250,260.5 nm\n300,1,2\n\n302.5,3,4.5\n"
            })
    void everyInstrumentsLayoutGivesTheSameMatrix(String text) throws IOException {
        Dataset data = read(Files.writeString(folder.resolve("one.txt"), text), "eem");
        assertEquals(
                List.of(Axis.of("emission (nm)", 300, 302.5), Axis.of("excitation (nm)", 250, 260.5)), data.axes());
        assertArrayEquals(new double[] {1, 2, 3, 4.5}, values(data));
    }

    @Test
    void excitationMayRunDownTheRows() throws IOException {
        write("s2.csv", new double[] {250, 300}, EMISSION, (ex, em) -> signal(em, ex));
        assertFirstSample(read(folder, "eem-rows=excitation", "exclude=s1*,water"), EemTest::signal);
        assertTrue(
                read(folder, "exclude=s1*,water").findings().warnings().get(0).contains("--eem-rows"));
    }

    @Test
    void differingGridsAreNamedOrInterpolated() throws IOException {
        write("s10.csv", new double[] {340, 401.5, 500}, new double[] {290, 360}, EemTest::signal);
        assertRefused("differ from those of s2.csv in s10.csv (3 from 340 to 500 nm", folder);
        Dataset data = read(folder, "interpolate=true");
        assertEquals(Axis.of("emission (nm)", 350, 370, 397.5, 430), data.axes().get(1));
        assertFirstSample(data.select(0, 1), EemTest::signal);
    }

    @Test
    void theBlankIsSubtractedAndGivesTheRamanArea() {
        Dataset data = read(folder, "blank=water", "raman-normalize=true");
        assertEquals(List.of("s2", "s10"), data.axes().get(0).labels());
        double area = (428.0 * 428 - 371 * 371) / 200;
        assertFirstSample(data, (em, ex) -> (signal(em, ex) - em / 100) / area);
        assertRefused("needs --blank", folder, "raman-normalize=true");
        assertRefused("names no file", folder, "blank=milk");
    }

    @Test
    void scatterIsMaskedWhereItFalls() {
        // Water's Raman peak lies at 397 nm for 350 nm, and at 334 nm for 300 nm.
        Set<List<Double>> rayleigh = Set.of(List.of(300.0, 300.0), List.of(600.0, 300.0), List.of(350.0, 350.0));
        assertFirstSample(
                read(folder, "mask-scatter=true"),
                (em, ex) ->
                        rayleigh.contains(List.of(em, ex)) || (em == 397.5 && ex == 350) ? Double.NaN : signal(em, ex));
        assertFirstSample(
                read(folder, "rayleigh-width=1", "below-excitation=zero"),
                (em, ex) -> rayleigh.contains(List.of(em, ex)) ? Double.NaN : em < ex ? 0 : signal(em, ex));
    }

    @Test
    void theInnerFilterEffectIsCorrected() throws IOException {
        Files.writeString(folder.resolve("abs.csv"), "wavelength,s10,s2\n700,0,0\n200,9,0.5\n");
        Dataset data = read(folder, "absorbance=abs.csv", "path-length=2", "exclude=water");
        assertFirstSample(data, (em, ex) -> signal(em, ex) * Math.pow(10, (1400 - em - ex) / 1000 / 2 / 2));
        assertTrue(data.findings().warnings().get(0).startsWith("s10 absorbs too much"));
        assertRefused("no absorbance for the sample 'water'", folder, "absorbance=abs.csv");
    }

    @Test
    void aFaultNamesItsFileLineAndColumn() throws IOException {
        Files.writeString(folder.resolve("s3.csv"), ",300,350\n300,1,2\n350,over,4\n");
        assertRefused("s3.csv: line 3, column 2: 'over'", folder);
        Files.writeString(folder.resolve("s3.csv"), "0.5,1.5,2.5\n3,4,5\n");
        assertRefused("must hold wavelengths", folder);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\"RawData\"\n\"EX Wavelength/EM Wavelength\",300,302,304\n250,1,3,5\n260,2,4,6\n",
                "Labels;a;b;\nType;Emission Scan;Emission Scan;\nFixed/Offset;250.00;260.00;\nRepeats;1;1;\n\n300.00;1;2;\n302.00;3;4;\n304.00;5;6;\n",
                "Labels,a,b,c,\nType,Excitation Scan,Excitation Scan,Excitation Scan,\nFixed/Offset,300,302,304,\n\n250,1,3,5,\n260,2,4,6,\n"
            })
    void theFileSaysWhichWayItLies(String text) throws IOException {
        assertSixCells(Fixtures.read(Files.writeString(folder.resolve("one.txt"), text)));
    }

    private static void assertSixCells(Dataset data) {
        assertEquals(
                List.of(Axis.of("emission (nm)", 300, 302, 304), Axis.of("excitation (nm)", 250, 260)), data.axes());
        assertArrayEquals(new double[] {1, 2, 3, 4, 5, 6}, Fixtures.values(data));
    }

    @Test
    void aJascoHasItsMatrixBelowItsSettings() throws IOException {
        Dataset data = Fixtures.read(
                Files.writeString(
                        folder.resolve("one.txt"),
                        "TITLE\ta\nDATA TYPE\tFLUORESCENCE SPECTRUM\nORIGIN\tJASCO\nNPOINTS\t2\nXYDATA\n\t250\t260\t270\n300\t1\t2\t3\n302\t4\t5\t6\n\n[Comments]\n"));
        assertEquals(Axis.of("excitation (nm)", 250, 260, 270), data.axes().get(1));
        assertArrayEquals(new double[] {1, 2, 3, 4, 5, 6}, Fixtures.values(data));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "300 1 2/302 3 4/304 5 6|250,260|",
                "300 2 1/302 4 3/304 6 5|260:-10:250|",
                "300 1/302 3/304 5/300 2/302 4/304 6|250:10:260|",
                "1 2/3 4/5 6|250,260|300:2:304"
            })
    void anOptionGivesTheWavelengthsThatAFileLacks(String rows, String excitations, String emissions)
            throws IOException {
        Path file = Files.writeString(
                folder.resolve("one.dat"), rows.replace('/', '\n').replace(' ', '\t'));
        Choice choice =
                emissions == null ? Choice.parse("eem") : Choice.parse("eem").with("emissions", emissions);
        assertSixCells(Fixtures.POLYAD.read(file, choice.with("excitations", excitations)));
        assertThrows(
                InvalidInputException.class,
                () -> Fixtures.POLYAD.read(file, choice.with("excitations", "250,260,270")));
    }

    @Test
    void aCaryWithSeveralCellsHoldsSeveralSamples() throws IOException {
        Dataset data = Fixtures.read(
                Files.writeString(
                        folder.resolve("one.csv"),
                        "A_EX_250.00,,B_EX_250.00,,A_EX_260.00,,B_EX_260.00,,\n300,1,300,5,300,2,300,6,\n310,3,310,7,310,4,310,8,\n"));
        assertEquals(List.of("A", "B"), data.axes().get(0).labels());
        assertArrayEquals(new double[] {1, 2, 3, 4, 5, 6, 7, 8}, Fixtures.values(data));
    }

    @Test
    void aSummaryRowIsNoSample() throws IOException {
        Dataset data = Fixtures.read(Files.writeString(
                folder.resolve("long.csv"),
                "sample,emission,value\nA,350,1\nA,400,2\nB,350,3\nB,400,4\nTotal,1500,10\n"));
        assertArrayEquals(new double[] {1, 2, 3, 4}, Fixtures.values(data));
        assertTrue(data.findings().warnings().get(0).contains("'Total' on line 6"));
    }

    @Test
    void aDreemStructNamesItsSamplesAndWavelengths() {
        Dataset data = Fixtures.read(Fixtures.sample("dreem.mat"));
        assertEquals(
                List.of(
                        Axis.of("sample", List.of("a.csv", "b.csv", "c.csv")),
                        Axis.of("emission (nm)", 350, 360, 370),
                        Axis.of("excitation (nm)", 250, 260, 270)),
                data.axes());
        assertEquals(5, data.tensor().toDense().get(0, 1, 2));
    }
}
