package dev.polyad.blocks;

import dev.polyad.InvalidInputException;
import dev.polyad.tensor.Shape;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What the start of a {@code .npy} file says, for format versions 1 to 3.
 *
 * @param kind NumPy's letter for the type of the values: f, i, u or b
 * @param width the bytes of one value
 * @param dataOffset where the values begin
 */
record NpyHeader(Shape shape, boolean columnMajor, ByteOrder order, char kind, int width, long dataOffset) {
    static final int MAX_BYTES = 1 << 16;

    private static final String MAGIC = "\u0093NUMPY";
    private static final Pattern TYPE = Pattern.compile("([<>|=])(f[248]|[iu][1248]|b1)");

    /** Reads it from the first {@link #MAX_BYTES} bytes of a file, or from all of a shorter one. */
    static NpyHeader parse(byte[] head) {
        String text = new String(head, StandardCharsets.ISO_8859_1);
        if (head.length < 12 || !text.startsWith(MAGIC)) {
            throw new InvalidInputException("this is no .npy file");
        }
        if (head[6] < 1 || head[6] > 3) {
            throw new InvalidInputException("version " + head[6] + " of the .npy format is unknown");
        }
        ByteBuffer bytes = ByteBuffer.wrap(head).order(ByteOrder.LITTLE_ENDIAN);
        int begin = head[6] == 1 ? 10 : 12;
        long end = begin + (head[6] == 1 ? bytes.getChar(8) : Integer.toUnsignedLong(bytes.getInt(8)));
        if (end > head.length) {
            throw new InvalidInputException("the .npy header is cut short, or longer than " + MAX_BYTES + " bytes");
        }
        String fields = text.substring(begin, (int) end).replace('"', '\'');
        String description = field(fields, "descr", "'?([^',]*)");
        Matcher type = TYPE.matcher(description);
        if (!type.matches()) {
            throw new InvalidInputException(
                    description.matches(".c\\d+")
                            ? "the values are complex; only real tensors can be fitted"
                            : "the values are not plain numbers: their type is " + description);
        }
        return new NpyHeader(
                shape(field(fields, "shape", "\\(([^)]*)\\)")),
                field(fields, "fortran_order", "(True|False)").equals("True"),
                type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
                type.group(2).charAt(0),
                type.group(2).charAt(1) - '0',
                end);
    }

    private static String field(String fields, String name, String value) {
        Matcher matcher = Pattern.compile("'" + name + "'\\s*:\\s*" + value).matcher(fields);
        if (!matcher.find()) {
            throw new InvalidInputException("the .npy header has no valid '" + name + "'");
        }
        return matcher.group(1);
    }

    private static Shape shape(String tuple) {
        try {
            return Shape.of(Arrays.stream(tuple.split(",", -1))
                    .map(size -> size.strip().replace("L", ""))
                    .filter(size -> !size.isEmpty())
                    .mapToInt(Integer::parseInt)
                    .toArray());
        } catch (NumberFormatException e) {
            throw new InvalidInputException("the shape (" + tuple + ") is not made of sizes below 2^31", e);
        }
    }

    /** Converts {@code count} values, the first at byte {@code from} of a buffer in the file's byte order. */
    void decode(ByteBuffer bytes, int from, double[] target, int at, int count) {
        if (kind == 'f' && width == Double.BYTES) {
            bytes.position(from).asDoubleBuffer().get(target, at, count);
            return;
        }
        for (int i = 0; i < count; i++) {
            target[at + i] = value(bytes, from + i * width);
        }
    }

    private double value(ByteBuffer bytes, int at) {
        if (kind == 'f') {
            return width == Float.BYTES ? bytes.getFloat(at) : half(bytes.getShort(at));
        }
        long signed = switch (width) {
            case 1 -> bytes.get(at);
            case 2 -> bytes.getShort(at);
            case 4 -> bytes.getInt(at);
            default -> bytes.getLong(at);
        };
        if (kind == 'b') {
            return signed == 0 ? 0 : 1;
        }
        return kind == 'u' && signed < 0 ? Math.scalb(1.0, Byte.SIZE * width) + (double) signed : (double) signed;
    }

    private static double half(short bits) {
        int exponent = (bits >> 10) & 31;
        int fraction = bits & 1023;
        double size = switch (exponent) {
            case 0 -> Math.scalb((double) fraction, -24);
            case 31 -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
            default -> Math.scalb(1024.0 + fraction, exponent - 25);
        };
        return bits < 0 ? -size : size;
    }
}
