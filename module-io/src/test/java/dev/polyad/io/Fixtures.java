package dev.polyad.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.Choice;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.data.Adjustment;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.data.Table;
import dev.polyad.tensor.ComplexTensor;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Assumptions;

/** What the tests share. */
final class Fixtures {
    static final Polyad POLYAD = Polyad.load();

    private Fixtures() {}

    /** A file that src/test/python/samples.py wrote, or a frozen model. */
    static Path sample(String name) {
        try {
            return Path.of(Fixtures.class.getResource("/samples/" + name).toURI());
        } catch (URISyntaxException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Options as {@code key=value}; a bare word names the format. */
    static Choice choice(String... options) {
        Choice choice = Choice.auto();
        for (String option : options) {
            String[] parts = option.split("=", 2);
            choice = parts.length == 1 ? Choice.parse(option) : choice.with(parts[0], parts[1]);
        }
        return choice;
    }

    static Dataset read(Path path, String... options) {
        return POLYAD.read(path, choice(options));
    }

    static double[] values(Dataset data) {
        return data.tensor().toDense().toArray();
    }

    static double[] parts(Dataset data) {
        return ((ComplexTensor) data.tensor()).parts().toArray();
    }

    /** The tensor of src/test/python/complex_samples.py. */
    static Dataset complexCounting() {
        double[] parts = new double[48];
        Arrays.setAll(parts, at -> at % 2 == 0 ? at / 2 : 100 - 7 * (at / 2));
        return Dataset.of(ComplexTensor.ofParts(DenseTensor.wrap(Shape.of(2, 3, 4, 2), parts)));
    }

    /** The first Python that has these modules; one that comes first on the PATH may not see the system's packages. */
    static String pythonWith(String modules) {
        for (String python : List.of("python3", "/usr/bin/python3")) {
            try {
                if (new ProcessBuilder(python, "-c", "import " + modules)
                                .start()
                                .onExit()
                                .join()
                                .exitValue()
                        == 0) {
                    return python;
                }
            } catch (IOException absent) {
                continue;
            }
        }
        return Assumptions.abort("no Python has " + modules);
    }

    static void run(String... command) throws IOException, InterruptedException {
        Process script = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(script.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertEquals(0, script.waitFor(), output);
    }

    /** The frozen file of format version 2 was saved from it. */
    static ModelFile complexModel() {
        Map<String, DenseTensor> arrays = new LinkedHashMap<>();
        arrays.put("weights", DenseTensor.wrap(Shape.of(1, 2), new double[] {2, -1}));
        arrays.put("factor_0", DenseTensor.wrap(Shape.of(2, 1, 2), new double[] {1, 2, 3, -4}));
        arrays.put("factor_1", DenseTensor.wrap(Shape.of(3, 1, 2), new double[] {0.6, 0, 0.8, 0, 0, 0}));
        ModelFile real = fullModel();
        return ModelFile.of(arrays)
                .asComplex()
                .withFamily("cp")
                .withAxes(real.axes())
                .withAdjustments(real.adjustments().subList(1, 2))
                .withProvenance(real.provenance())
                .withFindings(real.findings());
    }

    static void assertRefused(String cause, Path path, String... options) {
        String message = assertThrows(InvalidInputException.class, () -> read(path, options))
                .getMessage();
        assertTrue(message.contains(cause), message);
    }

    static void assertSameData(Dataset expected, Dataset actual) {
        assertEquals(expected.shape(), actual.shape());
        assertArrayEquals(values(expected), values(actual));
        for (int mode = 0; mode < expected.axes().size(); mode++) {
            assertEquals(
                    expected.axes().get(mode).name(), actual.axes().get(mode).name());
            assertEquals(
                    expected.axes().get(mode).labels(), actual.axes().get(mode).labels());
        }
    }

    /** A model with every kind of field. The frozen file of format version 1 was saved from it. */
    static ModelFile fullModel() {
        Map<String, DenseTensor> arrays = new LinkedHashMap<>();
        arrays.put("weights", DenseTensor.wrap(Shape.of(2), new double[] {3, 2}));
        arrays.put("factor_0", DenseTensor.wrap(Shape.of(2, 2), new double[] {1, 0, 0, 1}));
        arrays.put("factor_1", DenseTensor.wrap(Shape.of(3, 2), new double[] {0.6, 0, 0.8, 0, 0, 1}));
        Findings.Builder findings = Findings.builder()
                .metric("relativeError", 0.1)
                .metric("undefined", Double.NaN)
                .metric("unbounded", Double.NEGATIVE_INFINITY)
                .note("A \"note\"\non two lines.")
                .warn("=A warning in \u00b5g/m\u00b3 \ud83d\ude00");
        for (Table.View view : List.of(Table.View.TABLE, Table.View.LOG_LINES, Table.View.HEATMAP)) {
            findings.table(Table.titled("Loadings: " + view)
                    .inSection("Section")
                    .withCaption("Caption")
                    .withSeriesName("series")
                    .as(view, "loading")
                    .column("label", List.of("=1+1", "<b>&"))
                    .column("component 1", -1e-300, Double.NaN));
        }
        return ModelFile.of(arrays)
                .withFamily("cp")
                .withAxes(List.of(
                        Axis.of("sample", List.of("=1+1", "\u00e9")), Axis.of("emission (nm)", 300, 302.5, 305)))
                .withAdjustments(List.of(
                        Adjustment.of(
                                Adjustment.Kind.CENTER, 0, DenseTensor.wrap(Shape.of(1, 3), new double[] {1, 2, 3})),
                        Adjustment.of(Adjustment.Kind.SCALE, 1, DenseTensor.wrap(Shape.of(3), new double[] {4, 5, 6}))))
                .withProvenance(new TreeMap<>(Map.of(
                        "seed", "-9007199254740993",
                        "solver", "als",
                        "shape", "2x3",
                        "inputSha256", "00ff",
                        "module module-cp", "1.0.0")))
                .withFindings(findings.build());
    }
}
