package dev.polyad.blocks;

import dev.polyad.InvalidInputException;
import dev.polyad.storage.Digests;
import dev.polyad.storage.NpyHeader;
import dev.polyad.storage.NumberType;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Optional;
import java.util.stream.IntStream;

/** Reads blocks of a {@code .npy} file in either order, of any real type. Used by one thread at a time. */
public final class NpyFile implements BlockSource {
    /** Short runs that lie close together are served by one read of this length. */
    private static final int READ_AHEAD_BYTES = 1 << 15;

    private static final int WINDOW_BYTES = 1 << 18;
    private static final int SAMPLED_VALUES = 256;
    private static final int SAMPLE_BYTES = 512;

    /** Random access to a file, on whatever file system. */
    @FunctionalInterface
    public interface Bytes {
        /** Fills the first {@code length} bytes of the target. */
        void read(long position, byte[] target, int length) throws IOException;
    }

    private final Bytes bytes;
    private final long length;
    private final Closeable resource;
    private final NpyHeader header;
    private final NumberType type;
    private final Shape shape;
    private final ByteBuffer window;
    private long windowStart;
    private long windowEnd;

    private NpyFile(Bytes bytes, long length, Closeable resource) throws IOException {
        this.bytes = bytes;
        this.length = length;
        this.resource = resource;
        byte[] head = new byte[(int) Math.min(length, WINDOW_BYTES)];
        bytes.read(0, head, head.length);
        header = NpyHeader.read(new ByteArrayInputStream(head));
        type = Optional.ofNullable(header.numberType())
                .orElseThrow(() -> new InvalidInputException("the array " + header.whyNotNumbers()));
        shape = Shape.of(header.sizes());
        long present = (length - header.length()) / type.bytes();
        if (present < shape.cells()) {
            throw new InvalidInputException(
                    "the file is cut short: its shape is " + shape + ", but it holds " + present + " values");
        }
        window = ByteBuffer.allocate(WINDOW_BYTES);
    }

    /**
     * Reads the header of an open file, and takes over the duty to close it.
     *
     * @throws InvalidInputException if it is no whole .npy file of real numbers
     */
    public static NpyFile open(Bytes bytes, long length, Closeable resource) throws IOException {
        try {
            return new NpyFile(bytes, length, resource);
        } catch (IOException | RuntimeException e) {
            resource.close();
            throw e;
        }
    }

    /** Opens a local file. An interrupt, which cancels a fit, does not close it as it would a channel. */
    public static NpyFile open(Path path) throws IOException {
        long length = Files.size(path);
        RandomAccessFile file = new RandomAccessFile(path.toFile(), "r");
        return open(
                (position, target, count) -> {
                    file.seek(position);
                    file.readFully(target, 0, count);
                },
                length,
                file);
    }

    /** The shape of the tensor. */
    public Shape shape() {
        return shape;
    }

    /** The whole tensor, if it fits into memory. */
    public DenseTensor readAll() throws IOException {
        return fill(Box.whole(shape()), DenseTensor.zeros(shape()));
    }

    /** A digest of the length and of evenly spread samples, which tells a copy from another file without reading it all. */
    public String fingerprint() throws IOException {
        MessageDigest digest = Digests.sha256();
        byte[] sample = new byte[(int) Math.min(length, SAMPLE_BYTES)];
        for (int i = 0; i <= SAMPLED_VALUES; i++) {
            bytes.read((length - sample.length) * i / SAMPLED_VALUES, sample, sample.length);
            digest.update(sample);
        }
        return length + ":" + HexFormat.of().formatHex(digest.digest());
    }

    @Override
    public boolean isColumnMajor() {
        return header.columnMajor();
    }

    @Override
    public double[] read(Box piece) throws IOException {
        if (!isColumnMajor()) {
            return readAsStored(piece, shape());
        }
        Box reversed = piece.reversed();
        double[] stored = readAsStored(reversed, Box.whole(shape()).reversed().shape());
        int[] modes = Box.reverse(IntStream.range(0, shape().order()).toArray());
        return Tensors.permute(DenseTensor.wrap(reversed.shape(), stored), modes)
                .toArray();
    }

    private double[] readAsStored(Box piece, Shape stored) throws IOException {
        double[] values = new double[Math.toIntExact(piece.shape().cells())];
        int width = type.bytes();
        piece.forEachRun(stored, (inBox, inTensor, count) -> {
            for (int done = 0; done < count; ) {
                long position = header.length() + (inTensor + done) * width;
                if (position < windowStart || position + width > windowEnd) {
                    moveWindow(position, (long) (count - done) * width);
                }
                int ready = (int) Math.min(count - done, (windowEnd - position) / width);
                type.decode(
                        window.slice((int) (position - windowStart), ready * width)
                                .order(header.order()),
                        values,
                        (int) inBox + done,
                        ready);
                done += ready;
            }
        });
        return values;
    }

    private void moveWindow(long position, long wanted) throws IOException {
        int count = (int) Math.min(length - position, Math.min(WINDOW_BYTES, Math.max(READ_AHEAD_BYTES, wanted)));
        bytes.read(position, window.array(), count);
        windowStart = position;
        windowEnd = position + count;
    }

    @Override
    public void close() throws IOException {
        resource.close();
    }
}
