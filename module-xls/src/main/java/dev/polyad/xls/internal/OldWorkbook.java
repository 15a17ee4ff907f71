package dev.polyad.xls.internal;

import dev.polyad.InvalidInputException;
import dev.polyad.tables.Workbooks;
import dev.polyad.tables.text.Numerals;
import dev.polyad.tables.text.Row;
import dev.polyad.tables.text.Rows;
import dev.polyad.tables.text.Sheet;
import dev.polyad.tensor.Memory;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.poi.hssf.record.BOFRecord;
import org.apache.poi.hssf.record.BoolErrRecord;
import org.apache.poi.hssf.record.BoundSheetRecord;
import org.apache.poi.hssf.record.CellValueRecordInterface;
import org.apache.poi.hssf.record.DateWindow1904Record;
import org.apache.poi.hssf.record.EOFRecord;
import org.apache.poi.hssf.record.ExtendedFormatRecord;
import org.apache.poi.hssf.record.FormatRecord;
import org.apache.poi.hssf.record.FormulaRecord;
import org.apache.poi.hssf.record.LabelRecord;
import org.apache.poi.hssf.record.LabelSSTRecord;
import org.apache.poi.hssf.record.NumberRecord;
import org.apache.poi.hssf.record.RecordFactoryInputStream;
import org.apache.poi.hssf.record.SSTRecord;
import org.apache.poi.hssf.record.StringRecord;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;
import org.apache.poi.ss.usermodel.CellType;
import org.apache.poi.ss.usermodel.FormulaError;
import org.jspecify.annotations.Nullable;

/** The sheets of an xls file, with cells as text: numbers as stored, and dates in ISO 8601. */
final class OldWorkbook {
    private static final int MOST_COLUMNS = 256;
    /** A cell takes this many times more memory as text than in the file, at the most. */
    private static final int MEMORY_PER_FILE_BYTE = 16;

    private final List<BoundSheetRecord> names = new ArrayList<>();
    private final Map<String, Sheet> sheets = new LinkedHashMap<>();
    private final Map<Integer, String> codes = new HashMap<>();
    private final List<Integer> formats = new ArrayList<>();
    private SSTRecord strings = new SSTRecord();
    private Map<Integer, Row> rows = new TreeMap<>();
    private @Nullable FormulaRecord awaitingText;
    private boolean from1904;
    private int depth;
    private int substreams;

    private OldWorkbook() {}

    static Map<String, Sheet> read(Path path) throws IOException {
        Memory.require(MEMORY_PER_FILE_BYTE * Files.size(path) / Double.BYTES, "the workbook");
        OldWorkbook workbook = new OldWorkbook();
        try (InputStream file = Files.newInputStream(path);
                POIFSFileSystem container = new POIFSFileSystem(file)) {
            if (!container.getRoot().hasEntryCaseInsensitive("Workbook")) {
                throw new InvalidInputException(
                        "this is no workbook of Excel 97 or later, or is encrypted; save it as .xlsx without a password, or as CSV");
            }
            try (InputStream in = container.createDocumentInputStream("Workbook")) {
                RecordFactoryInputStream records = new RecordFactoryInputStream(in, false);
                for (var next = records.nextRecord(); next != null; next = records.nextRecord()) {
                    workbook.take(next);
                }
            }
        } catch (InvalidInputException e) {
            throw e;
        } catch (RuntimeException | LinkageError e) {
            // POI reports damage with whatever exception it meets, and decryption is not shaded in.
            throw new InvalidInputException("the workbook is damaged or encrypted (" + e + ")", e);
        }
        if (workbook.depth != 0 || workbook.substreams <= workbook.names.size()) {
            throw new InvalidInputException("the workbook ends before its last sheet does");
        }
        return workbook.sheets;
    }

    private void take(Object next) {
        if (next instanceof BOFRecord start) {
            if (depth++ == 0) {
                begin(start);
            }
        } else if (next instanceof EOFRecord) {
            depth--;
        } else if (next instanceof BoundSheetRecord name) {
            names.add(name);
        } else if (next instanceof SSTRecord table) {
            strings = table;
        } else if (next instanceof FormatRecord format) {
            codes.put(format.getIndexCode(), format.getFormatString());
        } else if (next instanceof ExtendedFormatRecord style) {
            formats.add((int) style.getFormatIndex());
        } else if (next instanceof DateWindow1904Record window) {
            from1904 = window.getWindowing() == 1;
        } else if (next instanceof StringRecord text && awaitingText != null) {
            put(awaitingText, text.getString());
            awaitingText = null;
        }
        // A chart within a sheet keeps copies of its numbers, which are no cells.
        else if (next instanceof CellValueRecordInterface cell && depth == 1) {
            put(cell, text(cell));
        }
    }

    /** The first substream is the workbook's own. The sheets follow in the order of their places in the file. */
    private void begin(BOFRecord start) {
        Map<Integer, Row> own = new TreeMap<>();
        rows = own;
        if (substreams++ > 0 && start.getType() == BOFRecord.TYPE_WORKSHEET) {
            sheets.put(BoundSheetRecord.orderByBofPosition(names)[substreams - 2].getSheetname(), () -> rowsOf(own));
        }
    }

    private static Rows rowsOf(Map<Integer, Row> cells) {
        Iterator<Row> left = cells.values().iterator();
        return new Rows() {
            @Override
            public @Nullable Row next() {
                return left.hasNext() ? left.next() : null;
            }

            @Override
            public void close() {}
        };
    }

    private String text(CellValueRecordInterface cell) {
        if (cell instanceof NumberRecord number) {
            return number(cell, number.getValue());
        } else if (cell instanceof LabelSSTRecord label) {
            return strings.getString(label.getSSTIndex()).getString();
        } else if (cell instanceof LabelRecord label) {
            return label.getValue();
        } else if (cell instanceof BoolErrRecord flag) {
            return flag.isError()
                    ? FormulaError.forInt(flag.getErrorValue()).getString()
                    : flag.getBooleanValue() ? "1" : "0";
        } else if (cell instanceof FormulaRecord formula) {
            CellType type = formula.getCachedResultTypeEnum();
            awaitingText = formula.hasCachedResultString() ? formula : null;
            return type == CellType.NUMERIC
                    ? number(cell, formula.getValue())
                    : type == CellType.ERROR
                            ? FormulaError.forInt(formula.getCachedErrorValue()).getString()
                            : type == CellType.BOOLEAN ? (formula.getCachedBooleanValue() ? "1" : "0") : "";
        }
        return "";
    }

    private String number(CellValueRecordInterface cell, double value) {
        int format = formats.get(cell.getXFIndex());
        return Workbooks.showsDate(Integer.toString(format), codes.get(format))
                ? Workbooks.date(Numerals.format(value), from1904, codes.get(format))
                : Numerals.format(value);
    }

    private void put(CellValueRecordInterface cell, String text) {
        int column = Objects.checkIndex(cell.getColumn(), MOST_COLUMNS);
        if (!Row.trim(text).isEmpty()) {
            Row own =
                    rows.computeIfAbsent(cell.getRow(), index -> new Row(index + 1L, new ArrayList<>(), new BitSet()));
            own.typed()
                    .set(
                            column,
                            cell instanceof NumberRecord
                                    || (cell instanceof FormulaRecord formula
                                            && formula.getCachedResultTypeEnum() == CellType.NUMERIC));
            List<String> row = own.cells();
            row.addAll(Collections.nCopies(Math.max(0, column + 1 - row.size()), ""));
            row.set(column, Row.trim(text));
        }
    }
}
