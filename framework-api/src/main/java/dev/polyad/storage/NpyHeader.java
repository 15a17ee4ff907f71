package dev.polyad.storage;

import dev.polyad.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The start of a {@code .npy} stream.
 *
 * @param descriptor the type without its byte order, such as {@code f8}
 * @param length the bytes that the header takes
 */
public record NpyHeader(String descriptor, ByteOrder order, boolean columnMajor, int[] sizes, int length) {
    /** The first bytes, in ISO 8859-1. */
    public static final String MAGIC = "\u0093NUMPY";

    private static final int MAX_HEADER_BYTES = 1 << 20;

    private static final int ALIGNMENT = 64;
    private static final Pattern DESCRIPTOR =
            Pattern.compile("['\"]descr['\"]\\s*:\\s*(?:['\"]([<>|=]?)([^'\"]+)|\\[)");
    private static final Pattern FORTRAN = Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
    private static final Pattern SHAPE = Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([^()]*)\\)");

    /** Reads the header, and nothing after it. */
    public static NpyHeader read(InputStream in) throws IOException {
        byte[] start = in.readNBytes(MAGIC.length() + 2);
        if (!new String(start, StandardCharsets.ISO_8859_1).startsWith(MAGIC) || start.length < MAGIC.length() + 2) {
            throw new InvalidInputException("this is no NumPy array: it lacks the signature of a .npy file");
        }
        int version = start[MAGIC.length()];
        if (version < 1 || version > 3) {
            throw new InvalidInputException("version " + version + " of the .npy format is not known");
        }
        int width = version == 1 ? Short.BYTES : Integer.BYTES;
        int length = ByteBuffer.wrap(Arrays.copyOf(bytes(in, width), Integer.BYTES))
                .order(ByteOrder.LITTLE_ENDIAN)
                .getInt();
        if (length < 0 || length > MAX_HEADER_BYTES) {
            throw new InvalidInputException("the header is longer than the limit of " + MAX_HEADER_BYTES + " bytes");
        }
        String text = new String(bytes(in, length), StandardCharsets.ISO_8859_1);
        Matcher type = find(DESCRIPTOR, text, "descr");
        return new NpyHeader(
                Objects.toString(type.group(2), "structured"),
                ">".equals(type.group(1)) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
                find(FORTRAN, text, "fortran_order").group(1).equals("True"),
                sizes(find(SHAPE, text, "shape").group(1)),
                start.length + width + length);
    }

    private static byte[] bytes(InputStream in, int count) throws IOException {
        byte[] bytes = in.readNBytes(count);
        if (bytes.length < count) {
            throw new InvalidInputException("the file is truncated: it ends within the header");
        }
        return bytes;
    }

    private static Matcher find(Pattern pattern, String text, String key) {
        Matcher matcher = pattern.matcher(text);
        if (!matcher.find()) {
            throw new InvalidInputException("the header is damaged: it has no valid '" + key + "'");
        }
        return matcher;
    }

    private static int[] sizes(String tuple) {
        List<String> items = Arrays.stream(tuple.split(",", -1))
                .map(item -> item.strip().replace("L", ""))
                .filter(item -> !item.isEmpty())
                .toList();
        int[] sizes = new int[Math.max(1, items.size())];
        sizes[0] = 1;
        try {
            for (int mode = 0; mode < items.size(); mode++) {
                long size = Long.parseLong(items.get(mode));
                if (size < 0 || size > Integer.MAX_VALUE) {
                    throw new InvalidInputException(
                            "a mode of size " + size + " is outside the limits of 1 to " + Integer.MAX_VALUE);
                }
                sizes[mode] = (int) size;
            }
        } catch (NumberFormatException e) {
            throw new InvalidInputException("the header is damaged: its shape is not a list of sizes", e);
        }
        return sizes;
    }

    /** Writes the header of little-endian values in row-major order. */
    public static void write(String descriptor, int[] sizes, OutputStream out) throws IOException {
        StringBuilder text = new StringBuilder("{'descr': '<" + descriptor + "', 'fortran_order': False, 'shape': (");
        for (int size : sizes) {
            text.append(size).append(", ");
        }
        text.append("), }");
        int before = MAGIC.length() + 2 + Short.BYTES;
        text.append(" ".repeat(Math.floorMod(-before - text.length() - 1, ALIGNMENT)))
                .append('\n');
        out.write(MAGIC.getBytes(StandardCharsets.ISO_8859_1));
        out.write(new byte[] {1, 0, (byte) text.length(), (byte) (text.length() >> 8)});
        out.write(text.toString().getBytes(StandardCharsets.ISO_8859_1));
    }

    /** Why the values are no real numbers, as a clause that follows the array's name. */
    public String whyNotNumbers() {
        if (descriptor.startsWith("O")) {
            return "holds pickled Python objects, which are never loaded; save it as plain numbers";
        }
        return descriptor.startsWith("c")
                ? "is complex, where real numbers are needed"
                : "has the type '" + descriptor + "'; save it as floats, integers or booleans";
    }

    /** The type of each of the two parts, if the values are complex in single or double precision. */
    public @Nullable NumberType partType() {
        return switch (descriptor) {
            case "c16" -> NumberType.FLOAT64;
            case "c8" -> NumberType.FLOAT32;
            default -> null;
        };
    }

    /** The type of the values, if they are real numbers. */
    public @Nullable NumberType numberType() {
        return switch (descriptor) {
            case "f8" -> NumberType.FLOAT64;
            case "f4" -> NumberType.FLOAT32;
            case "f2" -> NumberType.FLOAT16;
            case "i1" -> NumberType.INT8;
            case "i2" -> NumberType.INT16;
            case "i4" -> NumberType.INT32;
            case "i8" -> NumberType.INT64;
            case "u1" -> NumberType.UINT8;
            case "u2" -> NumberType.UINT16;
            case "u4" -> NumberType.UINT32;
            case "u8" -> NumberType.UINT64;
            case "b1", "?" -> NumberType.BOOL;
            default -> null;
        };
    }
}
