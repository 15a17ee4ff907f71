package dev.polyad.report.internal.plot;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;

/** Writes indexed-colour PNG, so that reports need no java.desktop. */
final class Png {
    private static final long SIGNATURE = 0x89504E470D0A1A0AL;
    private static final byte BITS = 8;
    private static final byte INDEXED = 3;

    private Png() {}

    /** Encodes rows of indices into a palette of at most 256 RGB colours. */
    static byte[] encode(byte[][] rows, int[] palette) {
        ByteArrayOutputStream pixels = new ByteArrayOutputStream();
        try (OutputStream deflated = new DeflaterOutputStream(pixels)) {
            for (byte[] row : rows) {
                // Each row names its filter: none.
                deflated.write(0);
                deflated.write(row);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        ByteBuffer colours = ByteBuffer.allocate(3 * palette.length);
        for (int colour : palette) {
            colours.put((byte) (colour >> 16)).putShort((short) colour);
        }
        ByteBuffer header = ByteBuffer.allocate(13)
                .putInt(rows[0].length)
                .putInt(rows.length)
                .put(BITS)
                .put(INDEXED);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes(ByteBuffer.allocate(Long.BYTES).putLong(SIGNATURE).array());
        out.writeBytes(chunk("IHDR", header.array()));
        out.writeBytes(chunk("PLTE", colours.array()));
        out.writeBytes(chunk("IDAT", pixels.toByteArray()));
        out.writeBytes(chunk("IEND", new byte[0]));
        return out.toByteArray();
    }

    private static byte[] chunk(String type, byte[] data) {
        byte[] chunk = new byte[data.length + 12];
        ByteBuffer buffer = ByteBuffer.wrap(chunk)
                .putInt(data.length)
                .put(type.getBytes(StandardCharsets.US_ASCII))
                .put(data);
        CRC32 checksum = new CRC32();
        checksum.update(chunk, 4, data.length + 4);
        buffer.putInt((int) checksum.getValue());
        return chunk;
    }
}
