package dev.polyad.blocks;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.InvalidInputException;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NpyFileTest {
    private static byte[] npy(String type, boolean fortran, String shape, byte[] values) {
        String header = "{'descr': '" + type + "', 'fortran_order': " + (fortran ? "True" : "False") + ", 'shape': ("
                + shape + "), }\n";
        return ByteBuffer.allocate(10 + header.length() + values.length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put("\u0093NUMPY\1\0".getBytes(StandardCharsets.ISO_8859_1))
                .putShort((short) header.length())
                .put(header.getBytes(StandardCharsets.ISO_8859_1))
                .put(values)
                .array();
    }

    private static NpyFile open(byte[] file) throws IOException {
        return NpyFile.open(
                (at, target, count) -> System.arraycopy(file, (int) at, target, 0, count), file.length, () -> {});
    }

    /** Each cell holds its row-major position; the tensor takes several pieces and several windows. */
    @ParameterizedTest
    @CsvSource({"<f8,false,1", "<f8,true,1", ">f8,true,6", ">f4,false,8", "<i4,true,8", ">u8,false,5"})
    void everyBlockHasItsOwnCells(String type, boolean fortran, int processors) throws IOException {
        Shape shape = Shape.of(61, 70, 83);
        int width = type.charAt(2) - '0';
        ByteBuffer values = ByteBuffer.allocate((int) shape.cells() * width)
                .order(type.startsWith("<") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        for (int stored = 0; stored < shape.cells(); stored++) {
            long position = fortran ? shape.offset(stored % 61, stored / 61 % 70, stored / 61 / 70) : stored;
            switch (type.substring(1)) {
                case "f8" -> values.putDouble(position);
                case "f4" -> values.putFloat(position);
                case "i4" -> values.putInt((int) position);
                default -> values.putLong(position);
            }
        }
        NpyFile file = open(npy(type, fortran, "61, 70, 83", values.array()));
        ProcessorGrid grid = ProcessorGrid.choose(shape, processors);
        for (int processor = 0; processor < processors; processor++) {
            Box block = grid.block(processor);
            double[] expected = new double[(int) block.shape().cells()];
            Arrays.setAll(expected, cell -> shape.offset(block.index(cell)));
            assertArrayEquals(
                    expected, file.fill(block, DenseTensor.zeros(block.shape())).toArray());
        }
    }

    @ParameterizedTest
    @CsvSource({
        "|i1,ff,-1",
        "|u1,ff,255",
        "|b1,01,1",
        "<i2,feff,-2",
        ">u2,fffe,65534",
        "<u4,ffffffff,4294967295",
        "<i8,feffffffffffffff,-2",
        "<u8,ffffffffffffffff,18446744073709551615",
        ">f2,c100,-2.5",
        ">f2,7bff,65504",
        ">f2,0001,5.9604644775390625e-8",
        ">f2,7e00,NaN"
    })
    void everyRealTypeIsRead(String type, String hex, double expected) throws IOException {
        assertEquals(
                expected,
                open(npy(type, false, "1,", HexFormat.of().parseHex(hex)))
                        .readAll()
                        .getFlat(0));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "<c16; 1, 1; complex",
                "|O; 1, 1; pickled Python objects",
                "<f8; 2, 2; cut short",
                "<f8; 0, 2; size 0",
                "<f8; 9999999999, 2; outside the limits",
                "<f8; 2000000000, 2000000000, 2000000000; cut short"
            })
    void aFaultyFileIsRefusedWithItsCause(String type, String shape, String cause) {
        String message = assertThrows(InvalidInputException.class, () -> open(npy(type, false, shape, new byte[16])))
                .getMessage();
        assertTrue(message.contains(cause), message);
    }

    @Test
    void anInfiniteValueIsNamedByItsPlaceInTheWholeTensor() {
        DenseTensor tensor = DenseTensor.zeros(Shape.of(4, 5, 6));
        tensor.set(new int[] {3, 4, 5}, Double.NEGATIVE_INFINITY);
        Box last = ProcessorGrid.choose(tensor.shape(), 8).block(7);
        InvalidInputException refusal = assertThrows(
                InvalidInputException.class, () -> BlockSource.of(tensor).fill(last, DenseTensor.zeros(last.shape())));
        assertTrue(refusal.getMessage().contains("[3, 4, 5]"), refusal.getMessage());
    }
}
