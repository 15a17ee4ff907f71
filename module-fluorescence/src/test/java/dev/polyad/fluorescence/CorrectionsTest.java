package dev.polyad.fluorescence;

import static dev.polyad.fluorescence.Lab.EMISSION;
import static dev.polyad.fluorescence.Lab.EXCITATION;
import static dev.polyad.fluorescence.Lab.POLYAD;
import static dev.polyad.fluorescence.Lab.assertRefused;
import static dev.polyad.fluorescence.Lab.assertSample;
import static dev.polyad.fluorescence.Lab.assertWarns;
import static dev.polyad.fluorescence.Lab.mixture;
import static dev.polyad.fluorescence.Lab.read;
import static dev.polyad.fluorescence.Lab.write;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.tensor.Tensors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each correction against its formula. */
class CorrectionsTest {
    private static final DoubleBinaryOperator SIGNAL = mixture(10, 20);

    @TempDir
    Path folder;

    /** Its Raman peak is a triangle of area 100 times the lamp, on a baseline. */
    private static DoubleBinaryOperator water(double lamp, double baseline) {
        return (em, ex) -> baseline + (ex == 350 ? lamp * Math.max(0, 10 - Math.abs(em - 400)) : 0);
    }

    private static DoubleBinaryOperator sum(DoubleBinaryOperator a, DoubleBinaryOperator b) {
        return (em, ex) -> a.applyAsDouble(em, ex) + b.applyAsDouble(em, ex);
    }

    private static DoubleBinaryOperator times(double factor) {
        return (em, ex) -> factor * SIGNAL.applyAsDouble(em, ex);
    }

    private Path text(String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(folder.resolve(name), text);
    }

    private Path twoSamples() throws IOException {
        write(folder.resolve("eems/a.csv"), SIGNAL);
        return write(folder.resolve("eems/b.csv"), times(2)).getParent();
    }

    @ParameterizedTest
    @CsvSource({
        "SEM,BEM,ABS",
        "' (01) - Waterfall Plot Sample',' (01) - Waterfall Plot Blank',' (01) - Abs Spectra Graphs'"
    })
    void anAqualogsSamplesArePairedWithTheirOwnBlanksAndAbsorbances(String sample, String blank, String absorbance)
            throws IOException {
        for (int i = 1; i <= 2; i++) {
            DoubleBinaryOperator water = water(i, 0);
            DoubleBinaryOperator inCell = sum(times(100 * i), water);
            double od = 0.1 * i;
            write(
                    folder.resolve("S" + i + sample + ".dat"),
                    (em, ex) -> inCell.applyAsDouble(em, ex) * Math.pow(10, -od));
            write(folder.resolve("S" + i + blank + ".dat"), water);
            text(
                    "S" + i + absorbance + ".dat",
                    "Wavelength\tI1\tR1\tAbs\tPercent T\nnm\tuA\tuA\tOD\tT*100\n600\t2\t1\t" + od + "\t79\n240\t2\t1\t"
                            + od + "\t79\n");
        }
        assertEquals(List.of("S1", "S2"), read(folder).axes().get(0).labels());
        Dataset data = read(folder, "own-blank", "own-absorbance", "raman-normalize");
        assertSample(data, 0, SIGNAL);
        assertSample(data, 1, SIGNAL);
        assertEquals(List.of(), data.findings().warnings());
        assertWarns("Raman areas differ 2.0-fold", read(folder, "own-blank").findings());
        Files.delete(folder.resolve("S2" + blank + ".dat"));
        assertRefused("no blank for the sample 'S2'", folder, "own-blank");
    }

