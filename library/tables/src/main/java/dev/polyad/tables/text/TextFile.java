package dev.polyad.tables.text;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Findings;
import dev.polyad.spi.Parameters;
import dev.polyad.storage.Transfer;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** A text file of rows and cells. */
public record TextFile(Path path, Charset charset, char separator) implements Sheet {
    /** In order of preference: a tab is seldom anything but a separator, and a comma often is. */
    private static final String SEPARATORS = "\t;,| ";

    /** A file with a known separator. */
    public static TextFile of(Path path, char separator, Parameters parameters, Findings.Builder remarks)
            throws IOException {
        return new TextFile(path, Encodings.of(path, parameters, remarks), separator);
    }

    /** A file with the separator that the user names, or else the most trusted of those that set numbers apart. */
    public static TextFile of(Path path, Parameters parameters, Findings.Builder remarks) throws IOException {
        Charset charset = Encodings.of(path, parameters, remarks);
        Optional<Character> chosen = TextOptions.separatorOf(parameters);
        if (chosen.isPresent()) {
            return new TextFile(path, charset, chosen.get());
        }
        long[] numbers = new long[SEPARATORS.length()];
        for (int i = 0; i < numbers.length; i++) {
            numbers[i] = new TextFile(path, charset, SEPARATORS.charAt(i)).numbersSetApart();
        }
        long enough = Math.max(1, (Arrays.stream(numbers).max().orElse(0) + 2) / 3);
        int best = IntStream.range(0, numbers.length)
                .filter(i -> numbers[i] >= enough)
                .findFirst()
                .orElse(SEPARATORS.indexOf(','));
        return new TextFile(path, charset, SEPARATORS.charAt(best));
    }

    /** A file that may hold no number: the separator is the user's, or else the one that most rows have. */
    public static TextFile ofNames(Path path, Parameters parameters) throws IOException {
        Charset charset = Encodings.of(path, parameters, Findings.builder());
        Optional<Character> chosen = TextOptions.separatorOf(parameters);
        long most = 0;
        char best = ',';
        for (char separator :
                chosen.isPresent() ? new char[0] : SEPARATORS.replace(" ", "").toCharArray()) {
            long rows = new TextFile(path, charset, separator).rowsSetApart();
            best = rows > most ? separator : best;
            most = Math.max(most, rows);
        }
        return new TextFile(path, charset, chosen.orElse(best));
    }

    private long rowsSetApart() throws IOException {
        try {
            return head(0).stream().filter(row -> row.size() > 1).count();
        } catch (InvalidInputException e) {
            // As in numbersSetApart.
            return 0;
        }
    }

    private long numbersSetApart() throws IOException {
        long numbers = 0;
        try (Rows rows = open()) {
            Row row = rows.next();
            for (int i = 0; row != null && i < 200 && numbers < 2000; i++, row = rows.next()) {
                numbers += row.size() < 2 ? 0 : row.count(cell -> !cell.isEmpty() && Numerals.isValue(cell));
            }
            return numbers;
        } catch (InvalidInputException e) {
            // Either this is not the separator, or the real pass will meet the fault and report it.
            return numbers;
        }
    }

    @Override
    public Rows open() throws IOException {
        return new DelimitedRows(
                new InputStreamReader(Transfer.counted(Files.newInputStream(path)), charset), separator);
    }
}
