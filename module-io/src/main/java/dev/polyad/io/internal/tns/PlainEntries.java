package dev.polyad.io.internal.tns;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.io.internal.array.ReadingThreads;
import dev.polyad.spi.Parameters;
import dev.polyad.storage.Transfer;
import dev.polyad.tables.text.TextFile;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.Shape;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads entries as programs write them, on several threads: ASCII lines of digits and one decimal number. At anything else it
 * gives up, so that the careful reader alone decides what a file means, and words every complaint.
 */
final class PlainEntries {
    private static final int PIECE_BYTES = 1 << 20;
    private static final int LONGEST_LINE = 1 << 12;

    private final FileChannel file;
    private final long start;
    private final long size;
    private final int order;

    private PlainEntries(FileChannel file, long start, int order) throws IOException {
        this.file = file;
        this.start = start;
        this.order = order;
        size = file.size();
    }

    /**
     * What comes before the entries.
     *
     * @param entries how many it announces, or -1
     * @param lines how many lines it takes
     */
    record Header(int order, @Nullable Shape shape, int entries, long lines) {
        static Header of(Shape shape, int entries, long lines) {
            return new Header(shape.order(), shape, entries, lines);
        }
    }

    interface HeaderReader {
        /** Null for a file that holds no entries. */
        @Nullable
        Header read(Lines lines) throws IOException;
    }

    /** The data of a file, if it is plain throughout, and the options leave its numbers and text to be read in the usual way. */
    static Optional<Dataset> read(Path path, Parameters parameters, HeaderReader reader) throws IOException {
        Header header = parameters.isGiven("decimal") || parameters.isGiven("encoding") ? null : header(path, reader);
        if (header == null || header.order > Shape.MAX_ORDER) {
            return Optional.empty();
        }
        Findings.Builder remarks = Findings.builder();
        return read(path, header.lines, header.order)
                .filter(entries -> (header.entries < 0 || header.entries == entries.count())
                        && entries.isSound(header.shape, parameters))
                .map(entries ->
                        entries.finish(header.shape, parameters, remarks).withFindings(remarks.build()));
    }

    private static @Nullable Header header(Path path, HeaderReader reader) throws IOException {
        try (Lines lines = new Lines(new TextFile(path, StandardCharsets.UTF_8, ' '))) {
            return reader.read(lines);
        } catch (InvalidInputException notPlain) {
            return null;
        }
    }

    private static Optional<Entries> read(Path path, long skippedLines, int order) throws IOException {
        long start = 0;
        try (InputStream in = new BufferedInputStream(Files.newInputStream(path))) {
            for (long line = 0, previous = 0; line < skippedLines; start++) {
                int next = in.read();
                if (next <= 0 || next > '~' || (previous == '\r' && next != '\n')) {
                    return Optional.empty();
                }
                line += next == '\n' ? 1 : 0;
                previous = next;
            }
        }
        try (FileChannel file = FileChannel.open(path)) {
            return new PlainEntries(file, start, order).read();
        }
    }

    /** The lines are counted first, so that each piece can go straight to its place. */
    private Optional<Entries> read() throws IOException {
        int pieces = (int) ((size - start + PIECE_BYTES - 1) / PIECE_BYTES);
        long[] firsts = new long[pieces + 1];
        if (!forEachPiece(pieces, (piece, text, from, to) -> {
            firsts[piece + 1] = lines(text, from, to);
            return true;
        })) {
            return Optional.empty();
        }
        for (int piece = 0; piece < pieces; piece++) {
            firsts[piece + 1] += firsts[piece];
        }
        Entries.requireRoom(firsts[pieces], order);
        double[] values = Memory.doubles(firsts[pieces], "the list of entries");
        int[][] indices = new int[order][values.length];
        int[] ends = new int[pieces];
        if (!forEachPiece(pieces, (piece, text, from, to) -> {
            ends[piece] =
                    new PlainLines(text, from, to).read(indices, values, (int) firsts[piece], (int) firsts[piece + 1]);
            return ends[piece] >= 0;
        })) {
            return Optional.empty();
        }
        // Comments and empty lines have left holes.
        int count = 0;
        for (int piece = 0; piece < pieces; piece++) {
            int length = ends[piece] - (int) firsts[piece];
            for (int[] mode : indices) {
                System.arraycopy(mode, (int) firsts[piece], mode, count, length);
            }
            System.arraycopy(values, (int) firsts[piece], values, count, length);
            count += length;
        }
        return count == 0 ? Optional.empty() : Optional.of(new Entries(indices, values, count));
    }

    private static int lines(byte[] text, int from, int to) {
        int count = 0;
        for (int at = from; at < to; at++) {
            count += (((text[at] ^ '\n') & 0xff) - 1) >>> 31;
        }
        return count;
    }

    private interface Piece {
        /** Takes whole lines, and says whether they were plain. */
        boolean accept(int piece, byte[] text, int from, int to);
    }

    private boolean forEachPiece(int pieces, Piece action) throws IOException {
        AtomicInteger next = new AtomicInteger();
        AtomicBoolean plain = new AtomicBoolean(true);
        LongConsumer progress = Transfer.counter();
        ReadingThreads.run(Math.min(pieces, Runtime.getRuntime().availableProcessors()), thread -> {
            byte[] text = new byte[(int) Math.min(size + 2, PIECE_BYTES + LONGEST_LINE + 2)];
            for (int piece = next.getAndIncrement(); piece < pieces && plain.get(); piece = next.getAndIncrement()) {
                plain.compareAndSet(true, visit(piece, text, action));
                progress.accept(Math.min(PIECE_BYTES, size - start - (long) piece * PIECE_BYTES));
            }
        });
        return plain.get();
    }

    /** A piece has the lines that begin within its bytes. */
    private boolean visit(int piece, byte[] text, Piece action) throws IOException {
        long first = start + (long) piece * PIECE_BYTES - (piece == 0 ? 0 : 1);
        int length = (int) Math.min(size - first, PIECE_BYTES + LONGEST_LINE);
        for (ByteBuffer buffer = ByteBuffer.wrap(text, 0, length); buffer.hasRemaining(); ) {
            if (file.read(buffer, first + buffer.position()) < 0) {
                return false;
            }
        }
        boolean reachesEnd = first + length == size;
        if (reachesEnd && text[length - 1] != '\n') {
            text[length++] = '\n';
        }
        int from = piece == 0 ? 0 : afterLine(text, 0, length);
        int to = afterLine(text, Math.min(length - 1, piece == 0 ? PIECE_BYTES - 1 : PIECE_BYTES), length);
        return from >= 0 && to >= 0 && action.accept(piece, text, from, to);
    }

    private static int afterLine(byte[] text, int from, int length) {
        for (int at = from; at < length; at++) {
            if (text[at] == '\n') {
                return at + 1;
            }
        }
        return -1;
    }
}
