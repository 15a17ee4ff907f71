package dev.polyad.io.internal.mat;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.io.internal.array.Catalog;
import dev.polyad.io.internal.array.Node;
import dev.polyad.spi.Format;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** MATLAB's workspace file. */
public final class MatFormat implements Format {
    @Override
    public String id() {
        return "mat";
    }

    @Override
    public String description() {
        return "A MATLAB file, with arrays inside structs, cells and tensor or dataset objects.";
    }

    @Override
    public List<String> extensions() {
        return List.of("mat");
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Catalog.parameter());
    }

    @Override
    public Match recognise(Path path, byte[] head) {
        return byteOrder(head) != null && new String(head, StandardCharsets.ISO_8859_1).startsWith("MATLAB ")
                ? Match.SIGNATURE
                : Format.super.recognise(path, head);
    }

    private static @Nullable ByteOrder byteOrder(byte[] head) {
        if (head.length < Mat5.HEADER_BYTES) {
            return null;
        }
        return switch (new String(head, Mat5.HEADER_BYTES - 2, 2, StandardCharsets.ISO_8859_1)) {
            case "IM" -> ByteOrder.LITTLE_ENDIAN;
            case "MI" -> ByteOrder.BIG_ENDIAN;
            default -> null;
        };
    }

    @Override
    public Map<String, String> contents(Path path) throws IOException {
        return new Catalog(variables(path), '.').contents();
    }

    @Override
    public Dataset read(Path path, Parameters parameters) throws IOException {
        return new Catalog(variables(path), '.').read(parameters);
    }

    private static Map<String, Node> variables(Path path) throws IOException {
        byte[] head;
        try (InputStream in = Files.newInputStream(path)) {
            head = in.readNBytes(Mat5.HEADER_BYTES);
        }
        ByteOrder order = byteOrder(head);
        if (order == null) {
            throw new InvalidInputException(
                    "this is truncated, or is no MAT file of version 5 or later; in MATLAB or Octave, save it with -v7");
        }
        return Mat5Reader.read(path, order);
    }
}
