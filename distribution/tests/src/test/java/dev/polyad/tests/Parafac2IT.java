package dev.polyad.tests;

import static dev.polyad.tests.Run.polyad;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.Polyad;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.ModelFile;
import dev.polyad.model.Parafac2;
import dev.polyad.model.Parafac2Model;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** PARAFAC2 from the command line, on each form of input. */
class Parafac2IT {
    private static final Path FROZEN = Project.ROOT.resolve("distribution/tests/src/test/resources/version-2");
    private static final int SAMPLES = 11;

    private final Polyad polyad = Polyad.load();
    private Path folder = Path.of("");
    private Path padded = folder;
    private Path truth = folder;
    private Path model = folder;
    private List<Matrix> matrices = List.of();

    @BeforeEach
    void generate(@TempDir Path temporary) {
        folder = temporary;
        padded = folder.resolve("padded.npy");
        truth = folder.resolve("truth.npz");
        model = folder.resolve("model.npz");
        polyad("generate parafac2", padded, "--shape " + SAMPLES + "x60x4 --rank 2 --truth", truth)
                .succeeded();
        Parafac2Model planted = polyad.model(polyad.open(truth), Parafac2Model.class);
        matrices = IntStream.range(0, SAMPLES)
                .mapToObj(k -> Matrix.of(Tensors.slice(planted.reconstruct(), 0, k))
                        .rowRange(0, planted.profiles(k).rows()))
                .toList();
    }

    private Path writeSamples(String name, String extension, UnaryOperator<Dataset> change) throws IOException {
        Path samples = Files.createDirectory(folder.resolve(name));
        for (int k = 0; k < SAMPLES; k++) {
            polyad.write(
                    change.apply(Dataset.of(matrices.get(k).asTensor())), samples.resolve("s" + (k + 1) + extension));
        }
        return samples;
    }

    private static Dataset labelled(Dataset sample, String... channels) {
        return sample.withAxes(List.of(
                Axis.of(
                        "time",
                        IntStream.range(0, sample.shape().size(0))
                                .mapToDouble(j -> j / 2.0)
                                .toArray()),
                Axis.of("mz", List.of(channels))));
    }

    /** A match of 1 also shows that the samples are in the planted order. */
    private Run assertRecovered(Path input, String options) throws IOException {
        Run fit = polyad("fit parafac2", input, "--rank 2 --json --out", model, options);
        assertEquals(0, fit.number("relativeError"), 1e-8);
        assertEquals("[]", fit.json().get("warnings").toString());
        assertEquals(1, polyad("compare --json", model, truth).number("match"), 1e-9);
        return fit;
    }

    @Test
    void aPaddedArrayIsFittedReportedAndExported() throws IOException {
        Path report = folder.resolve("r.html");
        assertRecovered(padded, "--nonneg");
        polyad("report", model, report).succeeded();
        polyad("export", model, folder.resolve("tables.xlsx")).succeeded();

        assertEquals(2, polyad.open(model).formatVersion());
        assertTrue(Files.readString(report).contains("Profiles of component 2"));
        Run scored = polyad("project --json", model, padded);
        assertEquals(scored.number("fitRelativeError"), scored.number("relativeError"), 1e-3);
    }

    @Test
    void aLaterCommandCannotOverwriteASample() throws IOException {
        Path samples = writeSamples("kept", ".npz", sample -> labelled(sample, "41", "43", "57", "71"));
        Path model = folder.resolve("kept.npz");
        polyad("fit parafac2 --rank 2", samples, "--out", model).succeeded();
        try (Stream<Path> files = Files.list(samples)) {
            polyad("reconstruct", model, files.findFirst().orElseThrow()).refused("will not be overwritten");
        }
    }

    @Test
    void aFolderIsReadInNaturalOrderAndNeverOverwritten() throws IOException {
        Path samples = writeSamples("samples", ".npz", sample -> labelled(sample, "41", "43", "57", "71"));
        Files.writeString(samples.resolve(".DS_Store"), "x");
        Files.writeString(samples.resolve("README.txt"), "1 2\n3 4\n");
        model = samples.resolve("model.npz");

        assertRecovered(samples, "--seed 0");
        assertTrue(assertRecovered(samples, "--seed 1").out().contains("Left out: model.npz, README.txt."));

        List<Axis> axes = polyad.open(model).axes();
        assertEquals(List.of("s9", "s10", "s11"), axes.get(0).labels().subList(8, 11));
        assertEquals("time", axes.get(1).name());
        assertEquals(Axis.of("mz", List.of("41", "43", "57", "71")), axes.get(2));
        polyad("fit parafac2", samples, "--rank 2 --out", samples.resolve("s3.npz"))
                .refused("will not be overwritten");
    }

