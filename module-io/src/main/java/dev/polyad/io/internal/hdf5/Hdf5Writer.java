package dev.polyad.io.internal.hdf5;

import dev.polyad.io.internal.array.Layout;
import dev.polyad.io.internal.array.Node;
import dev.polyad.io.internal.array.Values;
import dev.polyad.tensor.DenseTensor;
import io.jhdf.checksum.ChecksumUtils;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Writes vectors, strings and tensors at the top of a new file, in the structures of the "HDF5 File Format
 * Specification" that HDF5 1.8 reads. jHDF cannot write the compound type of complex numbers.
 */
final class Hdf5Writer {
    private static final int SUPERBLOCK_BYTES = 48;
    private static final long NO_ADDRESS = -1;

    // Types of header message.
    private static final int DATASPACE = 1;
    private static final int LINK_INFO = 2;
    private static final int DATATYPE = 3;
    private static final int FILL_VALUE = 5;
    private static final int LINK = 6;
    private static final int LAYOUT = 8;
    private static final int GROUP_INFO = 10;

    /** Little-endian fields, one after another. */
    private static final class Fields {
        private final ByteArrayOutputStream written = new ByteArrayOutputStream();

        Fields put(int width, long... values) {
            for (long value : values) {
                for (int i = 0; i < width; i++) {
                    written.write((int) (value >>> (Byte.SIZE * i)));
                }
            }
            return this;
        }

        Fields put(String text) {
            written.writeBytes(text.getBytes(StandardCharsets.ISO_8859_1));
            return this;
        }

        Fields put(Fields more) {
            written.writeBytes(more.written.toByteArray());
            return this;
        }

        Fields message(int type, Fields body) {
            return put(1, type).put(2, body.written.size()).put(1, 0).put(body);
        }

        void writeWithChecksum(OutputStream out) throws IOException {
            put(4, ChecksumUtils.checksum(written.toByteArray())).written.writeTo(out);
        }
    }

    private final SeekableByteChannel file;
    private final OutputStream out;

    private Hdf5Writer(SeekableByteChannel file) {
        this.file = file;
        out = Channels.newOutputStream(file);
    }

    /** The names are ASCII, and shorter than 256 characters. */
    static void write(Map<String, Node> variables, Path path) throws IOException {
        try (SeekableByteChannel file = Files.newByteChannel(
                path, StandardOpenOption.CREATE, StandardOpenOption.TRUNCATE_EXISTING, StandardOpenOption.WRITE)) {
            new Hdf5Writer(file).write(variables);
        }
    }

    private void write(Map<String, Node> variables) throws IOException {
        file.position(SUPERBLOCK_BYTES);
        Fields group = new Fields()
                .message(LINK_INFO, new Fields().put(1, 0, 0).put(8, NO_ADDRESS, NO_ADDRESS))
                .message(GROUP_INFO, new Fields().put(1, 0, 0));
        for (Map.Entry<String, Node> variable : variables.entrySet()) {
            String name = variable.getKey();
            long address = variable.getValue() instanceof Node.Array array
                    ? numbers(array)
                    : strings(Node.textOf(variable.getValue()));
            group.message(
                    LINK, new Fields().put(1, 1, 0, name.length()).put(name).put(8, address));
        }
        long root = header(group);
        long end = file.position();
        file.position(0);
        // Version 2, with addresses and lengths of 8 bytes.
        new Fields()
                .put("\u0089HDF\r\n\u001a\n")
                .put(1, 2, 8, 8, 0)
                .put(8, 0, NO_ADDRESS, end, root)
                .writeWithChecksum(out);
    }

    private long numbers(Node.Array array) throws IOException {
        long start = file.position();
        DenseTensor values = array instanceof Node.Numbers real
                ? real.dense()
                : array.complex().parts();
        Layout.ROW_MAJOR.write(values, Values.to(out, values.shape().cells()));
        return dataset(array.sizes(), array instanceof Node.Numbers ? float64() : complex128(), start);
    }

    /** Class 1 in version 1: the place of the sign, the size, and the places of the exponent and the mantissa. */
    private static Fields float64() {
        return new Fields()
                .put(1, 0x11, 0x20, 63, 0)
                .put(4, 8)
                .put(2, 0, 64)
                .put(1, 52, 11, 0, 52)
                .put(4, 1023);
    }

    /** Class 6 in version 3: a compound of two members, under the names that h5py takes for a complex number. */
    private static Fields complex128() {
        Fields type = new Fields().put(1, 0x36, 2, 0, 0).put(4, 16);
        return type.put("r\0").put(1, 0).put(float64()).put("i\0").put(1, 8).put(float64());
    }

    private long strings(List<String> lines) throws IOException {
        long start = file.position();
        List<byte[]> encoded = lines.stream()
                .map(line -> line.getBytes(StandardCharsets.UTF_8))
                .toList();
        int width = 1 + encoded.stream().mapToInt(line -> line.length).max().orElse(0);
        for (byte[] line : encoded) {
            out.write(Arrays.copyOf(line, width));
        }
        // Class 3 in version 1: UTF-8 that ends in a zero.
        return dataset(
                new int[] {lines.size()}, new Fields().put(1, 0x13, 0x10, 0, 0).put(4, width), start);
    }

    /** Describes the contiguous values that were written from a byte on, with no fill value. */
    private long dataset(int[] sizes, Fields type, long start) throws IOException {
        long[] lengths = Arrays.stream(sizes).asLongStream().toArray();
        return header(new Fields()
                .message(DATASPACE, new Fields().put(1, 2, sizes.length, 0, 1).put(8, lengths))
                .message(DATATYPE, type)
                .message(FILL_VALUE, new Fields().put(1, 3, 0x0a))
                .message(LAYOUT, new Fields().put(1, 3, 1).put(8, start, file.position() - start)));
    }

    /** Writes an object header of version 2, with a length of 4 bytes, and returns its address. */
    private long header(Fields messages) throws IOException {
        long address = file.position();
        new Fields()
                .put("OHDR")
                .put(1, 2, 2)
                .put(4, messages.written.size())
                .put(messages)
                .writeWithChecksum(out);
        return address;
    }
}
