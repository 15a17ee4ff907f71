package dev.polyad.io.internal.hdf5;

import com.ning.compress.lzf.util.ChunkDecoderFactory;
import dev.polyad.InvalidInputException;
import dev.polyad.io.internal.array.Limits;
import io.jhdf.ObjectHeader;
import io.jhdf.filter.ByteShuffleFilter;
import io.jhdf.object.message.FilterPipelineMessage;
import io.jhdf.object.message.FilterPipelineMessage.FilterInfo;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.InflaterInputStream;

/** Undoes a chunk's filters. jHDF's own pipeline undoes those that a chunk skipped too, and verifies no checksum. */
final class ChunkFilters {
    private static final int DEFLATE = 1;
    private static final int SHUFFLE = 2;
    private static final int FLETCHER = 3;
    private static final int LZF = 32_000;
    private static final int FLETCHER_MODULUS = 65_535;
    private static final Map<Integer, String> NAMES =
            Map.of(DEFLATE, "gzip", 4, "szip", 5, "nbit", 6, "scaleoffset", LZF, "lzf");

    private final List<FilterInfo> filters;
    private final int plainBytes;

    ChunkFilters(ObjectHeader header, int plainBytes) {
        this.plainBytes = plainBytes;
        filters = header.hasMessageOfType(FilterPipelineMessage.class)
                ? header.getMessageOfType(FilterPipelineMessage.class).getFilters()
                : List.of();
        int compressions = 0;
        for (FilterInfo filter : filters) {
            int id = filter.getId();
            if ((id == DEFLATE || id == LZF) ? ++compressions > 1 : (id != SHUFFLE && id != FLETCHER)) {
                throw new InvalidInputException("it needs the filter '" + NAMES.getOrDefault(id, filter.getName())
                        + "'; save it with gzip or LZF alone, or uncompressed");
            }
        }
    }

    byte[] undo(byte[] stored, long skipped) {
        List<FilterInfo> applied = IntStream.range(0, filters.size())
                .filter(i -> (skipped >>> i & 1) == 0)
                .mapToObj(filters::get)
                .toList();
        byte[] bytes = stored;
        for (int i = applied.size() - 1; i >= 0; i--) {
            int id = applied.get(i).getId();
            if (id == SHUFFLE) {
                bytes = new ByteShuffleFilter().decode(bytes, applied.get(i).getData());
            } else if (id == FLETCHER) {
                bytes = verified(bytes);
            } else {
                long checksums = applied.stream()
                        .limit(i)
                        .filter(earlier -> earlier.getId() == FLETCHER)
                        .count();
                bytes = expanded(id, bytes, plainBytes + Integer.BYTES * (int) checksums);
            }
        }
        if (bytes.length != plainBytes) {
            throw Metadata.damaged("a chunk has " + bytes.length + " bytes in place of " + plainBytes);
        }
        return bytes;
    }

    private static byte[] expanded(int id, byte[] packed, int length) {
        Limits.requireExpansion(packed.length, length, "a chunk");
        byte[] plain = new byte[length];
        try {
            if (id == LZF) {
                ChunkDecoderFactory.safeInstance().decodeChunk(packed, 0, plain, 0, length);
                return plain;
            }
            try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(packed))) {
                if (in.readNBytes(plain, 0, length) == length && in.read() < 0) {
                    return plain;
                }
            }
        } catch (IOException e) {
            throw Metadata.damaged("a chunk cannot be expanded (" + e.getMessage() + ")");
        }
        throw Metadata.damaged("a chunk expands to the wrong size");
    }

    /** Fletcher's two sums, over big-endian pairs of bytes. */
    private static byte[] verified(byte[] bytes) {
        int length = bytes.length - Integer.BYTES;
        int sum = 0;
        int sumOfSums = 0;
        for (int i = 0; i < length; i += 2) {
            int pair =
                    Byte.toUnsignedInt(bytes[i]) << Byte.SIZE | (i + 1 < length ? Byte.toUnsignedInt(bytes[i + 1]) : 0);
            sum = (sum + pair) % FLETCHER_MODULUS;
            sumOfSums = (sumOfSums + sum) % FLETCHER_MODULUS;
        }
        // Before version 1.6.3 the library wrote each sum in the other byte order.
        for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
            ByteBuffer stored = ByteBuffer.wrap(bytes).order(order);
            if (stored.getChar(length) % FLETCHER_MODULUS == sum
                    && stored.getChar(length + 2) % FLETCHER_MODULUS == sumOfSums) {
                return Arrays.copyOf(bytes, length);
            }
        }
        throw Metadata.damaged("a chunk has a wrong checksum");
    }
}
