package dev.polyad.io.internal.mat;

import dev.polyad.InvalidInputException;
import dev.polyad.io.internal.array.Values;
import dev.polyad.storage.NumberType;
import dev.polyad.storage.Transfer;
import dev.polyad.tables.text.TextLimits;
import dev.polyad.tensor.Memory;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.InflaterInputStream;

/** The tagged elements of one variable in a MAT v5 file, inflated if need be, with a count of the bytes read. */
final class Elements extends InputStream {
    private static final int BUFFER_BYTES = 1 << 14;

    /** Where a variable's bytes lie in the file. */
    record Place(Path path, ByteOrder order, long offset, long length, boolean compressed) {}

    /** An element's type, its length, and the position of the next one. */
    record Tag(int type, long bytes, long end) {}

    private final Place place;
    private final InputStream in;
    private long position;

    Elements(Place place) throws IOException {
        this.place = place;
        InputStream file = Transfer.counted(
                Channels.newInputStream(Files.newByteChannel(place.path()).position(place.offset())));
        in = new BufferedInputStream(
                place.compressed() ? new InflaterInputStream(new BufferedInputStream(file, BUFFER_BYTES)) : file);
    }

    Place place() {
        return place;
    }

    long position() {
        return position;
    }

    @Override
    public int read() throws IOException {
        return Byte.toUnsignedInt(bytes(1)[0]);
    }

    @Override
    public int read(byte[] into, int at, int wanted) throws IOException {
        int count = in.read(into, at, wanted);
        if (count < 0) {
            throw new EOFException("the file is truncated: it ends within a variable");
        }
        position += count;
        return count;
    }

    void skipTo(long target) throws IOException {
        try {
            in.skipNBytes(target - position);
        } catch (EOFException e) {
            throw new InvalidInputException("the file is truncated: it ends within a variable", e);
        }
        position = Math.max(position, target);
    }

    /** Inflates to the end, where zlib verifies its checksum. */
    void verify() throws IOException {
        if (place.compressed()) {
            in.transferTo(OutputStream.nullOutputStream());
        }
    }

    private byte[] bytes(long count) throws IOException {
        TextLimits.require(1, count, "a name or text");
        byte[] bytes = new byte[(int) count];
        readNBytes(bytes, 0, bytes.length);
        return bytes;
    }

    int integer() throws IOException {
        return ByteBuffer.wrap(bytes(Integer.BYTES)).order(place.order()).getInt();
    }

    /** Reads the tag of an element that must lie before a position. Up to four bytes share a word with their type. */
    Tag tag(long limit) throws IOException {
        int first = integer();
        boolean small = first >>> Short.SIZE != 0;
        long bytes = small ? first >>> Short.SIZE : Integer.toUnsignedLong(integer());
        if (position + bytes > limit || (small && bytes > Integer.BYTES)) {
            throw new InvalidInputException("the file is truncated or damaged: an element claims " + bytes
                    + " bytes, more than its variable holds");
        }
        long end = position + (small ? Integer.BYTES : bytes + Mat5.padding(bytes));
        return new Tag(first & 0xffff, bytes, Math.min(limit, end));
    }

    byte[] content(Tag tag) throws IOException {
        byte[] bytes = bytes(tag.bytes());
        skipTo(tag.end());
        return bytes;
    }

    String name(long limit) throws IOException {
        return new String(content(tag(limit)), StandardCharsets.UTF_8);
    }

    double[] numbers(long limit) throws IOException {
        Tag tag = tag(limit);
        return numbers(tag, Mat5.numberType(tag.type()));
    }

    double[] numbers(Tag tag, NumberType type) throws IOException {
        double[] numbers = Memory.doubles(tag.bytes() / type.bytes(), "an element");
        Values.from(this, type, place.order(), numbers.length).transfer(numbers, 0, numbers.length);
        skipTo(tag.end());
        return numbers;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
