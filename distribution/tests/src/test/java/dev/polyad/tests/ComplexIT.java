package dev.polyad.tests;

import static dev.polyad.tests.Run.polyad;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.model.ComplexModel;
import dev.polyad.model.Cp;
import dev.polyad.tensor.ComplexTensor;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Tensors;
import dev.polyad.testkit.Planted;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ComplexIT {
    @TempDir
    Path folder;

    @Test
    void directionsAreFoundOnCompressedDataAndSurviveEveryContainer() throws IOException {
        Path input = folder.resolve("a.npz");
        Path truth = folder.resolve("t.npz");
        polyad("generate array --shape 120x16x14 --angles-x=-20,10,35 --angles-y 15,-30,5 --truth", truth, input)
                .succeeded();
        JsonNode fit = polyad(
                        "fit cp --rank 3 --json",
                        input,
                        "--out",
                        folder.resolve("m.mat"),
                        "--report",
                        folder.resolve("r.html"))
                .json();
        assertEquals("[120,16,14]", fit.get("shape").toString());
        assertEquals("[]", fit.get("warnings").toString());
        assertTrue(
                fit.get("notes").toString().contains("core that keeps"),
                fit.get("notes").toString());
        double[] angles = IntStream.range(0, 3)
                .mapToDouble(r -> fit.at("/tables/0/columns/2/values/" + r).asDouble())
                .sorted()
                .toArray();
        assertArrayEquals(new double[] {-20, 10, 35}, angles, 0.1);
        assertEquals(1, polyad("compare --json", folder.resolve("m.mat"), truth).number("worstMatch"), 1e-3);
        assertTrue(Files.readString(folder.resolve("r.html")).contains("phase (radians)"));
        for (String name : List.of("x.npy", "x.mat", "x.h5")) {
            polyad("reconstruct", truth, folder.resolve(name)).succeeded();
            assertEquals(
                    0,
                    polyad("fit tucker --rank 3 --json", folder.resolve(name)).number("relativeError"),
                    1e-10);
        }
        polyad("convert", input, folder.resolve("x.csv")).refused("the format csv holds no complex numbers");
        polyad("fit receptor --rank 2", input).refused("the family receptor takes no complex data");
    }

    @Test
    void aMaskedFitResumesFromItsCheckpoint() throws IOException {
        Path input = folder.resolve("a.npy");
        Path mask = folder.resolve("mask.npy");
        Path checkpoint = folder.resolve("c.npz");
        polyad("generate array --shape 10x6x6 --noise 0", input).succeeded();
        try (Polyad polyad = Polyad.load()) {
            polyad.write(Dataset.of(Planted.seed(1).tensor(10, 6, 6).map(x -> x > 1 ? 1 : 0)), mask);
        }
        polyad("fit cp --rank 3 --solver als --max-iter 3", input, "--mask", mask, "--checkpoint", checkpoint)
                .succeeded();
        Run resumed = polyad("fit cp --solver als --json", input, "--mask", mask, "--resume", checkpoint);
        assertEquals(4, resumed.json().at("/history/0/iteration").asInt());
        assertEquals(0, resumed.number("relativeError"), 1e-8);
    }

    /** The steps of 30° at half a wavelength are those of arcsin(0.625) at 0.4. The spare component fits noise, and one row is dead. */
    @Test
    void anglesFollowTheSpacingAndOutlastASpareComponentAndADeadRow() throws IOException {
        Path input = folder.resolve("a.npz");
        polyad("generate array --shape 60x12x12 --angles-x 30,0 --angles-y=-30,10", input)
                .succeeded();
        Polyad polyad = Polyad.load();
        DenseTensor parts =
                ((ComplexTensor) polyad.read(input).tensor()).parts().copy();
        Path dead = folder.resolve("dead.npy");
        LongStream.range(0, parts.shape().cells())
                .filter(cell -> parts.shape().index(cell)[1] == 4)
                .forEach(cell -> parts.setFlat(cell, Double.NaN));
        polyad.write(Dataset.of(ComplexTensor.ofParts(parts)), dead);

        JsonNode angles = polyad("fit cp --rank 3 --starts 2 --set spacing=0.4 --json", dead)
                .json()
                .at("/tables/0/columns/2/values");
        assertArrayEquals(
                new double[] {0, Math.toDegrees(Math.asin(0.625))},
                IntStream.range(0, 2)
                        .mapToDouble(r -> angles.get(r).asDouble())
                        .sorted()
                        .toArray(),
                0.1);
        assertTrue(angles.get(2).isNull(), angles.toString());
        assertTrue(polyad("fit cp --rank 2 --set spacing=0.8", input).err().contains("several angles"));
        polyad("fit cp --rank 2 --spacing 0.4", input).refused("--set spacing=0.4");
        assertTrue(polyad("fit complex-cp --rank 2", input).out().matches("(?s)model +complex CP.*"));
    }

    @Test
    void theManualsJavaExampleRuns() {
        ComplexTensor planted = Planted.seed(2).complexTerms(new int[][] {{1, 1, 1}, {1, 1, 1}, {1, 1, 1}}, 6, 5, 4);
        DenseTensor real = planted.map((re, im) -> re);
        DenseTensor imaginary = planted.map((re, im) -> im);
        try (Polyad polyad = Polyad.load()) {
            Dataset data = Dataset.of(ComplexTensor.of(real, imaginary));
            ComplexModel model = polyad.fit(data, Cp.rank(3).complex()).model();
            DenseTensor magnitudes = model.array("factor_1").map(Math::hypot);
            assertEquals(Math.sqrt(3), Tensors.norm(magnitudes), 1e-12);
        }
    }
}
