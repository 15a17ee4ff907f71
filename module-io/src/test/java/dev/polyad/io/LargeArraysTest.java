package dev.polyad.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.Choice;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.storage.NpyHeader;
import dev.polyad.storage.NumberType;
import dev.polyad.storage.PackedValues;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class LargeArraysTest {
    private static final Shape SHAPE = Shape.of(129, 255, 257);

    private final Polyad polyad = Polyad.load();

    @TempDir
    Path folder;

    private static double valueAt(long cell) {
        return (cell * 7919) % 251;
    }

    private Path npy(String type, boolean columnMajor) throws IOException {
        String header = "{'descr': '" + type + "', 'fortran_order': " + (columnMajor ? "True" : "False")
                + ", 'shape': (129, 255, 257)}\n";
        int width = type.charAt(2) - '0';
        ByteBuffer bytes = ByteBuffer.allocate(10 + header.length() + width * (int) SHAPE.cells())
                .order(type.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        bytes.put((NpyHeader.MAGIC + "\1\0" + (char) header.length() + "\0" + header)
                .getBytes(StandardCharsets.ISO_8859_1));
        for (int at = 0; at < SHAPE.cells(); at++) {
            double value = valueAt(columnMajor ? (at % 129 * 255 + at / 129 % 255) * 257 + at / (129 * 255) : at);
            switch (width) {
                case 4 -> bytes.putFloat((float) value);
                case 2 -> bytes.putShort((short) value);
                default -> bytes.put((byte) (int) value);
            }
        }
        return Files.write(folder.resolve("x.npy"), bytes.array());
    }

    @ParameterizedTest
    @CsvSource({"<f4,false,FLOAT32", ">f4,true,FLOAT32", ">i2,false,INT16", "<u2,true,FLOAT32", "|u1,false,UINT8"})
    void narrowValuesStayNarrowAndReadAsDoubles(String type, boolean columnMajor, NumberType kept) throws IOException {
        DenseTensor tensor = (DenseTensor) polyad.read(npy(type, columnMajor)).tensor();
        assertArrayEquals(
                LongStream.range(0, SHAPE.cells())
                        .mapToDouble(LargeArraysTest::valueAt)
                        .toArray(),
                tensor.toArray());
        assertEquals(valueAt(SHAPE.offset(128, 3, 256)), tensor.get(128, 3, 256));
        assertThrows(IndexOutOfBoundsException.class, () -> tensor.getFlat(SHAPE.cells()));
        assertEquals(kept, PackedValues.of(tensor).orElseThrow().type());
    }

    @Test
    void aNarrowTensorTakesAnyDoubleAndSharesItsArrays() throws IOException {
        Dataset data = polyad.read(npy("<i2", false));
        DenseTensor tensor = data.tensor().toDense();
        DenseTensor flat = tensor.reshape(Shape.of((int) SHAPE.cells()));
        assertEquals(valueAt(5), tensor.blocks().get(0)[5]);
        assertTrue(data.holdsSourceValues(), "widening changes no value");

        flat.setFlat(7, Math.PI);
        tensor.blockAt(9)[tensor.indexInBlock(9)] = Math.E;
        assertEquals(Math.PI, tensor.get(0, 0, 7));
        assertEquals(Math.E, flat.getFlat(9));
        assertFalse(data.holdsSourceValues());
    }

    @Test
    void aChangeIsNeverRounded() throws IOException {
        DenseTensor tensor = polyad.read(npy("<f4", false)).tensor().toDense();
        tensor.write(3, new double[] {0.1}, 0, 1);
        assertEquals(0.1, tensor.getFlat(3));
    }

    @Test
    void writingLeavesItNarrow() throws IOException {
        Dataset data = polyad.read(npy("<f4", false));
        polyad.write(data, folder.resolve("copy.npy"));
        assertArrayEquals(
                data.tensor().toDense().toArray(),
                polyad.read(folder.resolve("copy.npy")).tensor().toDense().toArray());
        assertTrue(PackedValues.of(data.tensor()).isPresent());
    }

    /** Several pieces of 1 MB, with every spelling that the fast reader takes. */
    private static String entries(int count) {
        Random random = new Random(1);
        StringBuilder text = new StringBuilder();
        for (int entry = 0; entry < count; entry++) {
            double value = random.nextGaussian();
            List<String> spellings = List.of(
                    Double.toString(value),
                    String.format(Locale.ROOT, "%.14f", value),
                    String.format(Locale.ROOT, "%.3e", value),
                    Integer.toString(random.nextInt(100)),
                    "-.5",
                    "7.",
                    "1.234");
            text.append(1 + random.nextInt(900))
                    .append(random.nextBoolean() ? " " : " \t")
                    .append(1 + random.nextInt(80))
                    .append(" ")
                    .append(1 + random.nextInt(70))
                    .append(" ")
                    .append(spellings.get(random.nextInt(spellings.size())))
                    .append(List.of("\n", "\r\n", "  \n\n ", " % a remark\n", "\n# another\n")
                            .get(random.nextInt(5)));
        }
        return text.toString();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "3\n901 81 71\n", "sptensor\n3\n901 81 71\n120001\n"})
    void coordinatesReadOnThreadsAreThoseOfTheCarefulReader(String header) throws IOException {
        Path file = Files.writeString(folder.resolve("x.tns"), header + entries(120_000) + "5 5 5 5");
        Dataset careful = polyad.read(file, Choice.auto().with("decimal", "point"));
        Dataset fast = polyad.read(file);
        assertEquals(careful.shape(), fast.shape());
        assertEquals(careful.findings().warnings(), fast.findings().warnings());
        SparseTensor expected = (SparseTensor) careful.tensor();
        SparseTensor actual = (SparseTensor) fast.tensor();
        assertArrayEquals(expected.values(), actual.values());
        for (int mode = 0; mode < 3; mode++) {
            assertArrayEquals(expected.indices(mode), actual.indices(mode));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "1 2 3,found 3 items",
        "1 2 3 4 5,found 5 items",
        "1 2 3 1e999,is infinite",
        "1 2 3 1e,is not a number",
        "1 2.5 3 4,not a whole number",
        "1 2 4294967297 4,not a whole number"
    })
    void aFaultInALatePieceIsStillNamed(String line, String cause) throws IOException {
        Path file = Files.writeString(folder.resolve("x.tns"), "1 2 3 4.5\n".repeat(150_000) + line + "\n");
        String message = assertThrows(InvalidInputException.class, () -> polyad.read(file))
                .getMessage();
        assertTrue(message.contains(cause) && message.contains("150001"), message);
    }
}