    @Test
    void aLogGivesEachSamplesBlankAbsorbanceDilutionAndGroup() throws IOException {
        write(folder.resolve("eems/a.csv"), sum(times(100), water(1, 0)));
        write(
                folder.resolve("eems/b.csv"),
                (em, ex) -> sum(times(270 / 5.0), water(2.7, 0)).applyAsDouble(em, ex) / Math.pow(10, 0.2));
        write(folder.resolve("eems/monday.csv"), water(1, 0));
        write(folder.resolve("blanks/friday.csv"), water(2.7, 0));
        text("uv/clear.txt", "200,0\n700,0\n");
        text("uv/brown.txt", "200,0.2\n700,0.2\n");
        Path log = text(
                "log.csv",
                "Sample file,Site,Blank,Abs,Dilution factor,Group\nb.csv,x,friday,brown,1:5,g\na.csv,y,monday.csv,clear.txt,,g\n");
        Dataset data = read(folder.resolve("eems"), "sample-log=" + log, "raman-normalize");
        assertEquals(List.of("a", "b"), data.axes().get(0).labels());
        assertSample(data, 0, SIGNAL);
        assertSample(data, 1, SIGNAL);
        assertEquals(List.of("g", "g"), data.groups());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "sample,dilution/a,1|no row for the sample 'b'",
                "sample,dilution/a,1/b,0|a factor above 0",
                "sample,dilution/a,1/a,2|two rows",
                "sample,blank/a,none/b,none|names 'none'",
                "sample,site/a,x/b,y|no column is headed 'blank'"
            })
    void aFaultyLogIsRefused(String rows, String cause) throws IOException {
        assertRefused(cause, twoSamples(), "sample-log=" + text("log.csv", rows.replace('/', '\n')));
    }

    @Test
    void aBaselineCanBeTakenFromUnderTheRamanPeak() throws IOException {
        write(folder.resolve("blank.csv"), water(1, 2));
        write(folder.resolve("s.csv"), sum(times(100), water(1, 2)));
        Dataset plain = read(folder, "blank=blank", "raman-normalize");
        assertEquals(100 + 2 * 57, plain.findings().metrics().get("ramanArea"), 1e-9);
        assertTrue(
                plain.findings().notes().stream().anyMatch(note -> note.contains("would be 100.00; --raman-baseline")));
        assertSample(read(folder, "blank=blank", "raman-normalize", "raman-baseline"), 0, SIGNAL);
        assertRefused("only with --raman-normalize", folder, "raman-baseline");
    }

    @Test
    void factorsApplyToTheBlankTooAndDilutionComesLast() throws IOException {
        write(folder.resolve("eems/s.csv"), sum(SIGNAL, (em, ex) -> 3));
        Path blank = write(folder.resolve("water.csv"), (em, ex) -> 3);
        Dataset data = read(
                folder.resolve("eems"),
                "blank=" + blank,
                "dilution=4",
                "emission-factors=" + text("em.csv", "nm,factor\n300,3\n500,5\n"),
                "excitation-factors=" + text("ex.csv", "200,2\n400,4\n"));
        assertEquals("500", data.axes().get(1).label(data.shape().size(1) - 1));
        assertSample(data, 0, (em, ex) -> 4 * SIGNAL.applyAsDouble(em, ex) * em / 100 * ex / 100);
    }

    @Test
    void eachLineOfScatterHasItsOwnWidthOnEachSide() throws IOException {
        assertSample(
                read(twoSamples(), "rayleigh1=5,20", "raman2=7"),
                0,
                (em, ex) -> (em - ex >= -5 && em - ex <= 20) || Math.abs(em - 2e7 / (1e7 / ex - 3400)) <= 7
                        ? Double.NaN
                        : SIGNAL.applyAsDouble(em, ex));
    }

    @Test
    void interpolationRestoresWhatScatterCovered() throws IOException {
        DoubleBinaryOperator slope = (em, ex) -> em - ex + 200;
        write(folder.resolve("s.csv"), (em, ex) -> slope.applyAsDouble(em, ex) + (Math.abs(em - ex) < 12 ? 1e4 : 0));
        // Nothing is made up where the band reaches the first emission.
        assertSample(
                read(folder, "interpolate-scatter=rayleigh1"),
                0,
                (em, ex) -> Math.abs(em - ex) <= 15 && ex <= 315 ? Double.NaN : slope.applyAsDouble(em, ex));
        assertRefused("not raman3", folder, "interpolate-scatter=raman3");
    }

    @Test
    void aRegionIsMaskedInOneSample() throws IOException {
        Dataset data = read(twoSamples(), "mask-region=b:ex=250-270:em=400-450;b:ex=400");
        assertSample(data, 0, SIGNAL);
        assertSample(
                data,
                1,
                (em, ex) -> (ex <= 270 && em >= 400 && em <= 450) || ex == 400
                        ? Double.NaN
                        : times(2).applyAsDouble(em, ex));
        assertRefused("names no sample", twoSamples(), "mask-region=c:ex=250");
    }

    @Test
    void clippedCellsAreNamedOrMasked() throws IOException {
        write(folder.resolve("weak.csv"), SIGNAL);
        assertEquals(List.of(), read(folder).findings().warnings());
        write(
                folder.resolve("strong.csv"),
                (em, ex) -> Math.min(9999.9, times(700).applyAsDouble(em, ex)));
        assertWarns("clipped at 9999.9, in strong:", read(folder).findings());
        Dataset masked = read(folder, "mask-saturated");
        assertSample(
                masked,
                0,
                (em, ex) -> times(700).applyAsDouble(em, ex) >= 9999.9
                        ? Double.NaN
                        : times(700).applyAsDouble(em, ex));
        assertEquals(List.of(), masked.findings().warnings());
    }

    @ParameterizedTest
    @ValueSource(strings = {"npz", "mat", "h5", "csv"})
    void arraysInAnyOrderOfModesAreCorrectedAsFoldersAre(String extension) throws IOException {
        Dataset raw = read(twoSamples());
        Path file = folder.resolve("stack." + extension);
        POLYAD.write(
                Dataset.of(Tensors.permute(raw.tensor().toDense(), 2, 0, 1))
                        .withAxes(List.of(
                                raw.axes().get(2), raw.axes().get(0), raw.axes().get(1))),
                file);
        String[] options = {
            "exclude=a", "mask-scatter", "raman-normalize", "blank=" + write(folder.resolve("water.csv"), water(2, 1))
        };
        assertArrayEquals(
                read(twoSamples(), options).tensor().toDense().toArray(),
                Tensors.permute(read(file, options).tensor().toDense(), 1, 2, 0).toArray(),
                1e-12);
    }

    @Test
    void correctionsNeedWavelengthsAndAreNotMadeTwiceInSilence() throws IOException {
        Path file = folder.resolve("x.npz");
        POLYAD.write(read(twoSamples(), "raman-area=10"), file);
        assertWarns("Raman normalisation before", read(file, "raman-area=10").findings());
        POLYAD.write(Dataset.of(read(file).tensor()), file);
        assertRefused("need axes named emission and excitation", file, "mask-scatter");
    }

    @Test
    void aSettingsFileStandsForItsOptionsAndWhatIsTypedWins() throws IOException {
        write(folder.resolve("water.csv"), water(1, 1));
        Path file = text("steps.txt", "# April\nblank = water.csv\n--mask-scatter\ndilution: 2  # one in two\n");
        assertArrayEquals(
                read(twoSamples(), "blank=" + folder.resolve("water.csv"), "mask-scatter", "dilution=3")
                        .tensor()
                        .toDense()
                        .toArray(),
                read(twoSamples(), "corrections=" + file, "dilution=3")
                        .tensor()
                        .toDense()
                        .toArray());
        assertRefused(
                "line 2: 'colour' is no option", twoSamples(), "corrections=" + text("bad.txt", "\ncolour = red\n"));
    }

    @Test
    void exchangedWavelengthsAreWarnedOfInAnyFormat() throws IOException {
        Dataset raw = read(twoSamples());
        Path file = folder.resolve("x.npz");
        POLYAD.write(
                raw.withAxes(
                        List.of(raw.axes().get(0), Axis.of("excitation", EMISSION), Axis.of("emission", EXCITATION))),
                file);
        assertWarns("probably exchanged", read(file).findings());
    }
}
