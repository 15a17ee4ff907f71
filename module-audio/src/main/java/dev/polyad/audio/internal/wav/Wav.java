package dev.polyad.audio.internal.wav;

import dev.polyad.InvalidInputException;
import dev.polyad.storage.FullDiskException;
import dev.polyad.storage.WholeFile;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/**
 * The contents of a WAV file.
 *
 * @param speakers the extensible header's channel mask; empty for the plain header
 */
public record Wav(Sound sound, Encoding encoding, OptionalInt speakers) {
    private static final int HEADER_ROOM = 80;
    private static final long MAX_BYTES = 0xFFFFFFFFL - HEADER_ROOM;
    private static final String SUBFORMAT_TAIL = "000000001000800000aa00389b71";

    /** Writes every file whole before any takes its name, so that a failure leaves no partial set behind. */
    public static void writeAll(Map<Path, Wav> files) {
        writeFrom(List.copyOf(files.entrySet()));
    }

    /** Each file takes its name only once those after it have theirs. */
    private static void writeFrom(List<Map.Entry<Path, Wav>> files) {
        if (files.isEmpty()) {
            return;
        }
        Path target = files.get(0).getKey();
        try {
            Files.createDirectories(target.toAbsolutePath().getParent());
            WholeFile.write(target, partial -> {
                files.get(0).getValue().write(partial);
                writeFrom(files.subList(1, files.size()));
            });
        } catch (IOException e) {
            throw new InvalidInputException(
                    "the WAV files cannot be written: " + (e instanceof FullDiskException ? e.getMessage() : e), e);
        }
    }

    private void write(Path path) throws IOException {
        int frameBytes = sound.channels() * encoding.bytes();
        long size = (long) sound.length() * frameBytes;
        if (size > MAX_BYTES) {
            throw new IOException("a WAV file holds at most 4 GB");
        }
        try (OutputStream out = Files.newOutputStream(path, StandardOpenOption.CREATE_NEW)) {
            out.write(header(frameBytes, size));
            ByteBuffer buffer = ByteBuffer.allocate(WavReader.FRAMES_PER_BUFFER * frameBytes)
                    .order(ByteOrder.LITTLE_ENDIAN);
            for (int i = 0; i < sound.length(); i++) {
                for (int channel = 0; channel < sound.channels(); channel++) {
                    encoding.put(buffer, sound.channel(channel)[i]);
                }
                if (!buffer.hasRemaining() || i == sound.length() - 1) {
                    out.write(buffer.array(), 0, buffer.position());
                    buffer.clear();
                }
            }
            out.write(new byte[(int) (size % 2)]);
        }
    }

    private byte[] header(int frameBytes, long size) {
        short tag = (short) (encoding.isFloat() ? WavReader.FLOAT : WavReader.PCM);
        short bits = (short) (encoding.bytes() * Byte.SIZE);
        ByteBuffer header = ByteBuffer.allocate(HEADER_ROOM).order(ByteOrder.LITTLE_ENDIAN);
        header.put(ascii("RIFF....WAVEfmt "))
                .putInt(speakers.isPresent() ? 40 : encoding.isFloat() ? 18 : 16)
                .putShort(speakers.isPresent() ? (short) WavReader.EXTENSIBLE : tag)
                .putShort((short) sound.channels())
                .putInt(sound.rate())
                .putInt(sound.rate() * frameBytes)
                .putShort((short) frameBytes)
                .putShort(bits);
        if (speakers.isPresent()) {
            header.putShort((short) 22).putShort(bits).putInt(speakers.getAsInt());
            header.putShort(tag).put(HexFormat.of().parseHex(SUBFORMAT_TAIL));
        } else if (encoding.isFloat()) {
            header.putShort((short) 0);
        }
        if (encoding.isFloat()) {
            header.put(ascii("fact")).putInt(Integer.BYTES).putInt(sound.length());
        }
        header.put(ascii("data")).putInt((int) size);
        header.putInt(4, (int) (header.position() - 8 + size + size % 2));
        return Arrays.copyOf(header.array(), header.position());
    }

    private static byte[] ascii(String text) {
        return text.getBytes(StandardCharsets.US_ASCII);
    }
}
