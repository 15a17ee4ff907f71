package dev.polyad.io.internal.hdf5;

import dev.polyad.InvalidInputException;
import io.jhdf.checksum.ChecksumUtils;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.IntPredicate;

/** One block of a file's own bookkeeping, read from start to end. */
final class Metadata {
    /** The address of what was never written. */
    static final long UNDEFINED = -1;

    static final int CHECKSUM_BYTES = 4;
    /** A signature, a version and a type. */
    static final int PREFIX_BYTES = 6;

    private final HdfBackingStorage file;
    private final ByteBuffer bytes;

    private Metadata(HdfBackingStorage file, ByteBuffer bytes) {
        this.file = file;
        this.bytes = bytes;
    }

    /** Reads so many bytes, which their checksum must follow. With a signature, it starts after the prefix. */
    static Metadata read(HdfBackingStorage file, long address, String signature, long length) {
        ByteBuffer bytes =
                ByteBuffer.wrap(bytes(file, address, length + CHECKSUM_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
        if (!new String(bytes.array(), 0, signature.length(), StandardCharsets.US_ASCII).equals(signature)
                || ChecksumUtils.checksum(Arrays.copyOf(bytes.array(), (int) length)) != bytes.getInt((int) length)) {
            throw damaged("the index of its chunks has a wrong checksum");
        }
        return new Metadata(file, bytes.position(signature.isEmpty() ? 0 : PREFIX_BYTES));
    }

    /** Bytes that must lie within the file. */
    static byte[] bytes(HdfBackingStorage file, long address, long length) {
        if (address < 0
                || length < 0
                || length > Math.min(Integer.MAX_VALUE - 8, file.size() - file.getUserBlockSize() - address)) {
            throw damaged("a part of it lies beyond the end of the file");
        }
        byte[] bytes = new byte[(int) length];
        file.readBufferFromAddress(address, bytes.length).get(bytes);
        return bytes;
    }

    static InvalidInputException damaged(String how) {
        return new InvalidInputException("it is truncated or damaged: " + how);
    }

    long number(int width) {
        long value = 0;
        for (int i = 0; i < width; i++) {
            value |= Byte.toUnsignedLong(bytes.get()) << (Byte.SIZE * i);
        }
        return value;
    }

    int octet() {
        return (int) number(1);
    }

    long address() {
        int width = file.getSizeOfOffsets();
        long value = number(width);
        return value == -1L >>> (Long.SIZE - Byte.SIZE * width) ? UNDEFINED : value;
    }

    /** Bits that count from the highest of each byte. */
    IntPredicate bitmap(int length) {
        byte[] bits = new byte[length];
        bytes.get(bits);
        return bit -> (bits[bit / Byte.SIZE] & (0x80 >>> (bit % Byte.SIZE))) != 0;
    }

    Metadata skip(int length) {
        bytes.position(bytes.position() + length);
        return this;
    }
}
