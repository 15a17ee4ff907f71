package dev.polyad.benchmarks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.Choice;
import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.data.ModelFile;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.model.TuckerModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.testkit.Planted;
import dev.polyad.testkit.Reference;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The examples of docs/java.md. */
class JavaGuideTest {
    @Test
    void fromFileToFile(@TempDir Path folder) {
        Path input = folder.resolve("data.npy");
        Path output = folder.resolve("model.npz");
        Path newSamples = input;
        Polyad.load().write(Dataset.of(Planted.seed(1).nonnegativeCp(3, 5, 9, 7).reconstruct()), input);
        try (Polyad polyad = Polyad.load()) {
            Dataset data = polyad.read(input);
            FitResult<CpModel> result = polyad.fit(data, Cp.rank(3).nonnegative());
            Matrix emission = result.model().factor(1);
            polyad.save(result, output);
            CpModel again = polyad.model(polyad.open(output), CpModel.class);
            Map<String, Double> figures = result.findings().metrics();

            ModelFile file = polyad.open(output);
            ModelFile scored = polyad.project(file, polyad.readFor(file, newSamples, Choice.auto()));
            Matrix scores = polyad.model(scored, CpModel.class).factor(0);
            assertEquals(List.of(5, 1.0), List.of(scores.rows(), figures.get("bestFitConfirmed")));
            assertEquals(9, emission.rows());
            assertEquals(0, Reference.relativeError(data.tensor().toDense(), again), 1e-8);
            assertThrows(InvalidInputException.class, () -> polyad.model(polyad.open(output), TuckerModel.class));
        }
    }

    @Test
    void theInputIsNeitherReplacedNorMisreported(@TempDir Path folder) throws IOException {
        Polyad polyad = Polyad.load();
        Path input = folder.resolve("data.npz");
        polyad.write(Dataset.of(Planted.seed(1).tensor(3, 4, 5)), input);
        FitResult<CpModel> result = polyad.fit(polyad.read(input), Cp.rank(1));
        assertThrows(InvalidInputException.class, () -> polyad.save(result, folder.resolve("./data.npz")));
        assertTrue(polyad.toFile(result).provenance().containsKey("inputSha256"));
        Files.setLastModifiedTime(input, FileTime.fromMillis(0));
        Map<String, String> provenance = polyad.toFile(result).provenance();
        assertFalse(provenance.containsKey("inputSha256"));
        assertTrue(provenance.containsKey("valuesSha256"));
    }

    @Test
    void fromMemory() {
        double[] values = {1, 2, 2, 4, 3, 6, 6, Double.NaN};
        Dataset data = Dataset.of(DenseTensor.wrap(Shape.of(2, 2, 2), values));
        FitRequest<CpModel> request =
                Cp.rank(1).solver("rals:decay=0.7").starts(4).seed(7).threads(2);
        assertEquals(12, Polyad.load().fit(data, request).model().reconstruct().get(1, 1, 1), 1e-6);
    }
}
