package dev.polyad.fluorescence;

import static dev.polyad.fluorescence.Lab.EMISSION;
import static dev.polyad.fluorescence.Lab.EXCITATION;
import static dev.polyad.fluorescence.Lab.POLYAD;
import static dev.polyad.fluorescence.Lab.assertWarns;
import static dev.polyad.fluorescence.Lab.bell;
import static dev.polyad.fluorescence.Lab.choice;
import static dev.polyad.fluorescence.Lab.mixture;
import static dev.polyad.fluorescence.Lab.read;
import static dev.polyad.fluorescence.Lab.write;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.ProjectionRequest;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.data.Table;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a chemist reads from a model. */
class ResultsTest {
    private static final double[][] AMOUNTS = {{1, 2}, {2, 4}, {4, 8}, {8, 16}, {5, 1}};

    @TempDir
    Path folder;

    private Path samples(String name, double[] emission, double background, double[]... amounts) throws IOException {
        for (int i = 0; i < amounts.length; i++) {
            DoubleBinaryOperator mixture = mixture(amounts[i][0], amounts[i][1]);
            write(
                    folder.resolve(name + "/s" + i + ".csv"),
                    "",
                    emission,
                    EXCITATION,
                    (em, ex) -> background + mixture.applyAsDouble(em, ex));
        }
        return folder.resolve(name);
    }

    private ModelFile saved(Dataset data) {
        POLYAD.save(POLYAD.fit(data, Cp.rank(2).nonnegative()), folder.resolve("model.npz"));
        return POLYAD.open(folder.resolve("model.npz"));
    }

    private static Table table(Findings findings, String title) {
        List<Table> found = findings.tables().stream()
                .filter(table -> table.title().equals(title))
                .toList();
        assertEquals(1, found.size(), title);
        return found.get(0);
    }

