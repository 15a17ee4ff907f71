package dev.polyad.io;

import static dev.polyad.io.Fixtures.assertRefused;
import static dev.polyad.io.Fixtures.read;
import static dev.polyad.io.Fixtures.sample;
import static dev.polyad.io.Fixtures.values;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that NumPy, SciPy and h5py wrote. */
class BinaryFormatsTest {
    private static final double[] COUNTING =
            IntStream.range(0, 24).asDoubleStream().toArray();

    @TempDir
    Path folder;

    private static void assertCounts(Dataset data) {
        assertEquals(Shape.of(2, 3, 4), data.shape());
        assertArrayEquals(COUNTING, values(data));
    }

    @ParameterizedTest
    @ValueSource(strings = {"f8", "f4", "f2", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8"})
    void everyTypeInEitherOrder(String type) {
        assertCounts(read(sample("types.npz"), "var=c_" + type));
        assertCounts(read(sample("types.npz"), "var=f_" + type));
    }

    @Test
    void booleansAndTheLargestUnsignedNumber() {
        assertArrayEquals(
                Arrays.stream(COUNTING).map(x -> x % 2).toArray(), values(read(sample("types.npz"), "var=odd")));
        assertArrayEquals(new double[] {0x1p64}, values(read(sample("types.npz"), "var=huge")));
    }

    @ParameterizedTest
    @CsvSource({
        "labelled.npz,",
        "struct.mat,",
        "struct.mat,run",
        "struct.mat,cube",
        "v73.mat,",
        "v73.mat,T.data",
        "groups.h5,run/plain",
        "groups.h5,/run/gzip",
        "groups.h5,lzf"
    })
    void vectorsBesideTheDataBecomeLabels(String file, String name) {
        Dataset data = name == null ? read(sample(file)) : read(sample(file), "var=" + name);
        assertCounts(data);
        assertEquals(List.of("\u00b51", "b"), data.axes().get(0).labels());
        assertEquals(Axis.of("emission (nm)", 300, 302.5, 305), data.axes().get(1));
        assertEquals(Axis.plain(), data.axes().get(2));
    }

    @ParameterizedTest
    @ValueSource(strings = {"compressed.mat", "v73.mat"})
    void sparseMatricesStaySparse(String file) {
        Dataset data = read(sample(file), "var=S");
        assertInstanceOf(SparseTensor.class, data.tensor());
        assertArrayEquals(Arrays.copyOf(COUNTING, 12), values(data));
    }

    @Test
    void anUnwrittenChunkHoldsTheFillValue() {
        assertArrayEquals(
                Arrays.stream(COUNTING).map(x -> x < 12 ? x : Double.NaN).toArray(),
                values(read(sample("groups.h5"), "var=partial")));
    }

    @ParameterizedTest
    @CsvSource({
        "types.npz,pickled,pickled Python",
        "types.npz,nothing,no array 'nothing'",
        "groups.h5,elsewhere,links are not followed",
        "groups.h5,run,--var: run/gzip",
        "struct.mat,note,does not hold numbers"
    })
    void refusalsNameTheCause(String file, String name, String cause) {
        assertRefused(cause, sample(file), "var=" + name);
    }

    @Test
    void aComplexTensorIsNotPassedOverInSilence() {
        assertRefused("X (2x3x4 int16), Z (2x3x4 complex double)", sample("compressed.mat"));
    }

    private Path npy(String shape) throws IOException {
        String header = "{'descr': '<f8', 'fortran_order': False, 'shape': (" + shape + ")}";
        return Files.writeString(
                folder.resolve("claim.npy"),
                "\u0093NUMPY\1\0" + (char) header.length() + "\0" + header + "12345678",
                StandardCharsets.ISO_8859_1);
    }

    @Test
    void claimsPastTheFileOrTheLimitsAreRefused() throws IOException {
        assertRefused("claims 1000000000000 values", npy("10000, 10000, 10000"));
        assertRefused("outside the limits", npy("3000000000,"));
        assertRefused("1 to 32 modes", npy("1,".repeat(33)));
        assertRefused("is empty", npy("0, 3"));
    }

    @Test
    void anArchiveIsHeldToItsChecksumAndItsExpansion() throws IOException {
        byte[] bytes = Files.readAllBytes(sample("labelled.npz"));
        byte[] flipped = bytes.clone();
        flipped[300] ^= 1;
        assertRefused("checksum", Files.write(folder.resolve("flipped.npz"), flipped));
        int directory = new String(bytes, StandardCharsets.ISO_8859_1).indexOf("PK\1\2");
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(directory + 24, 1 << 30);
        assertRefused("the limit is 1032 times", Files.write(folder.resolve("bomb.npz"), bytes));
    }

    @ParameterizedTest
    @ValueSource(strings = {"fortran.npy", "labelled.npz", "struct.mat", "compressed.mat", "v73.mat"})
    void aTruncatedFileSaysSo(String file) throws IOException {
        byte[] bytes = Files.readAllBytes(sample(file));
        assertRefused("truncated", Files.write(folder.resolve(file), Arrays.copyOf(bytes, bytes.length * 2 / 3)));
    }
}
