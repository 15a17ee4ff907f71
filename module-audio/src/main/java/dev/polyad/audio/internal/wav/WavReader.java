package dev.polyad.audio.internal.wav;

import dev.polyad.InvalidInputException;
import dev.polyad.Registry;
import dev.polyad.data.Findings;
import dev.polyad.storage.InputFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.OptionalInt;

/** Reads uncompressed RIFF WAVE files. The JDK's own reader would bring in the whole of java.desktop. */
public final class WavReader {
    static final int PCM = 1;
    static final int FLOAT = 3;
    static final int EXTENSIBLE = 0xFFFE;
    static final int FRAMES_PER_BUFFER = 1 << 13;

    private static final int MAX_CHANNELS = 32;
    private static final int MAX_RATE = 10_000_000;
    private static final double LARGEST_SAMPLE = 1e15;
    private static final long UNKNOWN_SIZE = 0xFFFFFFFFL;

    private final Path path;
    private final FileChannel file;

    private WavReader(Path path, FileChannel file) {
        this.path = path;
        this.file = file;
    }

    /** The file's contents, with a warning if it was cut short. */
    public static Wav read(Path path, Findings.Builder findings) {
        if (!Files.exists(path) || Files.isDirectory(path)) {
            throw new InvalidInputException(path + (Files.exists(path) ? ": not a file" : ": no such file"));
        }
        try (InputFile input = open(path);
                FileChannel file = FileChannel.open(input.file())) {
            return new WavReader(path, file).chunks(findings);
        } catch (IOException e) {
            throw new InvalidInputException(path + ": cannot be read: " + e, e);
        }
    }

    private static InputFile open(Path path) throws IOException {
        try {
            return InputFile.open(path, Registry.empty());
        } catch (InvalidInputException e) {
            throw new InvalidInputException(path + ": " + e.getMessage(), e);
        }
    }

    private InvalidInputException refusal(String cause) {
        return new InvalidInputException(path + ": " + cause);
    }

    private InvalidInputException compressed(String format) {
        return refusal("this is " + format + ", a compressed format; convert it to a WAV file of PCM or float samples");
    }

    /** As many of the bytes as the file has. */
    private ByteBuffer bytes(long position, int count) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate(count).order(ByteOrder.LITTLE_ENDIAN);
        int read = 0;
        while (buffer.hasRemaining() && read >= 0) {
            read = file.read(buffer, position + buffer.position());
        }
        return buffer.flip();
    }

    private String text(long position, int count) throws IOException {
        return StandardCharsets.ISO_8859_1.decode(bytes(position, count)).toString();
    }

    private void checkSignature() throws IOException {
        String start = text(0, 12);
        if (start.startsWith("RIFF") && start.endsWith("WAVE")) {
            return;
        } else if (start.startsWith("fLaC")) {
            throw compressed("FLAC");
        } else if (start.startsWith("OggS")) {
            throw compressed("Ogg");
        } else if (start.startsWith("ftyp", 4)) {
            throw compressed("MP4 or M4A");
        } else if (start.startsWith("ID3")
                || (start.length() > 1 && start.charAt(0) == 0xFF && start.charAt(1) >= 0xE0)) {
            throw compressed("MP3 or AAC");
        } else if (start.matches("(?s)(FORM|RF64|RIFX).*")) {
            String format = start.startsWith("FORM") ? "AIFF" : start.substring(0, 4);
            throw refusal("this is " + format + "; convert it to an ordinary WAV file");
        }
        throw refusal(start.isEmpty() ? "the file is empty" : "not a WAV file: it does not begin with RIFF and WAVE");
    }

    private Wav chunks(Findings.Builder findings) throws IOException {
        checkSignature();
        ByteBuffer format = ByteBuffer.allocate(0);
        for (long at = 12; at + 8 <= file.size(); ) {
            String id = text(at, 4);
            long size = Integer.toUnsignedLong(bytes(at + 4, 4).getInt());
            long left = file.size() - at - 8;
            if (id.equals("fmt ")) {
                format = bytes(at + 8, (int) Math.min(size, 40));
            } else if (id.equals("data")) {
                if (size > left && size != UNKNOWN_SIZE) {
                    findings.warn(path + " ends " + (size - left) + " bytes early; the part that is there was used.");
                }
                return samples(format, at + 8, Math.min(size, left));
            }
            at += 8 + size + size % 2;
        }
        throw refusal("the WAV file has no data chunk");
    }

    private Wav samples(ByteBuffer format, long start, long size) throws IOException {
        boolean extensible = format.limit() >= 2 && Short.toUnsignedInt(format.getShort(0)) == EXTENSIBLE;
        if (format.limit() < (extensible ? 40 : 16)) {
            throw refusal("the WAV file has no complete format chunk before its data");
        }
        int channels = Short.toUnsignedInt(format.getShort(2));
        int rate = format.getInt(4);
        int frameBytes = Short.toUnsignedInt(format.getShort(12));
        Encoding encoding =
                encoding(Short.toUnsignedInt(format.getShort(extensible ? 24 : 0)), frameBytes / Math.max(1, channels));
        if (channels < 1 || channels > MAX_CHANNELS || rate < 1 || rate > MAX_RATE || frameBytes % channels != 0) {
            throw refusal("the header gives " + channels + " channels at " + rate + " Hz in frames of " + frameBytes
                    + " bytes; the limits are " + MAX_CHANNELS + " channels and 10 MHz");
        }
        Sound sound = Sound.silence(rate, channels, (int) Math.min(size / frameBytes, Integer.MAX_VALUE));
        for (int first = 0; first < sound.length(); first += FRAMES_PER_BUFFER) {
            int count = Math.min(FRAMES_PER_BUFFER, sound.length() - first);
            ByteBuffer buffer = bytes(start + (long) first * frameBytes, count * frameBytes);
            for (int i = first; i < first + count; i++) {
                for (int channel = 0; channel < channels; channel++) {
                    double sample = encoding.get(buffer);
                    if (!(Math.abs(sample) <= LARGEST_SAMPLE)) {
                        throw refusal("sample " + i + " of channel " + (channel + 1) + " is " + sample);
                    }
                    sound.channel(channel)[i] = sample;
                }
            }
        }
        return new Wav(sound, encoding, extensible ? OptionalInt.of(format.getInt(20)) : OptionalInt.empty());
    }

    private Encoding encoding(int tag, int bytes) {
        if (tag != PCM && tag != FLOAT) {
            throw compressed(
                    switch (tag) {
                        case 2, 0x11 -> "ADPCM";
                        case 6 -> "A-law";
                        case 7 -> "mu-law";
                        case 0x31 -> "GSM";
                        case 0x50, 0x55 -> "MP3";
                        default -> "WAV encoding 0x" + Integer.toHexString(tag);
                    });
        }
        return Arrays.stream(Encoding.values())
                .filter(encoding -> encoding.bytes() == bytes && encoding.isFloat() == (tag == FLOAT))
                .findFirst()
                .orElseThrow(() -> refusal("the header gives samples of " + bytes * Byte.SIZE
                        + " bits; whole numbers of 8 to 32 bits and floats of 32 or 64 can be read"));
    }
}
