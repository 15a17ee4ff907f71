package dev.polyad.tests;

import static dev.polyad.tests.Run.polyad;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.polyad.Polyad;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.model.CpModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands on generated data. */
class FitIT {
    @TempDir
    Path folder;

    private Path generated(String options) {
        Path data = folder.resolve("data.npy");
        polyad("generate cp", data, "--shape 9x8x7 --rank 2 --truth", folder.resolve("truth.npz"), options)
                .succeeded();
        return data;
    }

    private static DenseTensor values(Path file) {
        try (Polyad polyad = Polyad.load()) {
            return polyad.read(file).tensor().toDense();
        }
    }

    private Path written(String name, Dataset data) {
        try (Polyad polyad = Polyad.load()) {
            polyad.write(data, folder.resolve(name));
            return folder.resolve(name);
        }
    }

    @Test
    void jsonHasThePromisedFields() throws IOException {
        JsonNode result =
                polyad("fit cp example:fluorescence --rank 3 --nonneg --json").json();

        assertEquals("cp", result.get("family").asText());
        assertEquals("auto", result.get("solver").asText());
        assertEquals("[12,101,31]", result.get("shape").toString());
        assertTrue(result.get("converged").booleanValue());
        assertEquals("tolerance", result.get("stopReason").asText());
        assertEquals(0.01, result.get("relativeError").asDouble(), 3e-4);
        assertTrue(Set.of("vector", "scalar").contains(result.get("kernel").asText()));
        assertEquals("[]", result.get("warnings").toString());
        JsonNode last = result.get("history").get(result.get("history").size() - 1);
        assertEquals(result.get("iterations"), last.get("iteration"));
        assertEquals(
                result.get("relativeError").asDouble(),
                last.get("relativeError").asDouble(),
                1e-9);
        assertTrue(last.get("seconds").asDouble() <= result.get("seconds").asDouble());
    }

    @ParameterizedTest
    @ValueSource(strings = {"--seed 1", "--nonneg", "--cosine 0.8", "--cosine 0.8 --nonneg", "--missing 0.3"})
    void findsTheGeneratedModel(String options) throws IOException {
        Path model = folder.resolve("model.npz");
        polyad("fit cp", generated(options), "--rank 2 --out", model).succeeded();

        assertEquals(
                1,
                polyad("compare", model, folder.resolve("truth.npz"), "--json").number("match"),
                1e-6);
    }

    @ParameterizedTest
    @ValueSource(strings = {"--cosine 0.7", "--cosine 0.7 --nonneg"})
    void generatesTheCosineAskedFor(String options) {
        generated(options);
        try (Polyad polyad = Polyad.load()) {
            for (Matrix factor : ((CpModel) polyad.model(polyad.open(folder.resolve("truth.npz")))).factors()) {
                assertEquals(0.7, factor.selectColumns(0).dot(factor.selectColumns(1)), 1e-12);
                assertEquals(
                        options.contains("nonneg"), Arrays.stream(factor.data()).allMatch(x -> x >= 0));
            }
        }
    }

    @Test
    void reconstructionUndoesCentringAndScaling() {
        Path data = generated("--nonneg");
        Path model = folder.resolve("model.npz");
        polyad("fit cp", data, "--rank 2 --center 0 --scale 1 --out", model).succeeded();
        polyad("reconstruct", model, folder.resolve("back.npy")).succeeded();

        assertArrayEquals(
                values(data).toArray(), values(folder.resolve("back.npy")).toArray(), 1e-6);
    }

    @Test
    void maskWeightsAndUncertaintyEachDiscountAnOutlier() throws IOException {
        DenseTensor values = values(generated("--seed 2"));
        DenseTensor mask = DenseTensor.zeros(values.shape());
        values.setFlat(5, 1000);
        mask.setFlat(5, 1);
        Path data = written("spoilt.npy", Dataset.of(values));
        Path model = folder.resolve("model.npz");

        Map<String, DenseTensor> companions =
                Map.of("--mask", mask, "--weights", mask.map(x -> 1 - x), "--uncertainty", mask.map(x -> 1 + 1e8 * x));
        for (Map.Entry<String, DenseTensor> companion : companions.entrySet()) {
            Path file = written("companion.npy", Dataset.of(companion.getValue()));
            polyad("fit cp", data, "--rank 2 --out", model, companion.getKey(), file)
                    .succeeded();
            Run comparison = polyad("compare", model, folder.resolve("truth.npz"), "--json");
            assertEquals(1, comparison.number("match"), 1e-5, companion.getKey());
        }
    }

    @Test
    void aGivenStartIsUsedOnceAndGivesTheRank() throws IOException {
        Path data = generated("--cosine 0.9");
        Run fit = polyad("fit cp", data, "--solver als --max-iter 1 --json --init", folder.resolve("truth.npz"));

        assertEquals(0, fit.number("relativeError"), 1e-7);
        assertEquals(1, fit.json().get("starts").size());
    }

