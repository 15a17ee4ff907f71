package dev.polyad.tables.text;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Findings;
import dev.polyad.spi.Parameters;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Optional;

/** Finds a text file's encoding. */
public final class Encodings {
    private static final int PROBE_BYTES = 4096;

    private Encodings() {}

    /** The start of a file as text, for recognising it. */
    public static String decode(byte[] head) {
        return new String(head, marked(head).orElse(StandardCharsets.UTF_8)).replace("\ufeff", "");
    }

    /** What the file marks, else what the user says, else UTF-8 if it is valid as that, else Windows-1252. */
    static Charset of(Path path, Parameters parameters, Findings.Builder remarks) throws IOException {
        Optional<Charset> chosen = TextOptions.encodingOf(parameters);
        Optional<Charset> marked;
        try (InputStream in = Files.newInputStream(path)) {
            marked = marked(in.readNBytes(PROBE_BYTES));
        }
        Charset charset = marked.or(() -> chosen).orElse(StandardCharsets.UTF_8);
        if (chosen.isPresent() && !charset.name().startsWith(chosen.get().name())) {
            remarks.warn(
                    "--encoding does not apply to " + path.getFileName() + ", which marks itself as " + charset + ".");
        }
        if (isValid(path, charset)) {
            return charset;
        }
        if (marked.isPresent() || chosen.isPresent()) {
            throw new InvalidInputException(
                    "the file is not valid " + charset + " text; it is damaged, or needs" + " another --encoding");
        }
        remarks.warn("Text that is not UTF-8 was read as windows-1252; if labels look wrong, give --encoding.");
        return Charset.forName("windows-1252");
    }

    private static Optional<Charset> marked(byte[] head) {
        String start = HexFormat.of().formatHex(head, 0, Math.min(4, head.length));
        if (start.startsWith("efbbbf")) {
            return Optional.of(StandardCharsets.UTF_8);
        }
        if (start.equals("fffe0000") || start.equals("0000feff")) {
            return Optional.of(Charset.forName(start.startsWith("ff") ? "UTF-32LE" : "UTF-32BE"));
        }
        // Without a mark, UTF-16 still shows by the zero that goes with each digit.
        int[] zeros = new int[2];
        for (int i = 0; i < head.length; i++) {
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        }
        if (start.startsWith("fffe") || (zeros[1] > head.length / 4 && zeros[0] < zeros[1] / 4)) {
            return Optional.of(StandardCharsets.UTF_16LE);
        }
        if (start.startsWith("feff") || (zeros[0] > head.length / 4 && zeros[1] < zeros[0] / 4)) {
            return Optional.of(StandardCharsets.UTF_16BE);
        }
        return Optional.empty();
    }

    private static boolean isValid(Path path, Charset charset) throws IOException {
        try (Reader in = Files.newBufferedReader(path, charset)) {
            in.transferTo(Writer.nullWriter());
            return true;
        } catch (CharacterCodingException e) {
            return false;
        }
    }
}
