package dev.polyad.xls.internal;

import dev.polyad.data.Dataset;
import dev.polyad.spi.Format;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.tables.Tables;
import dev.polyad.tables.Workbooks;
import dev.polyad.tables.text.Row;
import dev.polyad.tables.text.TextOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Tables in a workbook of Excel 97 to 2003. */
public final class XlsFormat implements Format {
    @Override
    public String id() {
        return "xls";
    }

    @Override
    public String description() {
        return "A labelled matrix or a long table, on one sheet of an old Excel workbook.";
    }

    @Override
    public List<String> extensions() {
        return List.of("xls");
    }

    @Override
    public List<Parameter> parameters() {
        return Tables.parameters(TextOptions.sheet());
    }

    /** By the mark of its container alone, since programs also give this extension to text. */
    @Override
    public Match recognise(Path path, byte[] head) {
        return HexFormat.of().formatHex(head, 0, Math.min(4, head.length)).equals("d0cf11e0")
                ? Match.CONTENT
                : Match.NONE;
    }

    @Override
    public Map<String, String> contents(Path path) throws IOException {
        Map<String, String> contents = new LinkedHashMap<>();
        OldWorkbook.read(path).keySet().forEach(name -> contents.put(name, "sheet"));
        return contents;
    }

    @Override
    public Optional<String> selector() {
        return Optional.of(TextOptions.sheet().name());
    }

    @Override
    public Dataset read(Path path, Parameters parameters) throws IOException {
        return Tables.read(OldWorkbook.read(path), parameters);
    }

    @Override
    public List<List<String>> readCells(Path path, Parameters parameters) throws IOException {
        return Workbooks.choose(OldWorkbook.read(path), parameters).all().stream()
                .map(Row::cells)
                .toList();
    }
}
