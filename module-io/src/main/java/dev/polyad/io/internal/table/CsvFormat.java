package dev.polyad.io.internal.table;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.spi.Format;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.tables.Reading;
import dev.polyad.tables.Tables;
import dev.polyad.tables.text.Row;
import dev.polyad.tables.text.TextFile;
import dev.polyad.tables.text.TextOptions;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** Tables in text, whatever separates their cells. */
public final class CsvFormat implements Format {
    @Override
    public String id() {
        return "csv";
    }

    @Override
    public String description() {
        return "A labelled matrix or a long table, as text with commas, semicolons, tabs or spaces.";
    }

    @Override
    public List<String> extensions() {
        return List.of("csv", "tsv", "txt", "tab", "dat");
    }

    @Override
    public List<Parameter> parameters() {
        return Tables.parameters(TextOptions.separator(), TextOptions.encoding());
    }

    @Override
    public Set<Ability> abilities() {
        return Set.of(Ability.READ_DATA, Ability.WRITE_DATA, Ability.WRITE_FINDINGS);
    }

    @Override
    public Dataset read(Path path, Parameters parameters) throws IOException {
        Findings.Builder remarks = Findings.builder();
        return Tables.read(Reading.of(TextFile.of(path, parameters, remarks), parameters, remarks));
    }

    @Override
    public Optional<String> selector() {
        return Optional.of(Tables.COLUMN);
    }

    @Override
    public List<List<String>> readCells(Path path, Parameters parameters) throws IOException {
        return TextFile.ofNames(path, parameters).all().stream().map(Row::cells).toList();
    }

    @Override
    public void write(Dataset data, Path path, Parameters parameters) throws IOException {
        boolean comma = parameters.text("decimal").equals("comma");
        char usual = comma && separatorFor(path) == ',' ? ';' : separatorFor(path);
        char separator = TextOptions.separatorOf(parameters).orElse(usual);
        if (separator == ' ' || (comma && separator == ',')) {
            throw new InvalidInputException("that separator could not be told from the cells; use tab or semicolon");
        }
        Charset charset = TextOptions.encodingOf(parameters).orElse(StandardCharsets.UTF_8);
        String missing = parameters.isGiven("missing") ? parameters.text("missing") : "NaN";
        if (!charset.canEncode() || !missing.matches("[\\w./#<>?-]*")) {
            throw new InvalidInputException(
                    "writing takes an --encoding that can be written, and one plain --missing code");
        }
        CsvSink.write(
                Sheets.of(data, parameters), path, new CsvSink.Dialect(separator, comma ? ',' : '.', missing, charset));
    }

    @Override
    public void writeFindings(String title, Findings findings, Path path) throws IOException {
        CsvSink.write(
                Sheets.of(title, findings),
                path,
                new CsvSink.Dialect(separatorFor(path), '.', "", StandardCharsets.UTF_8));
    }

    @Override
    public boolean isOwnExport(Path path) throws IOException {
        try (InputStream in = Files.newInputStream(path)) {
            return new String(in.readNBytes(64), StandardCharsets.UTF_8)
                    .matches("(?s)\\uFEFF?" + Sheets.SUMMARY + "\\Rtitle[,;\t].*");
        }
    }

    private static char separatorFor(Path path) {
        return path.toString().toLowerCase(Locale.ROOT).matches("(?s).*\\.(tsv|txt|tab|dat)") ? '\t' : ',';
    }
}
