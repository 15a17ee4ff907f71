package dev.polyad.tests;

import static dev.polyad.tests.Run.polyad;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.ProjectionRequest;
import dev.polyad.Rank;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.ModelFile;
import dev.polyad.model.BlockTerms;
import dev.polyad.model.Cp;
import dev.polyad.model.Model;
import dev.polyad.model.Receptor;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.tensor.Tensors;
import dev.polyad.testkit.Planted;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** New samples, scored on each kind of model. */
class ProjectIT {
    private final Polyad polyad = Polyad.load();
    private final Planted planted = Planted.seed(31);

    @TempDir
    Path folder;

    private ModelFile fit(Dataset data, FitRequest<?> request) {
        Path file = folder.resolve("model.npz");
        polyad.save(polyad.fit(data, request), file);
        return polyad.open(file);
    }

    private static int[] range(int from, int to) {
        return IntStream.range(from, to).toArray();
    }

    private void assertRebuilds(Dataset expected, ModelFile scored, double tolerance) {
        DenseTensor values = expected.tensor().toDense();
        assertArrayEquals(
                values.toArray(),
                polyad.reconstruct(scored).tensor().toDense().toArray(),
                tolerance * Tensors.norm(values));
    }

    private Dataset withGaps(Dataset data) {
        return data.withTensor(planted.withMissing(data.tensor().toDense(), 0.3));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"cp|3|0", "cp|3|2", "tucker|3,3,3|0", "tucker|3,3,3|1", "btd|1x1x1,1x1x1,1x1x1|0"})
    void unseenSamplesAreRebuiltAroundTheirGaps(String family, String rank, int mode) {
        Dataset all = Dataset.of(planted.cp(3, 12, 12, 12).reconstruct());
        ModelFile model = fit(all.select(mode, range(0, 9)), FitRequest.of(family, Rank.parse(rank), Model.class));
        Dataset fresh = all.select(mode, range(9, 12));
        ModelFile scored = polyad.project(
                model, withGaps(fresh), ProjectionRequest.defaults().mode(mode));
        assertRebuilds(fresh, scored, 1e-7);
        assertEquals(List.of(), scored.findings().warnings());
        assertRebuilds(fresh, polyad.project(scored, fresh), 1e-7);
        polyad.export(
                "One", polyad.describe(polyad.project(scored, fresh.select(mode, 0))), folder.resolve("one.html"));
    }

    @Test
    void blockTermsOfSeveralColumnsAreScored() {
        polyad("generate btd", folder.resolve("x.npy"), "--shape 12x10x9 --rank 2x2x1,3x3x1")
                .succeeded();
        Dataset all = polyad.read(folder.resolve("x.npy"));
        assertRebuilds(
                all.select(0, 10, 11),
                polyad.project(fit(all.select(0, range(0, 10)), BlockTerms.ll1(2, 3)), all.select(0, 10, 11)),
                1e-6);
    }

    @Test
    void centringAndScalingAreTheModelsAndAreUndone() {
        Dataset all = Dataset.of(planted.nonnegativeCp(2, 12, 7, 6).reconstruct());
        Dataset fresh = all.select(0, 10, 11);
        for (UnaryOperator<Dataset> steps : List.<UnaryOperator<Dataset>>of(
                data -> data.centeredAcross(0).scaledWithin(1),
                data -> data.scaledWithin(0),
                data -> data.centeredAcross(2))) {
            ModelFile scored = polyad.project(fit(steps.apply(all.select(0, range(0, 10))), Cp.rank(2)), fresh);
            assertRebuilds(fresh, scored, 1e-7);
            assertArrayEquals(
                    new double[] {fresh.tensor().toDense().get(1, 6, 2)},
                    polyad.valuesAt(scored, new int[] {1, 6, 2}),
                    1e-6);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"nonnegative", "l1:strength=0.01", "ridge:strength=0.05", "simplex:over=rows"})
    void theFittedSamplesGetTheirOwnScoresBack(String constraint) {
        Dataset data = Dataset.of(
                planted.noisy(planted.nonnegativeCp(3, 15, 9, 8).reconstruct().map(x -> 40 * x), 0.2));
        ModelFile model = fit(data, Cp.rank(3).constrain(0, constraint).tolerance(1e-13));
        assertArrayEquals(
                model.arrays().get("factor_0").toArray(),
                polyad.project(model, data).arrays().get("factor_0").toArray(),
                2e-4);
    }

    @ParameterizedTest
    @CsvSource({"auto, nonnegative", "mu, ''", "auto, simplex"})
    void signsHoldHoweverTheyWereImposed(String solver, String constraint) {
        Dataset data = Dataset.of(planted.nonnegativeCp(2, 8, 7, 6).reconstruct());
        FitRequest<?> request = Cp.rank(2).solver(solver).maxIterations(100);
        ModelFile model = fit(data, constraint.isEmpty() ? request : request.constrain(0, constraint));
        ModelFile scored =
                polyad.project(model, data.withTensor(data.tensor().toDense().map(x -> -x)));
        assertTrue(Arrays.stream(scored.arrays().get("factor_0").toArray()).allMatch(score -> score >= 0));
        assertEquals(
                constraint.equals("simplex"),
                scored.findings().warnings().toString().contains("'simplex' ties"));
    }

    @Test
    void oneSampleABlankAndDoubtfulSamplesAreToldApart() {
        DenseTensor values = planted.noisy(planted.cp(3, 12, 8, 7).reconstruct(), 0.01);
        ModelFile model = fit(Dataset.of(values), Cp.rank(3));
        assertArrayEquals(
                Matrix.of(model.arrays().get("factor_0")).row(4),
                polyad.project(model, Dataset.of(Tensors.slice(values, 0, 4)))
                        .arrays()
                        .get("factor_0")
                        .toArray(),
                1e-5);
        ModelFile blank = polyad.project(model, Dataset.of(DenseTensor.zeros(Shape.of(8, 7))));
        assertArrayEquals(new double[3], blank.arrays().get("factor_0").toArray(), 0);
        assertEquals(List.of(), blank.findings().warnings());

        DenseTensor odd = Tensors.select(values, 0, 0, 1, 2, 3);
        for (int cell = 0; cell < 56; cell++) {
            odd.setFlat(cell, Double.NaN);
            odd.setFlat(56 + cell, cell < 2 ? 1 : Double.NaN);
            odd.setFlat(112 + cell, cell % 5);
        }
        List<String> warnings =
                polyad.project(model, Dataset.of(odd)).findings().warnings();
        assertEquals(
                List.of("Sample 0 has no obs", "Sample 1 has too fe", "Sample 2 has over 5"),
                warnings.stream().map(text -> text.substring(0, 19)).toList());
    }

    @Test
    void sparseSamplesGetTheScoresOfDenseOnes() {
        ModelFile model = fit(Dataset.of(planted.cp(2, 6, 7, 8).reconstruct()), Cp.rank(2));
        SparseTensor sparse = SparseTensor.of(
                Shape.of(2, 7, 8), new int[][] {{0, 0, 1}, {1, 5, 2}, {3, 3, 7}}, new double[] {1, 2, 3});
        ModelFile dense = polyad.project(model, Dataset.of(sparse.toDense()));
        ModelFile scored = polyad.project(model, Dataset.of(sparse));
        assertArrayEquals(
                dense.arrays().get("factor_0").toArray(),
                scored.arrays().get("factor_0").toArray(),
                1e-12);
        assertEquals(dense.findings().metric("relativeError"), scored.findings().metric("relativeError"), 1e-9);
    }

    @Test
    void otherAxesAreRefusedByNameOrInterpolated() throws IOException {
        Path model = folder.resolve("m.npz");
        Path fresh = folder.resolve("new.npz");
        polyad("generate fluorescence", fresh, "--seed 5 --samples 2 --noise 0").succeeded();
        polyad("fit cp example:fluorescence --rank 3 --nonneg --out", model).succeeded();
        assertEquals(
                0,
                polyad("project", model, fresh, "--json --out", folder.resolve("s.npz"))
                        .number("relativeError"),
                0.005);
        polyad("export", folder.resolve("s.npz"), folder.resolve("s.csv")).succeeded();
        assertTrue(Files.readString(folder.resolve("s.csv")).contains("Residuals by sample"));
        polyad("report", folder.resolve("s.npz")).succeeded();
        polyad("project", model, fresh, "--out", model).refused("is an input");

        Dataset data = polyad.read(fresh);
        polyad.write(data.select(1, IntStream.range(0, 50).map(i -> 2 * i).toArray()), fresh);
        polyad("project", model, fresh)
                .refused(
                        "'emission (nm)' differs from the model's: at index 1 the new data have '254' and the model has '252'");
        assertEquals(0, polyad("project", model, fresh, "--interpolate --json").number("relativeError"), 0.01);
        polyad.write(
                Dataset.of(Tensors.permute(data.tensor().toDense(), 0, 2, 1))
                        .withAxes(List.of(
                                data.axes().get(0),
                                data.axes().get(2),
                                data.axes().get(1))),
                fresh);
        polyad("project", model, fresh, "--interpolate").refused("mode 1 of the new data is 'excitation (nm)'");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aReceptorModelKeepsItsSettingsAndTakesSpeciesInAnyOrder(boolean robust) throws IOException {
        DenseTensor values = planted.noisy(planted.nonnegativeCp(2, 40, 7).reconstruct(), 0.05);
        values.set(new int[] {3, 4}, 3 * values.get(3, 4) + 1);
        List<Axis> axes = List.of(
                Axis.of("sample", List.of()), Axis.of("species", List.of("Al", "Si", "K", "Ca", "Fe", "Zn", "Pb")));
        Dataset data = Dataset.of(values)
                .withAxes(axes)
                .withUncertainty(
                        Dataset.of(values.map(x -> 0.01 + 0.05 * Math.abs(x))).withAxes(axes));
        Path settings = Files.writeString(folder.resolve("s.json"), "{\"weak\": [\"K\"], \"bad\": [\"Zn\"]}");
        ModelFile model = fit(
                data,
                Receptor.rank(2).set("settings", settings).set("robust", robust).tolerance(1e-13));
        Files.delete(settings);

        ModelFile scored = polyad.project(model, data.select(1, 6, 5, 4, 3, 2, 1, 0));
        assertArrayEquals(
                model.arrays().get("contributions").toArray(),
                scored.arrays().get("contributions").toArray(),
                1e-4);
        assertEquals(model.findings().metric("qRobust"), scored.findings().metric("qRobust"), 1e-2);
        Dataset one = data.select(0, 7).select(1, 0, 1, 2, 3, 4, 6);
        one.tensor().toDense().setFlat(0, Double.NaN);
        assertArrayEquals(
                Matrix.of(model.arrays().get("contributions")).row(7),
                polyad.project(model, one).arrays().get("contributions").toArray(),
                0.5);
        polyad.export("One", polyad.describe(polyad.project(model, one)), folder.resolve("one.html"));
        assertTrue(assertThrows(InvalidInputException.class, () -> polyad.project(model, data.select(1, range(1, 7))))
                .getMessage()
                .contains("no species 'Al'"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"cp", "tucker", "btd", "receptor"})
    void aModelOfTheFirstReleaseScoresItsOwnTensor(String family) {
        Path frozen = Project.ROOT.resolve("distribution/tests/src/test/resources/version-1");
        Dataset data = polyad.read(frozen.resolve(family + ".npy"));
        assertRebuilds(data, polyad.project(polyad.open(frozen.resolve(family + ".npz")), data), 1e-8);
    }
}
