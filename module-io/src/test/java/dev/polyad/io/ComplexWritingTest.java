package dev.polyad.io;

import static dev.polyad.io.Fixtures.POLYAD;
import static dev.polyad.io.Fixtures.parts;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.tensor.ComplexTensor;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ComplexWritingTest {
    private static final List<Axis> AXES =
            List.of(Axis.of("sample", List.of("\u00b51", "b")), Axis.of("time", 3, 1, 2), Axis.plain());

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"npy", "npz", "mat", "h5"})
    void anyShapeComesBackBitForBit(String extension) {
        Random random = new Random(1);
        Path path = folder.resolve("z." + extension);
        for (int draw = 0; draw < 25; draw++) {
            // The first is larger than the buffers of reading and of reordering.
            Shape shape = draw == 0
                    ? Shape.of(83, 71, 53)
                    : Shape.of(random.ints(2 + random.nextInt(4), 1, 6).toArray());
            Dataset data = Dataset.of(ComplexTensor.ofParts(DenseTensor.zeros(ComplexTensor.shapeOfParts(shape))
                    .map(zero -> random.nextInt(10) == 0 ? Double.NaN : random.nextGaussian())));
            POLYAD.write(data, path);
            Dataset back = Fixtures.read(path);
            assertEquals(shape, back.shape());
            assertArrayEquals(parts(data), parts(back));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"npz", "mat", "h5"})
    void labelsComeBackAndACutFileIsRefused(String extension) throws IOException {
        Path path = folder.resolve("z." + extension);
        POLYAD.write(Fixtures.complexCounting().withAxes(AXES), path);
        assertEquals(AXES, Fixtures.read(path).axes());
        Files.write(path, Arrays.copyOf(Files.readAllBytes(path), 400));
        Fixtures.assertRefused("truncated", path);
    }

    @ParameterizedTest
    @ValueSource(strings = {"scipy", "h5py"})
    void pythonReadsWhatIsWritten(String library) throws IOException, InterruptedException {
        String python = Fixtures.pythonWith(library);
        Dataset data = Fixtures.complexCounting().withAxes(AXES);
        for (String extension : List.of("npy", "npz", "mat", "h5")) {
            POLYAD.write(data, folder.resolve("z." + extension));
        }
        POLYAD.write(
                Dataset.of(((ComplexTensor) data.tensor()).map((real, imaginary) -> real)), folder.resolve("x.h5"));
        POLYAD.save(Fixtures.complexModel(), folder.resolve("model.npz"));
        POLYAD.save(Fixtures.complexModel(), folder.resolve("model.mat"));
        Fixtures.run(python, "src/test/python/read_back.py", folder.toString(), library);
    }
}
