package dev.polyad.io.internal.xlsx;

import dev.polyad.InvalidInputException;
import dev.polyad.io.internal.array.Archive;
import dev.polyad.io.internal.table.CellSink;
import dev.polyad.tables.text.Numerals;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.ZipOutputStream;

/** Writes cells as a workbook. Text goes in as inline strings, which no spreadsheet evaluates. */
final class XlsxSink implements CellSink {
    private static final int MOST_ROWS = 1_048_576;
    private static final int LONGEST_NAME = 31;
    private static final int LONGEST_TEXT = 32_767;
    private static final String PROLOGUE = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";
    private static final String SCHEMAS = "http://schemas.openxmlformats.org/";
    private static final String MAIN = " xmlns=\"" + SCHEMAS + "spreadsheetml/2006/main\"";
    private static final String RELATIONSHIP_TYPES = SCHEMAS + "officeDocument/2006/relationships";
    private static final String CONTENT_TYPES = "application/vnd.openxmlformats-officedocument.spreadsheetml.";

    /** What XML cannot hold, and what would read as the escape for that. */
    private static final Pattern UNWRITABLE =
            Pattern.compile("[\\x00-\\x08\\x0b-\\x1f\\p{Cs}\\ufffe\\uffff]|_(?=x\\p{XDigit}{4}_)");

    private final ZipOutputStream zip;
    private final Writer out;
    private final String untitled;
    private final List<String> names = new ArrayList<>();
    private int row;
    private int column;

    private XlsxSink(ZipOutputStream zip, String untitled) {
        this.zip = zip;
        this.untitled = untitled;
        out = new BufferedWriter(new OutputStreamWriter(zip, StandardCharsets.UTF_8));
    }

    static void write(Content content, Path path, String untitled) throws IOException {
        try (ZipOutputStream zip = Archive.create(path)) {
            XlsxSink sink = new XlsxSink(zip, untitled);
            content.writeTo(sink);
            sink.finish();
        }
    }

    @Override
    public void sheet(String title) throws IOException {
        endSheet();
        names.add(uniqueName(title.isBlank() ? untitled : title));
        entry("xl/worksheets/sheet" + names.size() + ".xml", "<worksheet" + MAIN + ">");
        out.write("<sheetFormatPr defaultColWidth=\"16\" defaultRowHeight=\"15\"/><sheetData>");
        row = 0;
    }

    private String uniqueName(String title) {
        String plain =
                title.replaceAll("[\\\\/?*\\[\\]:'\\p{C}[^\\x00-\\uffff]]", " ").strip();
        for (int copy = 1; ; copy++) {
            String suffix = copy == 1 && !plain.isEmpty() ? "" : " " + copy;
            String name = (shortened(plain, LONGEST_NAME - suffix.length()) + suffix).strip();
            // Excel keeps the name History for itself.
            if (!name.equalsIgnoreCase("History") && names.stream().noneMatch(name::equalsIgnoreCase)) {
                return name;
            }
        }
    }

    /** Cuts the middle, since titles of one kind differ at their ends, as in "... of source 2". */
    private static String shortened(String title, int length) {
        int tail = length / 2;
        return title.length() <= length
                ? title
                : title.substring(0, length - tail - 1).stripTrailing() + "…"
                        + title.substring(title.length() - tail).stripLeading();
    }

    @Override
    public void text(String text) throws IOException {
        if (text.length() > LONGEST_TEXT) {
            throw new InvalidInputException("a workbook's cell holds at most " + LONGEST_TEXT + " characters");
        }
        String escaped = UNWRITABLE
                .matcher(text)
                .replaceAll(found -> "_x"
                        + HexFormat.of()
                                .withUpperCase()
                                .toHexDigits(found.group().charAt(0)) + "_");
        cell(
                text.isEmpty()
                        ? "/>"
                        : " t=\"inlineStr\"><is><t xml:space=\"preserve\">" + xml(escaped) + "</t></is></c>");
    }

    @Override
    public void number(double value) throws IOException {
        if (Double.isInfinite(value)) {
            text(Double.toString(value));
        } else {
            cell(Double.isNaN(value) ? "/>" : "><v>" + Numerals.format(value) + "</v></c>");
        }
    }

    private void cell(String rest) throws IOException {
        if (row == MOST_ROWS || column == Workbook.MOST_COLUMNS) {
            throw new InvalidInputException("a workbook's sheet holds at most " + MOST_ROWS + " rows and "
                    + Workbook.MOST_COLUMNS + " columns; write .csv or .npz instead");
        }
        if (column == 0) {
            out.write("<row r=\"" + (row + 1) + "\">");
        }
        StringBuilder letters = new StringBuilder();
        for (int n = ++column; n > 0; n = (n - 1) / 26) {
            letters.insert(0, (char) ('A' + (n - 1) % 26));
        }
        out.write("<c r=\"" + letters + (row + 1) + "\"" + rest);
    }

    @Override
    public void endRow() throws IOException {
        out.write(column > 0 ? "</row>" : "");
        row++;
        column = 0;
    }

    private void endSheet() throws IOException {
        out.write(names.isEmpty() ? "" : "</sheetData></worksheet>");
    }

    private void finish() throws IOException {
        endSheet();
        StringBuilder sheets = new StringBuilder();
        StringBuilder links = new StringBuilder();
        StringBuilder types = new StringBuilder(override("workbook", "sheet.main"));
        for (int n = 1; n <= names.size(); n++) {
            sheets.append(
                    "<sheet name=\"" + xml(names.get(n - 1)) + "\" sheetId=\"" + n + "\" r:id=\"rId" + n + "\"/>");
            links.append(link(n, "worksheet", "worksheets/sheet" + n + ".xml"));
            types.append(override("worksheets/sheet" + n, "worksheet"));
        }
        entry(
                "xl/workbook.xml",
                "<workbook" + MAIN + " xmlns:r=\"" + RELATIONSHIP_TYPES + "\"><sheets>" + sheets
                        + "</sheets></workbook>");
        entry("xl/_rels/workbook.xml.rels", relationships(links.toString()));
        entry("_rels/.rels", relationships(link(1, "officeDocument", "xl/workbook.xml")));
        entry(
                "[Content_Types].xml",
                "<Types xmlns=\"" + SCHEMAS + "package/2006/content-types\"><Default Extension=\"rels\""
                        + " ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>"
                        + "<Default Extension=\"xml\" ContentType=\"application/xml\"/>" + types + "</Types>");
        out.flush();
    }

    private static String override(String part, String type) {
        return "<Override PartName=\"/xl/" + part + ".xml\" ContentType=\"" + CONTENT_TYPES + type + "+xml\"/>";
    }

    private static String link(int id, String type, String target) {
        return "<Relationship Id=\"rId" + id + "\" Type=\"" + RELATIONSHIP_TYPES + "/" + type + "\" Target=\"" + target
                + "\"/>";
    }

    private static String relationships(String links) {
        return "<Relationships xmlns=\"" + SCHEMAS + "package/2006/relationships\">" + links + "</Relationships>";
    }

    private void entry(String name, String start) throws IOException {
        out.flush();
        zip.putNextEntry(Archive.entry(name));
        out.write(PROLOGUE + start);
    }

    private static String xml(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }
}
