package dev.polyad.parafac2;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.ProjectionRequest;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.data.Table;
import dev.polyad.model.Parafac2;
import dev.polyad.model.Parafac2Model;
import dev.polyad.parafac2.Problems.Kind;
import dev.polyad.spi.ModelFamily;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** Padding, refusals, warnings and the stored form. */
class FamilyTest {
    private final Polyad polyad = Polyad.load();
    private final ModelFamily family = polyad.family("parafac2");
    private final Parafac2Model truth = Problems.model(Kind.PEAKS, 6, 8, 2, Problems.random(0));
    private final List<Matrix> samples = new ArrayList<>(
            IntStream.range(0, 6).mapToObj(k -> Problems.sample(truth, k)).toList());

    private static void assertRefused(String cause, Executable call) {
        String message = assertThrows(InvalidInputException.class, call).getMessage();
        assertTrue(String.valueOf(message).contains(cause), message);
    }

    private void assertWarned(String words, List<Matrix> data, FitRequest<?> request) {
        String warnings =
                polyad.fit(Parafac2.stack(data), request).findings().warnings().toString();
        assertTrue(warnings.contains(words), warnings);
    }

    @Test
    void aModelIsZeroAfterTheEndOfASample() {
        DenseTensor values = truth.reconstruct();
        int cells = (int) values.shape().cells(1, 3);

        for (int k = 0; k < 6; k++) {
            assertArrayEquals(
                    Arrays.copyOf(samples.get(k).data(), cells),
                    Arrays.copyOfRange(values.toArray(), k * cells, (k + 1) * cells),
                    1e-14);
            assertEquals(
                    values.get(k, values.shape().size(1) - 1, 0),
                    truth.valueAt(k, values.shape().size(1) - 1, 0),
                    1e-14);
        }
    }

    @Test
    void paddingIsNoGapHoweverLongItIs() {
        Matrix padded = Problems.drawn(70, 8, () -> Double.NaN);
        System.arraycopy(
                samples.get(0).data(), 0, padded.data(), 0, samples.get(0).data().length);
        samples.set(0, padded);

        FitResult<Parafac2Model> fit = polyad.fit(Parafac2.stack(samples), Parafac2.rank(2));

        assertEquals(List.of(), fit.findings().warnings());
        assertEquals(0, fit.findings().metric(ModelFamily.MISSING_CELLS));
        assertEquals(1, polyad.compare("parafac2", fit.model(), truth).metric("match"), 1e-9);
    }

    @Test
    void emptyRowsInsideASampleKeepTheirPlace() {
        Arrays.fill(samples.get(2).data(), 0, 8, Double.NaN);

        FitResult<Parafac2Model> fit = polyad.fit(Parafac2.stack(samples), Parafac2.rank(2));

        assertArrayEquals(
                truth.reconstruct().toArray(), fit.model().reconstruct().toArray(), 1e-7);
        assertTrue(fit.findings().notes().toString().contains("no observed cell in sample 2"));
    }

    @Test
    void unsuitableDataAndRequestsAreRefusedByName() {
        Dataset data = Parafac2.stack(samples);
        assertRefused(
                "shape 40x8",
                () -> polyad.fit(Dataset.of(Problems.drawn(40, 8, () -> 1).asTensor()), Parafac2.rank(2)));
        assertRefused("needs 9 columns", () -> polyad.fit(data, Parafac2.rank(9)));
        assertRefused("'simplex'", () -> polyad.fit(data, Parafac2.rank(2).constrain(0, "simplex")));
        assertRefused("method=hals", () -> polyad.fit(data, Parafac2.rank(2).constrain(0, "nonnegative:method=hals")));
        assertRefused("of rank 3", () -> polyad.fit(data, Parafac2.rank(3).startFrom(truth)));
        assertRefused(
                "in mode 0",
                () -> polyad.project(
                        family.toFile(truth), data, ProjectionRequest.defaults().mode(2)));
        assertRefused("transpose", () -> Parafac2.stack(List.of(Matrix.zeros(3, 4), Matrix.zeros(3, 5))));
        samples.set(4, samples.get(4).rowRange(0, 2));
        assertRefused(
                "fewer in sample 4; the shortest has 2", () -> polyad.fit(Parafac2.stack(samples), Parafac2.rank(3)));
        Arrays.fill(samples.get(4).data(), Double.NaN);
        assertRefused("no cell is observed in sample 4", () -> polyad.fit(Parafac2.stack(samples), Parafac2.rank(1)));
    }

