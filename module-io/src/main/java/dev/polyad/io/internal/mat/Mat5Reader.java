package dev.polyad.io.internal.mat;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.io.internal.array.Layout;
import dev.polyad.io.internal.array.Limits;
import dev.polyad.io.internal.array.Node;
import dev.polyad.io.internal.array.Values;
import dev.polyad.storage.NumberType;
import dev.polyad.tensor.ComplexTensor;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensor;
import java.io.EOFException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipException;

/** Lists the variables of a MAT v5 file. Large arrays are skipped, and streamed into their tensor on demand. */
final class Mat5Reader {
    private static final int SMALL_CELLS = 1 << 14;

    private interface Body {
        Tensor read(Elements in) throws IOException;
    }

    private long cellsToKeep = 1 << 21;
    private long arrays;
    private String name = "";

    private Mat5Reader() {}

    static Map<String, Node> read(Path path, ByteOrder order) throws IOException {
        Mat5Reader reader = new Mat5Reader();
        Map<String, Node> variables = new LinkedHashMap<>();
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
            for (long at = Mat5.HEADER_BYTES; at < file.length(); ) {
                Elements.Place place = place(path, order, file, at);
                Node node = reader.variable(place);
                if (!reader.name.isEmpty()) {
                    variables.put(reader.name, node);
                }
                at = place.offset() + place.length();
            }
        }
        return variables;
    }

    private static Elements.Place place(Path path, ByteOrder order, RandomAccessFile file, long at) throws IOException {
        ByteBuffer tag = ByteBuffer.allocate(Mat5.TAG_BYTES).order(order);
        byte[] bytes = new byte[Mat5.TAG_BYTES];
        file.seek(at);
        tag.put(bytes, 0, Math.max(0, file.read(bytes)));
        long length = Integer.toUnsignedLong(tag.getInt(Integer.BYTES));
        if (at + Mat5.TAG_BYTES + length > file.length()) {
            throw new InvalidInputException("the file is truncated: the variable at byte " + at + " claims " + length
                    + " bytes, but the file ends at byte " + file.length());
        }
        return tag.getInt(0) == Mat5.COMPRESSED
                ? new Elements.Place(path, order, at + Mat5.TAG_BYTES, length, true)
                : new Elements.Place(path, order, at, length + Mat5.TAG_BYTES, false);
    }

    private Node variable(Elements.Place place) throws IOException {
        name = "";
        try (Elements in = new Elements(place)) {
            Elements.Tag tag = in.tag(place.compressed() ? Long.MAX_VALUE : place.length());
            Limits.requireExpansion(place.length(), tag.bytes(), "a variable");
            Node node = array(in, tag, 0);
            if (in.position() > tag.bytes() / 2) {
                in.verify();
            }
            return node;
        } catch (ZipException | EOFException e) {
            throw damaged("the variable at byte " + place.offset() + " cannot be read (" + e.getMessage() + ")");
        }
    }

    private static InvalidInputException damaged(String how) {
        return new InvalidInputException("the file is damaged: " + how);
    }

    private Node array(Elements in, Elements.Tag tag, int depth) throws IOException {
        if (tag.type() != Mat5.MATRIX) {
            throw damaged("an element of type " + tag.type() + " stands where an array should");
        }
        if (depth > Limits.MAX_DEPTH) {
            throw new InvalidInputException("arrays are nested more than " + Limits.MAX_DEPTH + " deep, the limit");
        }
        if (tag.bytes() == 0) {
            return Node.Refused.empty();
        }
        long end = tag.end();
        int flags = (int) (long) Arrays.stream(in.numbers(end)).findFirst().orElse(0);
        int kind = flags & 0xff;
        int[] sizes = kind == Mat5.OPAQUE_CLASS ? new int[0] : sizes(in.numbers(end));
        String ownName = in.name(end);
        name = depth == 0 ? ownName : name;
        boolean logical = (flags & Mat5.LOGICAL_FLAG) != 0;
        if (kind != Mat5.CHAR_CLASS && Limits.cells(sizes) == 0) {
            return Node.Refused.empty();
        }
        if ((flags & Mat5.COMPLEX_FLAG) != 0) {
            return complex(in, end, sizes, kind);
        }
        return switch (kind) {
            case Mat5.CELL_CLASS -> new Node.Cells(sizes, children(in, end, Limits.cells(sizes), depth));
            case Mat5.STRUCT_CLASS -> struct(in, end, "", sizes, depth);
            case Mat5.OBJECT_CLASS -> struct(in, end, in.name(end), sizes, depth);
            case Mat5.CHAR_CLASS -> text(in, end, sizes);
            case Mat5.SPARSE_CLASS ->
                new Node.Numbers(sizes, "sparse", deferred(in, from -> sparse(from, end, sizes, logical)));
            default -> numeric(in, end, sizes, kind, logical);
        };
    }

    private static int[] sizes(double[] claimed) {
        if (claimed.length < 2 || claimed.length > Shape.MAX_ORDER) {
            throw new InvalidInputException(
                    "an array has " + claimed.length + " modes; the limits are 2 and " + Shape.MAX_ORDER);
        }
        return Arrays.stream(claimed).mapToInt(x -> Limits.size((long) x)).toArray();
    }

    private List<Node> children(Elements in, long end, long count, int depth) throws IOException {
        if (count > Limits.MAX_ARRAYS - arrays) {
            throw new InvalidInputException(
                    "there are more than " + Limits.MAX_ARRAYS + " cells and fields, the limit");
        }
        arrays += count;
        List<Node> children = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            Elements.Tag tag = in.tag(end);
            children.add(array(in, tag, depth + 1));
            in.skipTo(tag.end());
        }
        return children;
    }

    /** A struct array becomes a cell array of structs. */
    private Node struct(Elements in, long end, String className, int[] sizes, int depth) throws IOException {
        int width = (int) Arrays.stream(in.numbers(end)).findFirst().orElse(0);
        byte[] names = in.content(in.tag(end));
        int fields = width < 1 ? 0 : names.length / width;
        long count = Math.min(Limits.cells(sizes), Integer.MAX_VALUE) * fields;
        List<Node> children = children(in, end, count, depth);
        List<Node> structs = new ArrayList<>();
        for (int first = 0; first < count; first += fields) {
            Map<String, Node> struct = new LinkedHashMap<>();
            for (int f = 0; f < fields; f++) {
                String field = new String(names, f * width, width, StandardCharsets.UTF_8);
                struct.put(field.split("\0", 2)[0], children.get(first + f));
            }
            structs.add(new Node.Group(className, struct));
        }
        return structs.size() == 1 ? structs.get(0) : new Node.Cells(sizes, structs);
    }

    private static Node text(Elements in, long end, int[] sizes) throws IOException {
        if (Limits.cells(sizes) == 0 || in.position() >= end) {
            return new Node.Text(List.of());
        }
        Elements.Tag tag = in.tag(end);
        String order = in.place().order().equals(ByteOrder.BIG_ENDIAN) ? "BE" : "LE";
        String charset = switch (tag.type()) {
            case Mat5.UTF8 -> "UTF-8";
            case Mat5.UINT16, Mat5.UTF16 -> "UTF-16" + order;
            case Mat5.UTF32 -> "UTF-32" + order;
            default -> "ISO-8859-1";
        };
        return MatArrays.text(new String(in.content(tag), Charset.forName(charset)), sizes[0]);
    }

    private Node numeric(Elements in, long end, int[] sizes, int kind, boolean logical) throws IOException {
        int index = kind - Mat5.DOUBLE_CLASS;
        if (index < 0 || index >= Mat5.NUMERIC_CLASSES.size()) {
            return MatArrays.opaque();
        }
        String label = logical ? "logical" : Mat5.NUMERIC_CLASSES.get(index);
        Shape shape = Shape.of(sizes);
        NumberType type = typeOf(in.tag(end), shape, name);
        Body body = from -> Layout.COLUMN_MAJOR.read(
                shape, type, Values.from(from, type, from.place().order(), shape.cells()));
        // Coming back for a small array would mean inflating all that precedes it again.
        if (shape.cells() <= Math.min(SMALL_CELLS, cellsToKeep)) {
            cellsToKeep -= shape.cells();
            return Node.Numbers.of(body.read(in), label);
        }
        return new Node.Numbers(sizes, label, deferred(in, body));
    }

    /** The type of an element that must hold one number for each cell. */
    private static NumberType typeOf(Elements.Tag tag, Shape shape, String variable) {
        NumberType type = Mat5.numberType(tag.type());
        Limits.requireStored(shape.cells(), type.bytes(), tag.bytes(), "'" + variable + "'");
        if (tag.bytes() != shape.cells() * type.bytes()) {
            throw damaged("'" + variable + "' has more values than its shape " + shape + " holds");
        }
        return type;
    }

    /** All real parts come first, then all imaginary ones. MATLAB stores each in the narrowest type that holds it. */
    private Node complex(Elements in, long end, int[] sizes, int kind) {
        int index = kind - Mat5.DOUBLE_CLASS;
        if (index < 0 || index >= Mat5.NUMERIC_CLASSES.size()) {
            return kind == Mat5.SPARSE_CLASS ? Node.Refused.complexSparse(sizes) : MatArrays.opaque();
        }
        String variable = name;
        return new Node.Complex(sizes, "complex " + Mat5.NUMERIC_CLASSES.get(index), deferred(in, from -> {
            Shape shape = Shape.of(sizes);
            Elements.Tag tag = from.tag(end);
            NumberType real = typeOf(tag, shape, variable);
            ComplexTensor values = ComplexTensor.ofParts(DenseTensor.zeros(ComplexTensor.shapeOfParts(shape)));
            ByteOrder order = from.place().order();
            Layout.fillPart(values, 0, Values.from(from, real, order, shape.cells()));
            from.skipTo(tag.end());
            NumberType imaginary = typeOf(from.tag(end), shape, variable);
            Layout.fillPart(values, 1, Values.from(from, imaginary, order, shape.cells()));
            return values;
        }));
    }

    private static Node.Loader deferred(Elements in, Body body) {
        Elements.Place place = in.place();
        long position = in.position();
        return () -> {
            try (Elements again = new Elements(place)) {
                again.skipTo(position);
                Tensor tensor = body.read(again);
                again.verify();
                return Dataset.of(tensor);
            } catch (ZipException e) {
                throw damaged("a variable cannot be inflated (" + e.getMessage() + ")");
            }
        };
    }

    private static Tensor sparse(Elements in, long end, int[] sizes, boolean logical) throws IOException {
        double[] rows = in.numbers(end);
        double[] starts = in.numbers(end);
        Elements.Tag tag = in.tag(end);
        // MATLAB tags the bytes of a logical sparse matrix as doubles.
        boolean bytes = logical && tag.bytes() <= rows.length;
        double[] values = in.numbers(tag, bytes ? NumberType.BOOL : Mat5.numberType(tag.type()));
        return MatArrays.sparse(Shape.of(sizes), rows, starts, values);
    }
}