    @Test
    void optionsReachTheFilesThatTakeThem() throws IOException {
        Path samples = writeSamples("samples", ".npy", sample -> sample);
        Files.delete(samples.resolve("s2.npy"));
        StringBuilder text = new StringBuilder("exported by hand\n7;8\n");
        for (int j = 0; j < matrices.get(1).rows(); j++) {
            for (double value : matrices.get(1).row(j)) {
                text.append(Double.toString(value).replace('.', ',')).append(';');
            }
            text.append('\n');
        }
        Files.writeString(samples.resolve("s2.csv"), text);

        assertRecovered(samples, "--decimal comma --skip-lines 2");
        polyad("fit parafac2", samples, "--rank 2 --sheet A").refused("--sheet applies to no file");
    }

    @Test
    void anArchiveOfMatricesIsReadInNaturalOrderAndSoAreItsWeights() throws IOException {
        Path samples = writeSamples("samples", ".npy", sample -> sample);
        Path weights = writeSamples(
                "weights",
                ".npy",
                sample -> Dataset.of(sample.tensor().toDense().map(x -> 1 + Math.abs(x))));
        Path archive = folder.resolve("list.npz");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(archive))) {
            for (int k = SAMPLES - 1; k >= 0; k--) {
                zip.putNextEntry(new ZipEntry("arr_" + k + ".npy"));
                Files.copy(samples.resolve("s" + (k + 1) + ".npy"), zip);
            }
        }

        assertRecovered(archive, "--seed 0");
        assertTrue(polyad("fit parafac2", archive, "--rank 2 --weights", weights)
                .succeeded()
                .out()
                .contains("weighted relative error"));
        assertTrue(polyad("rank parafac2", archive, "--max-rank 2")
                .succeeded()
                .out()
                .contains("recommended rank  2"));
        polyad("fit cp", archive, "--rank 2").refused("several arrays could be meant");
        polyad("fit parafac2", truth, "--rank 2").refused("this is a model file");
    }

    @Test
    void samplesThatDisagreeAreNamed() throws IOException {
        Path samples = writeSamples("samples", ".csv", sample -> labelled(sample, "41", "43", "57", "71"));

        polyad.write(
                labelled(Dataset.of(matrices.get(0).asTensor()), "41", "43", "58", "71"), samples.resolve("s1.csv"));
        polyad("fit parafac2", samples, "--rank 2").refused("column 3 is '58' in s1.csv but '57' in s2.csv");
        Files.delete(samples.resolve("s1.csv"));
        polyad.write(Dataset.of(matrices.get(0).transpose().asTensor()), samples.resolve("s1.npy"));
        polyad("fit parafac2", samples, "--rank 2").refused("s1.npy seems to be transposed");
        polyad("fit parafac2", Files.createDirectory(folder.resolve("empty")), "--rank 2")
                .refused("no file in this folder");
    }

    @Test
    void aFitGoesOnFromACheckpointOrAModel() throws IOException {
        Path state = folder.resolve("state.npz");
        Run begun = polyad("fit parafac2", padded, "--rank 2 --init random --max-iter 2 --json --checkpoint", state);
        assertTrue(begun.number("relativeError") > 1e-3);

        assertEquals(0, polyad("fit parafac2", padded, "--json --resume", state).number("relativeError"), 1e-8);
        assertEquals(
                0,
                polyad("fit parafac2", padded, "--rank 2 --nonneg --json --init", truth)
                        .number("relativeError"),
                1e-8);
    }

    @Test
    void javaFitsAListOrAPath() throws IOException {
        Path path = writeSamples("samples", ".npy", sample -> sample);

        Dataset data = Parafac2.stack(matrices); // or Parafac2.read(polyad, path)
        Parafac2Model fitted = polyad.fit(data, Parafac2.rank(2).nonnegative()).model();
        Matrix peaks = fitted.profiles(0);

        assertEquals(matrices.get(0).rows(), peaks.rows());
        assertArrayEquals(
                data.tensor().toDense().toArray(),
                Parafac2.read(polyad, path).tensor().toDense().toArray());
    }

    /** Never write these files anew. NumPy computed the tensor from the model's arrays. */
    @Test
    void aFrozenModelOpensAndReconstructs() {
        ModelFile file = polyad.open(FROZEN.resolve("parafac2.npz"));

        assertArrayEquals(
                polyad.read(FROZEN.resolve("parafac2.npy")).tensor().toDense().toArray(),
                polyad.reconstruct(file).tensor().toDense().toArray(),
                1e-9);
    }
}
