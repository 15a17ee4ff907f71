package dev.polyad.io.internal.mat;

import dev.polyad.InvalidInputException;
import dev.polyad.io.internal.array.Layout;
import dev.polyad.io.internal.array.Node;
import dev.polyad.io.internal.array.Values;
import dev.polyad.tensor.ComplexTensor;
import dev.polyad.tensor.DenseTensor;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Writes nodes as an uncompressed little-endian MAT v5 file. A vector becomes a column. */
final class Mat5Writer {
    private static final String DESCRIPTION = "MATLAB 5.0 MAT-file, written by Polyad";
    private static final int DESCRIPTION_BYTES = 116;
    private static final int FIELD_NAME_BYTES = 64;

    private interface Content {
        void write(OutputStream out) throws IOException;
    }

    /** An element whose length is known before it is written, since the length comes first. */
    private record Element(int type, int secondWord, long bytes, Content content) {
        Element(int type, long bytes, Content content) {
            this(type, (int) bytes, bytes, content);
        }

        long stored() {
            return Mat5.TAG_BYTES + bytes + Mat5.padding(bytes);
        }

        void write(OutputStream out) throws IOException {
            out.write(integers(type, secondWord));
            content.write(out);
            out.write(new byte[Mat5.padding(bytes)]);
        }
    }

    private Mat5Writer() {}

    static void write(Map<String, Node> variables, Path path) throws IOException {
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(path))) {
            out.write(ascii(DESCRIPTION + " ".repeat(DESCRIPTION_BYTES - DESCRIPTION.length())));
            out.write(new byte[] {0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 'I', 'M'});
            for (Map.Entry<String, Node> variable : variables.entrySet()) {
                Element array = array(variable.getKey(), variable.getValue());
                if (array.bytes() > Integer.MAX_VALUE) {
                    throw new InvalidInputException("a MAT v5 variable holds at most 2 GB; write .npy or .npz instead");
                }
                array.write(out);
            }
        }
    }

    private static Element array(String name, Node node) throws IOException {
        List<Element> parts = new ArrayList<>();
        if (node instanceof Node.Numbers numbers) {
            DenseTensor values = numbers.dense();
            long cells = values.shape().cells();
            parts.add(new Element(
                    Mat5.DOUBLE,
                    cells * Double.BYTES,
                    out -> Layout.COLUMN_MAJOR.write(values, Values.to(out, cells))));
            return array(name, Mat5.DOUBLE_CLASS, atLeastMatrix(numbers.sizes()), parts);
        }
        if (node instanceof Node.Complex complex) {
            ComplexTensor values = complex.complex();
            long cells = values.shape().cells();
            for (int part : new int[] {0, 1}) {
                parts.add(new Element(
                        Mat5.DOUBLE,
                        cells * Double.BYTES,
                        out -> Layout.writePart(values, part, Values.to(out, cells))));
            }
            return array(name, Mat5.DOUBLE_CLASS | Mat5.COMPLEX_FLAG, atLeastMatrix(complex.sizes()), parts);
        }
        if (node instanceof Node.Text text && text.lines().size() == 1) {
            String line = text.lines().get(0);
            int length = line.codePointCount(0, line.length());
            parts.add(characters(line));
            return array(name, Mat5.CHAR_CLASS, new int[] {Math.min(1, length), length}, parts);
        }
        if (node instanceof Node.Text text) {
            return array(name, cells(text.lines()));
        }
        if (node instanceof Node.Cells cells) {
            for (Node item : cells.items()) {
                parts.add(array("", item));
            }
            return array(name, Mat5.CELL_CLASS, cells.sizes(), parts);
        }
        if (node instanceof Node.Group struct) {
            ByteArrayOutputStream names = new ByteArrayOutputStream();
            for (Map.Entry<String, Node> field : struct.fields().entrySet()) {
                names.write(Arrays.copyOf(ascii(field.getKey()), FIELD_NAME_BYTES));
                parts.add(array("", field.getValue()));
            }
            parts.add(0, element(Mat5.INT8, names.toByteArray()));
            // MATLAB wants this one element in the short form, where its length shares a word with its type.
            parts.add(0, new Element(Integer.BYTES << Short.SIZE | Mat5.INT32, FIELD_NAME_BYTES, 0, out -> {}));
            return array(name, Mat5.STRUCT_CLASS, new int[] {1, 1}, parts);
        }
        return array(name, Mat5.DOUBLE_CLASS, new int[2], List.of(element(Mat5.DOUBLE, new byte[0])));
    }

    private static int[] atLeastMatrix(int[] sizes) {
        return sizes.length > 1 ? sizes : new int[] {sizes[0], 1};
    }

    /** Octave 7 takes as many units as the array is long, so the encoding is the narrowest with one unit for each character. */
    private static Element characters(String line) {
        int highest = line.codePoints().max().orElse(0);
        if (highest <= Byte.MAX_VALUE) {
            return element(Mat5.UTF8, ascii(line));
        }
        return Character.isBmpCodePoint(highest)
                ? element(Mat5.UTF16, line.getBytes(StandardCharsets.UTF_16LE))
                : element(Mat5.UTF32, integers(line.codePoints().toArray()));
    }

    /** A column of strings. */
    static Node cells(List<String> lines) {
        return new Node.Cells(
                new int[] {lines.size(), 1},
                lines.stream().<Node>map(line -> new Node.Text(List.of(line))).toList());
    }

    private static Element array(String name, int kind, int[] sizes, List<Element> body) {
        List<Element> parts = new ArrayList<>(List.of(
                element(Mat5.UINT32, integers(kind, 0)),
                element(Mat5.INT32, integers(sizes)),
                element(Mat5.INT8, ascii(name))));
        parts.addAll(body);
        return new Element(
                Mat5.MATRIX, parts.stream().mapToLong(Element::stored).sum(), out -> {
                    for (Element part : parts) {
                        part.write(out);
                    }
                });
    }

    private static Element element(int type, byte[] bytes) {
        return new Element(type, bytes.length, out -> out.write(bytes));
    }

    private static byte[] integers(int... values) {
        byte[] bytes = new byte[values.length * Integer.BYTES];
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer().put(values);
        return bytes;
    }

    private static byte[] ascii(String text) {
        return text.getBytes(StandardCharsets.US_ASCII);
    }
}
