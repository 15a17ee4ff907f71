package dev.polyad.io;

import static dev.polyad.io.Fixtures.assertRefused;
import static dev.polyad.io.Fixtures.parts;
import static dev.polyad.io.Fixtures.read;
import static dev.polyad.io.Fixtures.sample;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.data.Dataset;
import dev.polyad.io.internal.hdf5.Hdf5Format;
import dev.polyad.io.internal.mat.MatFormat;
import dev.polyad.io.internal.numpy.NpzFormat;
import dev.polyad.tensor.Shape;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against the files of src/test/python/complex_samples.py. */
class ComplexReadingTest {
    private static final double[] COUNTING = parts(Fixtures.complexCounting());

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "complex.npz, C_little_c8 C_little_c16 C_big_c8 C_big_c16 F_little_c8 F_little_c16 F_big_c8 F_big_c16",
        "complex.mat, Z run.single",
        "complex73.mat, Z chunked int16",
        "complex.h5, plain big gzip lzf re_im padded padded_chunks"
    })
    void everyLayoutGivesTheSameValues(String file, String names) {
        for (String name : names.split(" ", -1)) {
            Dataset data = read(sample(file), "var=" + name);
            assertEquals(Shape.of(2, 3, 4), data.shape(), name);
            assertArrayEquals(COUNTING, parts(data), name);
        }
    }

    @Test
    void aLoneArrayNeedsNoName() {
        assertArrayEquals(COUNTING, parts(read(sample("complex.npy"))));
    }

    @Test
    void toolboxObjectsAreArrays() {
        Dataset tensor = read(sample("complex.mat"), "var=T");
        assertEquals(Shape.of(2, 3, 4, 1), tensor.shape());
        assertArrayEquals(COUNTING, parts(tensor));
        assertArrayEquals(
                parts(read(sample("complex.mat"), "var=full")), parts(read(sample("complex.mat"), "var=K")), 1e-13);
    }

    @Test
    void contentsAndAmbiguitiesListComplexArrays() throws IOException {
        assertEquals(
                "2x3x4 complex64",
                new NpzFormat().contents(sample("complex.npz")).get("F_big_c8"));
        assertEquals(
                "2x3x4 complex single",
                new MatFormat().contents(sample("complex.mat")).get("run.single"));
        assertEquals(
                "2x3x4 complex128",
                new Hdf5Format().contents(sample("complex.h5")).get("gzip"));
        assertRefused("--var: ", sample("complex73.mat"));
    }

    @Test
    void modesAreLabelled() {
        assertEquals(
                "emission (nm)",
                read(sample("complex.npz"), "var=C_big_c8").axes().get(1).name());
        assertEquals(
                List.of("1", "5", "2", "3"),
                read(sample("complex.h5"), "var=by_time").axes().get(2).labels());
    }

    @Test
    void realDataBesideComplexArraysStillOpen() {
        Dataset data = read(sample("beside.npz"));
        assertEquals(23, Fixtures.values(data)[23]);
        assertTrue(data.findings().notes().toString().contains("spectrum (3x4 complex128)"));
        assertTrue(data.findings().warnings().toString().contains("'axis_1' is complex"));
    }

    @Test
    void fillValuesAreComplex() {
        Dataset partial = read(sample("complex.h5"), "var=partial");
        assertArrayEquals(new double[] {11, 23, 1, -2}, Arrays.copyOfRange(parts(partial), 22, 26));
        assertTrue(partial.findings().warnings().get(0).matches("12 cells .* value of 1-2i;.*"));
        assertArrayEquals(
                new double[] {0, 100, Double.NaN, Double.NaN, 2, 86},
                Arrays.copyOf(parts(read(sample("complex.h5"), "var=filled")), 6));
    }

    @ParameterizedTest
    @CsvSource({
        "complex.npz, extended, extended precision",
        "complex-axis.npz, Z, 'axis_1'' is complex'",
        "complex.mat, S, complex and sparse",
        "complex.mat, P, complex and sparse",
        "complex73.mat, S, complex and sparse",
        "complex.h5, xy, holds records",
        "complex.h5, triple, holds records",
        "complex.h5, packed, scale_factor applies only to real",
        "complex.h5, by_poles, scale of mode 2 is complex"
    })
    void refusalsNameTheCause(String file, String name, String cause) {
        assertRefused(cause, sample(file), "var=" + name);
    }

    @Test
    void sciPysComplexSparseArrayIsRefused() {
        assertRefused("complex and sparse", sample("complex-sparse.npz"));
    }

    /** A big-endian 2x2 array whose real parts are bytes, in an element's short form, and whose imaginary parts are int16. */
    private Path narrowMat(int rows, int imaginaryBytes) throws IOException {
        ByteBuffer file = ByteBuffer.allocate(200);
        file.put(String.format("%-124s\1\0MI", "MATLAB 5.0").getBytes(StandardCharsets.US_ASCII));
        for (int word : new int[] {
            14, 64, 6, 8, 0x806, 0, 5, 8, rows, 2, 0x10001, 'Z' << 24, 0x40002, 0x010203ff, 3, imaginaryBytes
        }) {
            file.putInt(word);
        }
        file.asShortBuffer().put(new short[] {-300, 5, 6, 7});
        return Files.write(folder.resolve("narrow.mat"), file.array());
    }

    @Test
    void eachPartOfAMatArrayHasItsOwnType() throws IOException {
        assertArrayEquals(new double[] {1, -300, 3, 6, 2, 5, 255, 7}, parts(read(narrowMat(2, 8))));
    }

    @Test
    void sizesAreCheckedBeforeMemoryIsTaken() throws IOException {
        assertRefused("truncated or damaged", narrowMat(Integer.MAX_VALUE, 8));
        assertRefused("truncated or damaged", narrowMat(2, 6));
        byte[] whole = Files.readAllBytes(sample("complex.npy"));
        assertRefused(
                "claims 24 values of 8 bytes",
                Files.write(folder.resolve("cut.npy"), Arrays.copyOf(whole, whole.length - 4)));
    }
}