    @Test
    void tooFewSamplesAreWarnedOf() {
        assertWarned("is not unique", samples.subList(0, 3), Parafac2.rank(2));
    }

    @Test
    void aPoorFitOfFewSamplesWithMixedSignsIsWarnedOf() {
        Parafac2Model signed = Problems.model(Kind.NORMAL, 5, 8, 2, Problems.random(0));
        IntStream.range(0, 5)
                .forEach(k -> signed.scores()
                        .set(k, 1, (k % 2 - 0.5) * signed.scores().get(k, 0) * (k + 1)));
        signed.profiles(0).set(0, 0, signed.profiles(0).get(0, 0) + 0.1);

        assertWarned(
                "a better fit is easily missed",
                IntStream.range(0, 5).mapToObj(k -> Problems.sample(signed, k)).toList(),
                Parafac2.rank(2));
    }

    @Test
    void proportionalScoresAreWarnedOf() {
        truth.scores().setColumn(1, truth.scores().column(0));

        assertWarned(
                "proportional scores",
                IntStream.range(0, 6).mapToObj(k -> Problems.sample(truth, k)).toList(),
                Parafac2.rank(2));
    }

    @Test
    void aSuperfluousComponentIsWarnedOf() {
        assertWarned("of the 3 components contribute", samples, Parafac2.rank(3));
    }

    @Test
    void aRowWithTooFewCellsIsWarnedOf() {
        Arrays.fill(samples.get(1).data(), 8, 15, Double.NaN);

        assertWarned("Some rows of sample 1", samples, Parafac2.rank(2));
    }

    @Test
    void filesNeedTheSecondVersionAndBareArraysOpen() {
        ModelFile file = family.toFile(truth);
        Map<String, DenseTensor> arrays = new LinkedHashMap<>(file.arrays());

        assertEquals(2, file.formatVersion());
        assertEquals(
                Shape.of(samples.get(5).rows(), 2), arrays.remove("factor_1_5").shape());
        assertRefused("no array 'factor_1_5'", () -> family.fromArrays(arrays));
        arrays.putAll(file.arrays());
        arrays.remove("weights");
        assertArrayEquals(new double[] {1, 1}, ((Parafac2Model) family.fromArrays(arrays)).weights());
        arrays.put("factor_1_6", truth.profiles(0).asTensor());
        assertRefused("7 arrays", () -> family.fromArrays(arrays));
    }

    @Test
    void aComparisonSeesThroughSignsButNotOtherProfiles() {
        Parafac2Model other = (Parafac2Model) family.fromArrays(family.toArrays(truth));
        other.profiles(1).scale(-1);
        assertTrue(family.compare(truth, other).metric("match") < 0.99);

        IntStream.range(0, 2)
                .forEach(r -> other.scores().set(1, r, -other.scores().get(1, r)));
        assertEquals(1, family.compare(truth, other).metric("match"), 1e-12);
    }

    @Test
    void theAreasAddUpToEachSample() {
        Table areas = polyad.describe(family.toFile(truth)).tables().stream()
                .filter(table -> table.title().equals("Areas"))
                .findFirst()
                .orElseThrow();

        for (int k = 0; k < 6; k++) {
            assertEquals(
                    Arrays.stream(samples.get(k).data()).sum(),
                    areas.columns().get(1).number(k) + areas.columns().get(2).number(k),
                    1e-10);
        }
    }

    @Test
    void coreConsistencyTellsATrueModelFromAFalseOne() {
        Findings exact = polyad.diagnose(polyad.fit(Parafac2.stack(samples), Parafac2.rank(2)));
        Findings unfitted = polyad.diagnose(polyad.fit(
                Parafac2.stack(samples), Parafac2.rank(2).initializer("random").maxIterations(1)));

        assertEquals(100, exact.metric("coreConsistency"), 1e-6);
        assertTrue(unfitted.metric("coreConsistency") < 99);
    }
}
