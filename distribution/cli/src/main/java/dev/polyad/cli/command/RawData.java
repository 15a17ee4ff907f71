package dev.polyad.cli.command;

import dev.polyad.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.LocalDateTime;
import java.util.HexFormat;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** Keeps an output from replacing data that the command line does not name: a folder's samples, or a model's input. */
final class RawData {
    /** What the reader of folders takes for samples. */
    private static final Pattern SAMPLE = Pattern.compile("(?is)[^.].*\\.(csv|tsv|txt|dat|asc|tab|xlsx)");

    /** The date of each part of a workbook that Polyad wrote. A spreadsheet program that saves it again puts its own. */
    private static final LocalDateTime OWN_DATE = LocalDateTime.of(2000, 1, 1, 0, 0);

    private static final Pattern OWN_TEXT = Pattern.compile("\uFEFF?Summary\\Rtitle[,;\t]");
    private static final int HEAD_BYTES = 1024;

    private RawData() {}

    /** Refuses an output that is one of a folder's samples, by whichever path. */
    static void refuseSample(Path folder, Path output) throws IOException {
        if (!Files.isRegularFile(output) || !Files.isReadable(folder)) {
            return;
        }
        try (Stream<Path> entries = Files.list(folder)) {
            for (Path entry : entries.toList()) {
                if (SAMPLE.matcher(name(entry)).matches() && DataFiles.same(entry, output) && !isExport(output)) {
                    throw new InvalidInputException(
                            output + " is among the data in the folder " + folder + " and will not be overwritten");
                }
            }
        }
    }

    /** Refuses an output that a model was fitted to. Its checksum shows that; or, after an edit, its name and place. */
    static void refuseInputOf(Path model, Map<String, String> provenance, Path output) throws IOException {
        if (!Files.isRegularFile(output)) {
            return;
        }
        String input = provenance.getOrDefault("input", "");
        String checksum = provenance.get("inputSha256");
        if (checksum == null) {
            // Only a folder has a name but no checksum.
            Path folder = output.toAbsolutePath().normalize().getParent();
            if (folder != null && name(folder).equals(input)) {
                refuseSample(folder, output);
            }
        } else if (Files.isReadable(output) && checksum.equals(sha256(output))) {
            throw new InvalidInputException(output + " holds the data that " + model
                    + " was fitted to and will not be overwritten; name another output");
        } else if (name(output).equals(input)
                && DataFiles.same(model.resolveSibling(input), output)
                && !isExport(output)) {
            throw new InvalidInputException(output + " has the name of the data that " + model
                    + " was fitted to and will not be overwritten; name another output");
        }
    }

    /** Whether a workbook or a text file holds a model's tables as Polyad wrote them. */
    static boolean isExport(Path file) throws IOException {
        if (!Files.isReadable(file)) {
            return false;
        }
        if (!DataFiles.hasExtension(file, "xlsx")) {
            return OWN_TEXT.matcher(head(Files.newInputStream(file))).lookingAt();
        }
        try (ZipFile zip = new ZipFile(file.toFile())) {
            ZipEntry book = zip.getEntry("xl/workbook.xml");
            return book != null
                    && OWN_DATE.equals(book.getTimeLocal())
                    && head(zip.getInputStream(book)).contains("<sheets><sheet name=\"Summary\"");
        } catch (ZipException e) {
            return false;
        }
    }

    private static String head(InputStream in) throws IOException {
        try (in) {
            return new String(in.readNBytes(HEAD_BYTES), StandardCharsets.UTF_8);
        }
    }

    private static String name(Path path) {
        return String.valueOf(path.getFileName());
    }

    private static String sha256(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            new DigestInputStream(in, digest).transferTo(OutputStream.nullOutputStream());
            return HexFormat.of().formatHex(digest.digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java runtime has SHA-256", e);
        }
    }
}
