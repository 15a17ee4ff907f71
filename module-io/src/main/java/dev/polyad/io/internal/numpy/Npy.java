package dev.polyad.io.internal.numpy;

import dev.polyad.data.Dataset;
import dev.polyad.io.internal.array.Layout;
import dev.polyad.io.internal.array.Limits;
import dev.polyad.io.internal.array.Node;
import dev.polyad.io.internal.array.Values;
import dev.polyad.storage.Loading;
import dev.polyad.storage.NpyHeader;
import dev.polyad.storage.NumberType;
import dev.polyad.storage.Transfer;
import dev.polyad.tables.text.TextLimits;
import dev.polyad.tensor.ComplexTensor;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensor;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One array in NumPy's format, be it a file or an entry of an archive. */
final class Npy {
    private static final int UTF32_BYTES = 4;

    private Npy() {}

    interface Source {
        InputStream open() throws IOException;

        /** Reads the values that follow a header; of complex ones, the parts, each of this type. */
        default DenseTensor values(NpyHeader header, NumberType type) throws IOException {
            return fill(Loading.of(storedShape(header), type), header, type);
        }

        /** Streams them into a tensor. */
        default DenseTensor fill(Loading target, NpyHeader header, NumberType type) throws IOException {
            try (InputStream in = open()) {
                in.readNBytes(header.length());
                Layout layout = header.columnMajor() ? Layout.COLUMN_MAJOR : Layout.ROW_MAJOR;
                Values values = Values.from(
                        in, type, header.order(), target.tensor().shape().cells());
                return (header.partType() == null ? layout.fill(target, values) : layout.fillPairs(target, values))
                        .finish();
            }
        }
    }

    /** The shape of the real numbers that an array is stored as. */
    static Shape storedShape(NpyHeader header) {
        Shape shape = Shape.of(header.sizes());
        return header.partType() == null ? shape : ComplexTensor.shapeOfParts(shape);
    }

    /** A file of its own, which unlike an entry of an archive can be read at any position. */
    record FileSource(Path path) implements Source {
        @Override
        public InputStream open() throws IOException {
            return Transfer.counted(Files.newInputStream(path));
        }

        @Override
        public DenseTensor values(NpyHeader header, NumberType type) throws IOException {
            Shape shape = storedShape(header);
            if (header.columnMajor()) {
                return fill(
                        Loading.exceedsHeap(shape, type, Float.BYTES)
                                ? Loading.onDisk(shape, type)
                                : Loading.of(shape, type),
                        header,
                        type);
            }
            return Loading.exceedsHeap(shape, type, type.bytes())
                    ? Loading.mapped(path, header.length(), shape, type, header.order())
                    : RowMajorFile.read(path, header, type);
        }
    }

    /** Reads the header of a stream of this many bytes; numbers are read when they are asked for. */
    static Node describe(Source source, long bytes) throws IOException {
        try (InputStream in = source.open()) {
            NpyHeader header = NpyHeader.read(in);
            int[] sizes = header.sizes();
            long available = bytes - header.length();
            NumberType type = header.numberType();
            if (Limits.cells(sizes) == 0) {
                return Node.Refused.empty();
            }
            if (type != null) {
                Shape shape = Shape.of(sizes);
                Limits.requireStored(shape.cells(), type.bytes(), available, "a " + shape + " array");
                return new Node.Numbers(sizes, type.label(), () -> Dataset.of(source.values(header, type)));
            }
            NumberType part = header.partType();
            if (part != null) {
                return new Node.Complex(sizes, "complex" + 2 * Byte.SIZE * part.bytes(), () -> {
                    Shape shape = Shape.of(sizes);
                    Limits.requireStored(shape.cells(), 2 * part.bytes(), available, "a " + shape + " array");
                    return Dataset.of(ComplexTensor.ofParts(source.values(header, part)));
                });
            }
            if (header.descriptor().matches("[US][1-9]\\d{0,5}") && sizes.length == 1) {
                return text(in, header, available);
            }
            String kind = header.descriptor();
            return kind.startsWith("c")
                    ? new Node.Refused(sizes, kind, "is complex in extended precision; save it as complex128")
                    : new Node.Refused(sizes, kind.startsWith("O") ? "pickled" : kind, header.whyNotNumbers());
        }
    }

    private static Node text(InputStream in, NpyHeader header, long available) throws IOException {
        boolean wide = header.descriptor().startsWith("U");
        int width = Integer.parseInt(header.descriptor().substring(1)) * (wide ? UTF32_BYTES : 1);
        int count = header.sizes()[0];
        Limits.requireStored(count, width, available, "a text array");
        TextLimits.require(count, (long) count * width, "a text array");
        Charset charset = wide
                ? Charset.forName(header.order().equals(ByteOrder.BIG_ENDIAN) ? "UTF-32BE" : "UTF-32LE")
                : StandardCharsets.UTF_8;
        List<String> lines = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            lines.add(new String(in.readNBytes(width), charset).replace("\0", ""));
        }
        return new Node.Text(lines);
    }

    static void write(Tensor tensor, OutputStream out) throws IOException {
        DenseTensor values = tensor instanceof ComplexTensor complex ? complex.parts() : tensor.toDense();
        NpyHeader.write(
                tensor instanceof ComplexTensor ? "c16" : "f8", tensor.shape().sizes(), out);
        Layout.ROW_MAJOR.write(values, Values.to(out, values.shape().cells()));
    }

    static void write(List<String> lines, OutputStream out) throws IOException {
        int width = lines.stream().mapToInt(String::length).reduce(1, Math::max);
        NpyHeader.write("U" + width, new int[] {lines.size()}, out);
        for (String line : lines) {
            out.write(Arrays.copyOf(line.getBytes(Charset.forName("UTF-32LE")), width * UTF32_BYTES));
        }
    }
}