    @Test
    void theSameSeedGivesTheSameFile() throws IOException {
        Path data = generated("--noise 0.1");
        for (String name : List.of("a.npz", "b.npz")) {
            polyad("fit cp", data, "--rank 3 --seed 5 --out", folder.resolve(name))
                    .succeeded();
        }
        assertEquals(-1, Files.mismatch(folder.resolve("a.npz"), folder.resolve("b.npz")));
    }

    @Test
    void aFitThatStopsShortWarnsAndSucceeds() throws IOException {
        Run fit = polyad("fit cp", generated("--noise 0.1"), "--rank 2 --solver als --tol 0 --max-iter 3 --json");

        assertEquals(3, fit.number("iterations"));
        assertFalse(fit.json().get("converged").booleanValue());
        assertTrue(fit.err().startsWith("warning: The fit did not converge"), fit.err());
    }

    @Test
    void constraintsReachTheirModes() throws IOException {
        JsonNode settings = polyad("fit cp", generated("--nonneg"), "--rank 2 --constraint 1=nonnegative --json")
                .json()
                .get("settings");

        assertTrue(settings.get("constraints 1").asText().startsWith("nonnegative"));
        assertFalse(settings.has("constraints 0"));
    }

    @Test
    void diagnosticsArePrintedAndSaved() throws IOException {
        Path model = folder.resolve("model.npz");
        double printed = polyad("fit cp example:fluorescence --rank 3 --diagnose --json --out", model)
                .number("coreConsistency");

        assertEquals(100, printed, 1);
        assertEquals(printed, polyad("info --json", model).number("coreConsistency"));
    }

    @Test
    void infoCountsWhatIsInAFile() throws IOException {
        Path data = written("x.npy", Dataset.of(DenseTensor.wrap(Shape.of(2, 2), new double[] {3, -4, Double.NaN, 0})));
        Run info = polyad("info --json", data);

        assertEquals("[2,2]", info.json().get("shape").toString());
        assertEquals(
                List.of(1.0, -4.0, 3.0, 5.0),
                List.of(info.number("missing"), info.number("min"), info.number("max"), info.number("norm")));
    }

    @Test
    void labelsCannotSteerTheTerminal() throws IOException {
        String label = "\033[2Jµ\"\n";
        Path data = written(
                "x.npz",
                Dataset.of(DenseTensor.zeros(Shape.of(1, 1)))
                        .withAxes(List.of(Axis.of("site", List.of(label)), Axis.plain())));

        assertTrue(polyad("info", data).succeeded().out().contains("site: \\u001b[2Jµ\"\\u000a"));
        assertEquals(
                label, polyad("info --json", data).json().at("/axes/0/labels/0").asText());
    }

    @Test
    void helpListsWhatIsInstalled() {
        String help = polyad("fit cp --help").succeeded().out();

        String all = polyad("fit cp --help-all").succeeded().out();

        for (String text : List.of("Examples:", "--max-iter", "--var", "rals", "unimodal", "backtracking")) {
            assertTrue(help.contains(text) && all.contains(text), text);
        }
        for (String text : List.of("--checkpoint", "--decimal", "--blank", "Solvers for cp", "--symmetric")) {
            assertTrue(all.contains(text) && !help.contains(text), text);
        }
        assertTrue(help.lines().count() < 70, help);
        assertTrue(polyad("fit receptor --help").out().matches("(?s).*--set.*bootstrap.*"));
        polyad("fit parafac x.npy --rank 2").refused("called 'cp'");
        polyad("fit PMF x.npy --rank 2").refused("called 'receptor'");
        assertTrue(polyad("fit sopd --help").out().contains("--symmetric"));
        assertTrue(polyad("--help").out().contains("Model families:" + System.lineSeparator() + "  cp "));
        assertFalse(all.contains("Solvers for tucker"));

        assertEquals(help, polyad("help fit cp").out());
    }

    @Test
    void numpyRebuildsTheError() throws IOException, InterruptedException {
        assumeTrue(
                Run.exec(folder, "env python3 -c", new StringBuilder("import numpy"))
                                .status()
                        == 0,
                "no NumPy");
        Path data = generated("--noise 0.2");
        double error = polyad("fit cp", data, "--rank 2 --json --out", folder.resolve("m.npz"))
                .number("relativeError");
        Files.writeString(folder.resolve("check.py"), """
                import numpy as np
                m, x = np.load("m.npz"), np.load("data.npy")
                y = np.einsum("r,ir,jr,kr->ijk", m["weights"], m["factor_0"], m["factor_1"], m["factor_2"])
                print(np.linalg.norm(x - y) / np.linalg.norm(x))
                """);

        assertEquals(
                error,
                Double.parseDouble(
                        Run.exec(folder, "python3 check.py").succeeded().out()),
                1e-10);
    }
}
