package dev.polyad.benchmarks;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.testkit.Planted;
import dev.polyad.testkit.Reference;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The examples of docs/java.md. */
class JavaGuideTest {
    @Test
    void fromFileToFile(@TempDir Path folder) {
        Path input = folder.resolve("data.npy");
        Path output = folder.resolve("model.npz");
        Polyad.load().write(Dataset.of(Planted.seed(1).nonnegativeCp(3, 5, 9, 7).reconstruct()), input);
        try (Polyad polyad = Polyad.load()) {
            Dataset data = polyad.read(input);
            FitResult<CpModel> result = polyad.fit(data, Cp.rank(3).nonnegative());
            Matrix emission = result.model().factor(1);
            polyad.save(result, output);
            assertEquals(9, emission.rows());
            assertEquals(0, Reference.relativeError(data.tensor().toDense(), polyad.model(polyad.open(output))), 1e-8);
        }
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
