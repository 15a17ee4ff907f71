package dev.polyad.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.storage.Loading;
import dev.polyad.storage.NpyHeader;
import dev.polyad.storage.NumberType;
import dev.polyad.storage.PackedValues;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import dev.polyad.testkit.Planted;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files that are held narrowly, or that exceed the heap, give the models of doubles in memory. */
@Tag("slow")
class LargeDataIT {
    private final Polyad polyad = Polyad.load();
    private final Planted planted = Planted.seed(8);

    @TempDir
    Path folder;

    private Path floats(DenseTensor tensor, boolean columnMajor) throws IOException {
        int order = tensor.shape().order();
        String header = "{'descr': '>f4', 'fortran_order': " + (columnMajor ? "True" : "False") + ", 'shape': ("
                + tensor.shape().toString().replace("x", ", ") + ")}\n";
        ByteBuffer bytes = ByteBuffer.allocate(
                10 + header.length() + Float.BYTES * (int) tensor.shape().cells());
        bytes.put((NpyHeader.MAGIC + "\1\0" + (char) header.length() + "\0" + header)
                .getBytes(StandardCharsets.ISO_8859_1));
        for (double value : (columnMajor
                        ? Tensors.permute(
                                tensor,
                                IntStream.range(0, order)
                                        .map(mode -> order - 1 - mode)
                                        .toArray())
                        : tensor)
                .toArray()) {
            bytes.putFloat((float) value);
        }
        return Files.write(folder.resolve("x.npy"), bytes.array());
    }

    /** Rank 4, with a last component of this size beside the others. */
    private DenseTensor data(double weakest, double noise, int... sizes) {
        CpModel model = CpModel.of(
                new double[] {1, 1, 1, weakest}, planted.cp(4, sizes).factors().toArray(Matrix[]::new));
        return planted.noisy(model.reconstruct(), noise);
    }

    private double match(FitResult<CpModel> first, FitResult<CpModel> second) {
        return polyad.compare("cp", first.model(), second.model()).metric("match");
    }

    @ParameterizedTest
    @CsvSource({"auto,0.01,0.05", "auto,1e-4,0", "als,1,0.1"})
    void singlePrecisionEndsAtTheModelOfDoubles(String solver, double weakest, double noise) throws IOException {
        Dataset narrow = polyad.read(floats(data(weakest, noise, 200, 205, 210), false));
        FitRequest<CpModel> request = Cp.rank(4).solver(solver);
        FitResult<CpModel> expected =
                polyad.fit(Dataset.of(narrow.tensor().toDense().copy()), request);
        for (String backend : List.of("local", "local:precision=double")) {
            FitResult<CpModel> actual = polyad.fit(narrow, request.backend(backend));
            assertEquals(1, actual.relativeError() / expected.relativeError(), noise == 0 ? 1e-3 : 1e-7);
            assertEquals(1, match(expected, actual), 1e-6);
            assertEquals(expected.findings().warnings(), actual.findings().warnings());
            assertTrue(actual.converged());
            assertTrue(polyad.toFile(actual).provenance().containsKey("inputSha256"));
        }
        assertTrue(PackedValues.of(narrow.tensor()).isPresent());
    }

    @Test
    void aFileThatChangesUnderTheFitIsRefused() throws IOException {
        Path file =
                Files.write(folder.resolve("values"), "0123456789".repeat(100).getBytes(StandardCharsets.US_ASCII));
        Dataset data =
                Dataset.of(Loading.mapped(file, 0, Shape.of(10, 10, 10), NumberType.UINT8, ByteOrder.BIG_ENDIAN));
        assertTrue(polyad.fit(data, Cp.rank(1)).converged());

        Files.write(file, new byte[1], StandardOpenOption.APPEND);
        String message = assertThrows(InvalidInputException.class, () -> polyad.fit(data, Cp.rank(1)))
                .getMessage();
        assertTrue(message.contains("was changed"), message);
    }

    /** The file has 192 MB or more, and its doubles twice that. */
    @ParameterizedTest
    @CsvSource({"370x365x360,false", "84x83x85x86,true"})
    void aFileOfFourTimesTheHeapIsFittedWithNoOption(String sizes, boolean columnMajor)
            throws IOException, InterruptedException {
        Path file = floats(data(1, 0.05, Shape.parse(sizes).sizes()), columnMajor);
        for (String family : List.of("cp", "tucker")) {
            ProcessBuilder builder =
                    Run.process(folder, Project.LAUNCHER, "fit", family, file, "--rank 4 --json --out m.npz");
            builder.environment().put("POLYAD_JAVA_OPTS", "-Xmx48m");
            assertEquals(
                    Run.polyad("fit", family, file, "--rank 4 --json").number("relativeError"),
                    Run.of(builder, process -> {}).number("relativeError"),
                    1e-8);
        }
    }
}
