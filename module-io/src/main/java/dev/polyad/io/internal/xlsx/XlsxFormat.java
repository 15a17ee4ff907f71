package dev.polyad.io.internal.xlsx;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.io.internal.array.Archive;
import dev.polyad.io.internal.table.Sheets;
import dev.polyad.spi.Format;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.tables.Tables;
import dev.polyad.tables.text.Row;
import dev.polyad.tables.text.TextOptions;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.zip.ZipException;

/** Tables in an Excel workbook. */
public final class XlsxFormat implements Format {
    private static final String WORKBOOK = "xl/workbook.xml";
    private static final int HEAD_BYTES = 1024;

    @Override
    public String id() {
        return "xlsx";
    }

    @Override
    public String description() {
        return "A labelled matrix or a long table, on one sheet of an Excel workbook.";
    }

    @Override
    public List<String> extensions() {
        return List.of("xlsx");
    }

    @Override
    public List<Parameter> parameters() {
        return Tables.parameters(TextOptions.sheet());
    }

    @Override
    public Set<Ability> abilities() {
        return Set.of(Ability.READ_DATA, Ability.WRITE_DATA, Ability.WRITE_FINDINGS);
    }

    @Override
    public Match recognise(Path path, byte[] head) {
        String start = new String(head, StandardCharsets.ISO_8859_1);
        boolean workbook = Archive.isZip(head) && (start.contains("xl/work") || start.contains("xl/_rels"));
        return workbook ? Match.CONTENT : isCompoundFile(head) ? Match.NAME : Format.super.recognise(path, head);
    }

    /** The container of old and of encrypted workbooks, recognised only to say what to do about it. */
    private static boolean isCompoundFile(byte[] head) {
        return HexFormat.of().formatHex(head, 0, Math.min(4, head.length)).equals("d0cf11e0");
    }

    private static Workbook open(Path path) throws IOException {
        try (InputStream in = Files.newInputStream(path)) {
            if (isCompoundFile(in.readNBytes(4))) {
                throw new InvalidInputException(
                        "this is an old .xls file, which needs the module xls, or is encrypted; save it as .xlsx without a password, or as CSV");
            }
        }
        return Workbook.open(path);
    }

    @Override
    public Map<String, String> contents(Path path) throws IOException {
        try (Workbook workbook = open(path)) {
            Map<String, String> contents = new LinkedHashMap<>();
            workbook.sheets().keySet().forEach(name -> contents.put(name, "sheet"));
            return contents;
        }
    }

    @Override
    public Optional<String> selector() {
        return Optional.of(TextOptions.sheet().name());
    }

    /** A spreadsheet program that saves the workbook again puts its own date on each part. */
    @Override
    public boolean isOwnExport(Path path) throws IOException {
        try (Archive archive = new Archive(path);
                InputStream in = archive.open(WORKBOOK)) {
            return archive.hasOwnDate(WORKBOOK)
                    && new String(in.readNBytes(HEAD_BYTES), StandardCharsets.UTF_8)
                            .contains("<sheets><sheet name=\"" + Sheets.SUMMARY + "\"");
        } catch (InvalidInputException | ZipException e) {
            return false;
        }
    }

    @Override
    public Dataset read(Path path, Parameters parameters) throws IOException {
        try (Workbook workbook = open(path)) {
            return Tables.read(workbook.sheets(), parameters);
        }
    }

    @Override
    public List<List<String>> readCells(Path path, Parameters parameters) throws IOException {
        try (Workbook workbook = open(path)) {
            return workbook.choose(parameters).all().stream().map(Row::cells).toList();
        }
    }

    @Override
    public void write(Dataset data, Path path, Parameters parameters) throws IOException {
        TextOptions.refuseOnWriting(parameters, "missing", "decimal");
        XlsxSink.write(
                Sheets.of(data, parameters), path, parameters.isGiven("sheet") ? parameters.text("sheet") : "Data");
    }

    @Override
    public void writeFindings(String title, Findings findings, Path path) throws IOException {
        XlsxSink.write(Sheets.of(title, findings), path, "Table");
    }
}
