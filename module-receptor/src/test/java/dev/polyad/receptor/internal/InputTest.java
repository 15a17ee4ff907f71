package dev.polyad.receptor.internal;

import static dev.polyad.receptor.internal.Cases.POLYAD;
import static dev.polyad.receptor.internal.Cases.assertRefused;
import static dev.polyad.receptor.internal.Cases.q;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.ModelFile;
import dev.polyad.model.Receptor;
import dev.polyad.model.ReceptorModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InputTest {
    private static final FitRequest<ReceptorModel> ONE = Receptor.rank(1).starts(1);

    @TempDir
    Path folder;

    private static Dataset labelled(List<String> rows, double[]... values) {
        return Dataset.of(Matrix.of(values).asTensor())
                .withAxes(List.of(Axis.of("", rows), Axis.of("", List.of("Fe", "Pb"))));
    }

    private static double uncertainty(FitResult<?> result, int... index) {
        return 1 / Math.sqrt(result.data().weights().orElseThrow().get(index));
    }

    @Test
    void appliesTheEquationAndFillsGapsWithMedians() {
        Dataset data = labelled(
                List.of("a", "b", "c", "d", ""),
                new double[] {10, -0.5},
                new double[] {-999, 0},
                new double[] {30, Double.NaN},
                new double[] {2, 3},
                new double[] {Double.NaN, Double.NaN});
        Dataset equation = labelled(List.of(), new double[] {2, 0.6}, new double[] {10, 20})
                .select(1, 1, 0);
        FitResult<ReceptorModel> result = POLYAD.fit(data.withUncertainty(equation), ONE);
        assertEquals(Shape.of(4, 2), result.model().shape());
        assertEquals(Math.sqrt(2), uncertainty(result, 0, 0), 1e-12);
        assertEquals(5.0 / 3, uncertainty(result, 3, 0), 1e-12);
        assertEquals(0.5, uncertainty(result, 0, 1), 1e-12);
        assertEquals(10, Cases.values(result.data()).get(1, 0));
        assertEquals(40, uncertainty(result, 1, 0), 1e-12);
        assertEquals(2, uncertainty(result, 2, 1), 1e-12, "a median of 0 falls back on the usual uncertainty");
        assertArrayEquals(
                new double[] {100 / 3.0, 200 / 3.0},
                Cases.column(result.findings(), "Species", "below detection (%)"),
                1e-9);
        assertEquals(
                (3 / Math.hypot(0.6, 0.3) - 1) / 3,
                Cases.column(result.findings(), "Species", "signal-to-noise")[1],
                1e-12);
    }

    @Test
    void matchesByNameAndDate() {
        Dataset data = Cases.table(6, 4, 2, 1, 1);
        Dataset given = data.uncertainty().orElseThrow();
        Dataset shuffled = given.select(0, 5, 3, 1, 0, 2, 4).select(1, 2, 0, 3, 1);
        assertEquals(q(POLYAD.fit(data, ONE)), q(POLYAD.fit(data.withUncertainty(shuffled), ONE)));
        assertRefused(data.withUncertainty(given.select(1, 0, 1, 3)), ONE, "species 's2' has concentrations but no");
        assertRefused(data.withUncertainty(given.select(0, 0, 1, 2, 3, 4)), ONE, "2020-01-06");
        assertRefused(data.select(1, 0, 1).withUncertainty(given), ONE, "'s2' has uncertainties but no");
        assertRefused(data.select(1, 0, 1, 1), ONE, "'s1' occurs twice");
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, -1, Double.NaN, Double.POSITIVE_INFINITY})
    void namesTheCellOfABadUncertainty(double bad) {
        Dataset data = Cases.table(6, 4, 2, 1, 1);
        Cases.uncertainties(data).set(new int[] {2, 3}, bad);
        assertRefused(data, ONE, "s3 in sample 2020-01-03");
    }

    @Test
    void screensOnlyWhenAsked() {
        Dataset data = Cases.table(20, 5, 1, 1, 2);
        for (int k = 0; k < 20; k++) {
            Cases.uncertainties(data).set(new int[] {k, 1}, Cases.values(data).get(k, 1) / 1.8);
            Cases.uncertainties(data).set(new int[] {k, 2}, Cases.values(data).get(k, 2) / 1.3);
        }
        assertEquals(5, POLYAD.fit(data, ONE).model().shape().size(1));
        FitResult<ReceptorModel> screened = POLYAD.fit(data, ONE.set("screen", true));
        assertEquals(
                List.of("s0", "s1", "s3", "s4"), screened.data().axes().get(1).labels());
        assertEquals(3 * Cases.uncertainties(data).get(4, 1), uncertainty(screened, 4, 1), 1e-12);
        Path chosen = Cases.settings(folder, "{'strong': ['s2'], 'bad': ['s0'], 'detectionLimits': {'s4': 60}}");
        FitResult<ReceptorModel> result = POLYAD.fit(data, ONE.set("settings", chosen));
        assertEquals(
                List.of("s1", "s2", "s3", "s4"), result.data().axes().get(1).labels());
        assertEquals(50, uncertainty(result, 0, 3), 1e-9);
    }

    @ParameterizedTest
    @CsvSource({"0,2,1", "1,0,2", "1,2,0", "2,0,1", "2,1,0"})
    void keepsTheOrientationOfTheInput(int first, int second, int third) {
        Dataset usual = Cases.of(new Campaign(2, 0.05)).select(0, 3, 4, 12, 16).select(2, 0, 1, 2, 3, 4, 5, 6);
        Dataset turned = Dataset.of(Tensors.permute(Cases.values(usual), first, second, third))
                .withAxes(IntStream.of(first, second, third)
                        .mapToObj(mode -> Axis.of("", usual.axes().get(mode).labels()))
                        .toList())
                .withUncertainty(usual.uncertainty().orElseThrow());
        ReceptorModel expected = POLYAD.fit(usual, ONE).model();
        ModelFile file = POLYAD.toFile(POLYAD.fit(turned, ONE));
        assertEquals(
                Shape.of(4, 8, 1),
                Objects.requireNonNull(file.arrays().get("profiles")).shape());
        DenseTensor whole = Cases.values(POLYAD.reconstruct(file));
        assertArrayEquals(
                Tensors.permute(expected.reconstruct(), first, second, third).toArray(), whole.toArray(), 1e-9);
        assertArrayEquals(
                Tensors.select(whole, 0, 1, 2).toArray(),
                POLYAD.model(file).reconstruct(1, 3).toArray());
        assertEquals(
                "Profile of source 1", POLYAD.describe(file).tables().get(0).title());
    }

    @Test
    void withoutUncertaintiesGapsAreLeftOutAndAWarningIsGiven() {
        Dataset data = Cases.table(20, 6, 1, 0, 3).withUncertainty(null);
        double hidden = Cases.values(data).get(3, 2);
        Cases.values(data).set(new int[] {3, 2}, -1);
        FitResult<ReceptorModel> result = POLYAD.fit(data, ONE.set("missing", -1));
        assertEquals(hidden, result.model().reconstruct().get(3, 2), 1e-6);
        assertTrue(result.findings().warnings().get(0).startsWith("No uncertainties"));
        assertTrue(Cases.warns(result.findings(), "Q(expected) means nothing"));
        assertRefused(data, ONE.set("robust", true), "need uncertainties");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "{'weak': ['Fe']}|no species 'Fe'",
                "{'week': []}|line 1: unknown key 'week'",
                "{'weak': 's1'}|expected a list",
                "{'weak': ['s1'], 'bad': ['s1']}|twice",
                "{'smoothness': 1}|only one",
                "{'smoothness': -1}|expected a number",
                "{'sources': [{'absent': ['May']}]}|no period 'May'",
                "{'sources': [{}, {}]}|rank is 1",
                "{'periods': {'a': {'from': '2021-01', 'to': '2021-02'}}}|no sample falls",
                "{'periods': {'a': {'from': '1/1/2020', 'to': '2021-02'}}}|no date of the form",
                "{'periods': {'a': {'from': '2020-01', 'to': '2020-01'}}, 'sources': [{'absent': ['a']}]}|everywhere",
                "{'unmeasuredMass': true}|needs totalMass",
                "{'totalMass': 's0', 'bad': ['s0']}|cannot be left out",
                "{'weak': [|not valid JSON"
            })
    void refusesBadSettings(String json, String cause) {
        assertRefused(Cases.table(6, 4, 2, 1, 1), ONE.set("settings", Cases.settings(folder, json)), cause);
    }
}
