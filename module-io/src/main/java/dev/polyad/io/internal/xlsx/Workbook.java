package dev.polyad.io.internal.xlsx;

import dev.polyad.io.internal.array.Archive;
import dev.polyad.spi.Parameters;
import dev.polyad.tables.Workbooks;
import dev.polyad.tables.text.Row;
import dev.polyad.tables.text.Rows;
import dev.polyad.tables.text.Sheet;
import dev.polyad.tables.text.TextLimits;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The sheets of an xlsx file, with cells as text: numbers as stored, and dates in ISO 8601. */
public final class Workbook implements Closeable {
    static final int MOST_COLUMNS = 16_384;

    private static final String BOOK = "xl/workbook.xml";

    private final Archive archive;
    private final Map<String, Sheet> sheets = new LinkedHashMap<>();
    private final List<String> strings = new ArrayList<>();
    /** The styles that show dates, each with its code; that of a built-in one is empty. */
    private final Map<Integer, String> dateStyles = new HashMap<>();

    private boolean from1904;
    /** A program that cannot calculate stores 0 for each formula, and asks whoever opens the file to do it. */
    private boolean uncalculated;

    private Workbook(Archive archive) {
        this.archive = archive;
    }

    /** Opens a file. */
    public static Workbook open(Path path) throws IOException {
        Workbook workbook = new Workbook(new Archive(path));
        try {
            workbook.readStructure();
            return workbook;
        } catch (IOException | RuntimeException e) {
            workbook.close();
            throw e;
        }
    }

    private void readStructure() throws IOException {
        Map<String, String> worksheets = new HashMap<>();
        try (Part part = new Part(archive, "xl/_rels/workbook.xml.rels")) {
            while (part.find("Relationship", "")) {
                String target = part.attribute("Target");
                String entry = target.startsWith("/") ? target.substring(1) : "xl/" + target;
                String type = part.attribute("Type");
                if (type.endsWith("/worksheet")) {
                    worksheets.put(part.attribute("Id"), entry);
                } else if (type.endsWith("/sharedStrings")) {
                    readStrings(entry);
                } else if (type.endsWith("/styles")) {
                    readStyles(entry);
                }
            }
        }
        try (Part part = new Part(archive, BOOK)) {
            for (String element = part.next(""); element != null; element = part.next("")) {
                String entry = worksheets.get(part.attribute("id"));
                if (element.equals("sheet") && entry != null) {
                    sheets.put(part.attribute("name"), () -> new SheetRows(new Part(archive, entry)));
                } else if (part.attribute("date1904").matches("1|true")) {
                    from1904 = true;
                } else if (part.attribute("fullCalcOnLoad").matches("1|true")) {
                    uncalculated = true;
                }
            }
        }
    }

    private void readStrings(String entry) throws IOException {
        TextLimits.require(archive.size(entry) / "<si><t/></si>".length(), archive.size(entry), "'" + entry + "'");
        try (Part part = new Part(archive, entry)) {
            while (part.find("si", "")) {
                strings.add(Row.trim(part.richText("si")));
            }
        }
    }

    /** A date is a number whose style shows days, years or hours. */
    private void readStyles(String entry) throws IOException {
        Map<String, String> codes = new HashMap<>();
        try (Part part = new Part(archive, entry)) {
            for (String element = part.next(""); element != null; element = part.next("")) {
                if (element.equals("numFmt")) {
                    codes.putIfAbsent(part.attribute("numFmtId"), part.attribute("formatCode"));
                }
                for (int style = 0; element.equals("cellXfs") && part.find("xf", "cellXfs"); style++) {
                    String id = part.attribute("numFmtId");
                    if (Workbooks.showsDate(id, codes.get(id))) {
                        dateStyles.put(style, codes.getOrDefault(id, ""));
                    }
                }
            }
        }
    }

    /** The sheets by name. */
    Map<String, Sheet> sheets() {
        return sheets;
    }

    /** The sheet that the option {@code sheet} names, or else the only one with a table of numbers. */
    public Sheet choose(Parameters parameters) throws IOException {
        return Workbooks.choose(sheets, parameters);
    }

    @Override
    public void close() throws IOException {
        archive.close();
    }

    private final class SheetRows implements Rows {
        private final Part part;
        private long line;

        SheetRows(Part part) {
            this.part = part;
        }

        @Override
        public @Nullable Row next() {
            while (part.find("row", "")) {
                line = part.attribute("r").isEmpty() ? line + 1 : part.index(part.attribute("r"));
                List<String> cells = new ArrayList<>();
                Row row = new Row(line, cells, new BitSet());
                for (int column = 0; part.find("c", "row"); column++) {
                    column = Math.max(column, columnOf(part.attribute("r")));
                    if (column >= MOST_COLUMNS) {
                        throw row.error(column, "a sheet has at most " + MOST_COLUMNS + " columns");
                    }
                    String text = cell(row, column);
                    if (!text.isEmpty()) {
                        cells.addAll(Collections.nCopies(column - cells.size(), ""));
                        cells.add(text);
                    }
                }
                if (!cells.isEmpty()) {
                    return row;
                }
            }
            return null;
        }

        private int columnOf(String reference) {
            int column = 0;
            for (int i = 0; i < Math.min(4, reference.length()) && Character.isUpperCase(reference.charAt(i)); i++) {
                column = column * 26 + reference.charAt(i) - 'A' + 1;
            }
            return column - 1;
        }

        private String cell(Row row, int column) {
            String type = part.attribute("t");
            String style = part.attribute("s");
            String value = "";
            boolean formula = false;
            for (String child = part.next("c"); child != null; child = part.next("c")) {
                formula |= child.equals("f");
                value = child.equals("v") ? part.text() : child.equals("is") ? part.richText("is") : value;
            }
            if (formula && (value.isEmpty() ? !type.equals("str") : uncalculated && value.equals("0"))) {
                throw row.error(
                        column,
                        "this formula has no stored result, as it was never calculated; open the workbook, recalculate it and save it again");
            }
            if (type.equals("s") && !value.isEmpty()) {
                if (part.index(value) >= strings.size()) {
                    throw row.error(column, "the cell refers to text that the workbook lacks");
                }
                return strings.get(part.index(value));
            }
            boolean number = type.isEmpty() || type.equals("n");
            String code = number && !style.isEmpty() ? dateStyles.get(part.index(style)) : null;
            row.typed().set(column, number && !value.isEmpty());
            return code == null ? Row.trim(value) : Workbooks.date(value, from1904, code);
        }

        @Override
        public void close() throws IOException {
            part.close();
        }
    }
}