    private static void assertFmax(ModelFile model, double[]... amounts) {
        Findings findings = POLYAD.describe(model);
        Table peaks = table(findings, "Peaks");
        Table fmax = table(findings, "Fmax");
        assertEquals(List.of(3, amounts.length), List.of(fmax.columns().size(), fmax.rows()));
        for (int r = 0; r < 2; r++) {
            int planted = peaks.columns().get(1).number(r) == 280 ? 0 : 1;
            assertEquals(planted == 0 ? 340 : 440, peaks.columns().get(2).number(r));
            for (int i = 0; i < amounts.length; i++) {
                assertEquals("s" + i, fmax.columns().get(0).text(i));
                assertEquals(amounts[i][planted], fmax.columns().get(1 + r).number(i), 1e-4);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void fmaxIsInTheDatasOwnUnitsWhateverWasScaled(int mode) throws IOException {
        ModelFile model = saved(read(samples("old", EMISSION, 0, AMOUNTS)).scaledWithin(mode));
        assertFmax(model, AMOUNTS);
        assertTrue(table(POLYAD.describe(model), "factor_0").caption().contains("scaled within"));
        double[][] fresh = {{3, 6}, {7, 1}};
        assertFmax(POLYAD.project(model, read(samples("new", EMISSION, 0, fresh))), fresh);
    }

    @Test
    void anotherGridIsRefusedUnlessInterpolated() throws IOException {
        ModelFile model = saved(read(samples("old", EMISSION, 0, AMOUNTS)));
        Dataset shifted =
                read(samples("new", Arrays.stream(EMISSION).map(nm -> nm + 20).toArray(), 0, AMOUNTS));
        assertTrue(assertThrows(InvalidInputException.class, () -> POLYAD.project(model, shifted))
                .getMessage()
                .contains("'emission (nm)' differs"));
        assertFmax(POLYAD.project(model, shifted, ProjectionRequest.defaults().interpolated()), AMOUNTS);
    }

    @Test
    void newSamplesAreCorrectedAsTheModelsWereWithTheirOwnBlank() throws IOException {
        write(folder.resolve("old/water.csv"), (em, ex) -> 3);
        write(folder.resolve("new/water.csv"), (em, ex) -> 5);
        ModelFile model =
                saved(read(samples("old", EMISSION, 3, AMOUNTS), "blank=water", "mask-scatter", "raman-area=2"));
        Path fresh = samples("new", EMISSION, 5, new double[] {6, 2});
        assertFmax(POLYAD.project(model, POLYAD.readFor(model, fresh, choice())), new double[] {3, 1});
        assertWarns(
                "on another scale",
                POLYAD.readFor(model, fresh, choice("corrections=none")).findings());
    }

    /** Two fluorophores everywhere, and a third in the fourth sample and its replicates. */
    private Dataset contaminated(int count, int replicates) throws IOException {
        Random random = new Random(5);
        for (int i = 0; i < count; i++) {
            DoubleBinaryOperator mixture = mixture(5 + 20 * random.nextDouble(), 5 + 20 * random.nextDouble());
            double third = i == 3 ? 25 : 0;
            for (int k = 0; k < replicates; k++) {
                write(
                        folder.resolve("s" + i + (char) ('a' + k) + ".csv"),
                        (em, ex) -> mixture.applyAsDouble(em, ex)
                                + third * bell(em, 510, 15) * bell(ex, 300, 15)
                                + 0.05 * random.nextGaussian());
            }
        }
        return read(folder);
    }

    @Test
    void anOutlierIsNamedAndTheRankFallsWithoutIt() throws IOException {
        Dataset data = contaminated(16, 1);
        assertWarns(
                "s3a has a leverage of 1.00", POLYAD.scanRanks(data, Cp.rank(1).nonnegative(), 4));
        Findings without =
                POLYAD.scanRanks(read(folder, "exclude=s3a"), Cp.rank(1).nonnegative(), 4);
        assertEquals(2, without.metrics().get("recommendedRank"));
        assertEquals(4, table(without, "Rank 3: emission (nm)").columns().size());
    }

    @Test
    void theWorstSampleIsShownMeasuredModelledAndResidual() throws IOException {
        Dataset data = contaminated(16, 1);
        FitResult<CpModel> result = POLYAD.fit(data, Cp.rank(2).nonnegative());
        POLYAD.save(POLYAD.toFile(result).withFindings(POLYAD.diagnose(result)), folder.resolve("model.npz"));
        Findings findings = POLYAD.describe(POLYAD.open(folder.resolve("model.npz")));
        assertEquals(
                "s3a",
                table(findings, "Leverage against residual").marks().get(0).label());
        double measured = data.tensor().toDense().get(3, 42, 5);
        Table residual = table(findings, "s3a: residual");
        assertEquals(measured, table(findings, "s3a: measured").columns().get(6).number(42), 0.1);
        assertEquals(
                measured - result.model().valueAt(3, 42, 5),
                residual.columns().get(6).number(42),
                0.1);
        assertEquals(
                -residual.colourRange().orElseThrow().low(),
                residual.colourRange().orElseThrow().high());
        assertEquals(
                table(findings, "s3a: measured").colourRange(),
                table(findings, "s3a: modelled").colourRange());
    }

    @Test
    void aComponentOfOneSampleAndItsReplicateFailsTheSplitHalf() throws IOException {
        Findings findings =
                POLYAD.diagnose(POLYAD.fit(contaminated(8, 2), Cp.rank(3).nonnegative()));
        assertWarns("on component 3, so it is not reproducible", findings);
        assertEquals(8, table(findings, "Component 3: emission (nm)").columns().size());
    }

    @Test
    void aComponentThatEmitsBelowItsExcitationIsFlagged() throws IOException {
        for (int i = 1; i <= 3; i++) {
            int amount = i;
            write(
                    folder.resolve("s" + i + ".csv"),
                    (em, ex) -> mixture(0, 10).applyAsDouble(em, ex) + amount * bell(em, 320, 10) * bell(ex, 380, 10));
        }
        Findings findings = POLYAD.fit(read(folder), Cp.rank(2).nonnegative()).findings();
        assertWarns("Component 2 (380/320 nm) emits at or below", findings);
        assertFalse(findings.warnings().toString().contains("Component 1 ("));
    }
}
