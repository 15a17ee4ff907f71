package dev.polyad.storage;

import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Tensor;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Checksums of files and of values, as lower-case hexadecimal text, and a quick test of whether values have changed. */
public final class Digests {
    private static final int BUFFER_BYTES = 1 << 16;
    private static final long ODD_MULTIPLIER = 0x9e3779b97f4a7c15L;

    private Digests() {}

    /** The SHA-256 of a file's bytes. */
    public static String sha256(Path file) throws IOException {
        MessageDigest digest = sha256();
        byte[] buffer = new byte[BUFFER_BYTES];
        try (InputStream in = Files.newInputStream(file)) {
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                digest.update(buffer, 0, count);
            }
        }
        return HexFormat.of().formatHex(digest.digest());
    }

    /** The SHA-256 of the values as little-endian doubles, followed in a sparse tensor by each mode's 32-bit indices. */
    public static String sha256(Tensor tensor) {
        MessageDigest digest = sha256();
        ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        for (double[] block : values(tensor)) {
            for (int at = 0, count; at < block.length; at += count) {
                count = Math.min(BUFFER_BYTES / Double.BYTES, block.length - at);
                buffer.asDoubleBuffer().put(block, at, count);
                digest.update(buffer.array(), 0, count * Double.BYTES);
            }
        }
        for (int[] block : indices(tensor)) {
            for (int at = 0, count; at < block.length; at += count) {
                count = Math.min(BUFFER_BYTES / Integer.BYTES, block.length - at);
                buffer.asIntBuffer().put(block, at, count);
                digest.update(buffer.array(), 0, count * Integer.BYTES);
            }
        }
        return HexFormat.of().formatHex(digest.digest());
    }

    /** The SHA-256 of a bit for each cell that is set where the cell is not 0, the first cell in the highest bit of a byte. */
    public static String sha256OfFlags(DenseTensor flags) {
        MessageDigest digest = sha256();
        for (long first = 0, cells = flags.shape().cells(); first < cells; first += Byte.SIZE) {
            int bits = 0;
            for (long cell = first; cell < first + Byte.SIZE; cell++) {
                bits = 2 * bits + (cell < cells && flags.getFlat(cell) != 0 ? 1 : 0);
            }
            digest.update((byte) bits);
        }
        return HexFormat.of().formatHex(digest.digest());
    }

    /** A new SHA-256 digest. */
    public static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java runtime has SHA-256", e);
        }
    }

    /** A number that changes with any value, found at the speed of memory. It is no defence against forgery. */
    public static long fingerprint(Tensor tensor) {
        Optional<PackedValues> packed = PackedValues.everOf(tensor);
        if (packed.isPresent()) {
            return packed.get().fingerprint();
        }
        long hash = tensor.shape().hashCode();
        for (double[] block : values(tensor)) {
            for (int at = 0; at < block.length; at += Math.min(BUFFER_BYTES, block.length - at)) {
                hash = mix(hash, fingerprint(block, at, Math.min(BUFFER_BYTES, block.length - at)));
            }
        }
        for (int[] block : indices(tensor)) {
            hash = mix(hash, Arrays.hashCode(block));
        }
        return hash;
    }

    /** Hashes in four independent chains, which the processor can run at once. */
    private static long fingerprint(double[] values, int from, int count) {
        long a = 1;
        long b = 2;
        long c = 3;
        long d = 4;
        int i = from;
        for (; i < from + count - 3; i += 4) {
            a = mix(a, Double.doubleToRawLongBits(values[i]));
            b = mix(b, Double.doubleToRawLongBits(values[i + 1]));
            c = mix(c, Double.doubleToRawLongBits(values[i + 2]));
            d = mix(d, Double.doubleToRawLongBits(values[i + 3]));
        }
        for (; i < from + count; i++) {
            a = mix(a, Double.doubleToRawLongBits(values[i]));
        }
        return mix(mix(mix(mix(0, a), b), c), d);
    }

    private static long mix(long hash, long bits) {
        return (Long.rotateLeft(hash, 29) + bits) * ODD_MULTIPLIER;
    }

    private static Iterable<double[]> values(Tensor tensor) {
        return StoredValues.areHere(tensor) ? StoredValues.of(tensor) : List.of();
    }

    private static List<int[]> indices(Tensor tensor) {
        return StoredValues.entries(tensor)
                .map(listed -> IntStream.range(0, tensor.shape().order())
                        .mapToObj(listed::indices)
                        .toList())
                .orElse(List.of());
    }
}
