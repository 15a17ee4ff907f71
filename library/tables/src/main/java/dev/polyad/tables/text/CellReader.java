package dev.polyad.tables.text;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Findings;
import dev.polyad.spi.Parameters;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads the numbers of one file. It is shown every value first, so that the decimal mark is settled from the whole
 * file: 1,234 alone could be either of two numbers.
 */
public final class CellReader {
    private static final int GROUP_DIGITS = 3;

    private final char separator;
    private final Findings.Builder remarks;
    private final Set<String> codes = new HashSet<>();
    private final double[] numericCodes;
    private char mark;
    private long surePoints;
    private long sureCommas;
    private @Nullable InvalidInputException doubt;
    private boolean warned;
    private boolean notedLimit;

    /** A reader for a sheet's cells, under the options {@code decimal} and {@code missing}. */
    public CellReader(Sheet sheet, Parameters parameters, Findings.Builder remarks) {
        this.separator = sheet.separator();
        this.remarks = remarks;
        mark = Map.of("point", '.', "comma", ',').getOrDefault(TextOptions.valueOf(parameters, "decimal"), '\0');
        if (parameters.isGiven("missing")) {
            Arrays.stream(parameters.text("missing").split(",", -1))
                    .forEach(code -> codes.add(code.strip().toLowerCase(Locale.ROOT)));
        }
        numericCodes = codes.stream()
                .mapToDouble(code -> Numerals.parse(code, '.'))
                .filter(code -> !Double.isNaN(code))
                .toArray();
    }

    /** Whether a cell is a number, is missing, or is one of the user's codes. */
    public boolean isValue(String cell) {
        return Numerals.isValue(cell) || codes.contains(cell.toLowerCase(Locale.ROOT));
    }

    /** Counts a cell's evidence for a decimal point or a decimal comma. */
    public void observe(Row row, int column) {
        String cell = Numerals.limit(row.cell(column)).isEmpty() ? row.cell(column) : Numerals.limit(row.cell(column));
        int at = Math.max(cell.lastIndexOf('.'), cell.lastIndexOf(','));
        if (mark != 0 || at < 0 || row.typed().get(column)) {
            return;
        }
        char last = cell.charAt(at);
        boolean couldGroup = cell.length() - at - 1 == GROUP_DIGITS
                && !(last == '.' && separator == Sheet.NO_SEPARATOR)
                && !Double.isNaN(Numerals.parse(cell, other(last)));
        if (!couldGroup) {
            vote(last, Character.isDigit(cell.charAt(cell.length() - 1)));
        } else if (cell.indexOf(last) < at) {
            vote(other(last), true);
        } else if (doubt == null && last != usualMark()) {
            doubt = doubt(row, column, last, "no other value says which");
        }
    }

    private static InvalidInputException doubt(Row row, int column, char sign, String why) {
        return row.error(
                column,
                "in " + Row.quote(row.cell(column)) + " the '" + sign + "' may mark decimals or thousands, and " + why
                        + "; give --decimal point or --decimal comma");
    }

    private void vote(char decimalMark, boolean counts) {
        surePoints += counts && decimalMark == '.' ? 1 : 0;
        sureCommas += counts && decimalMark == ',' ? 1 : 0;
    }

    private char usualMark() {
        return separator == ';' ? ',' : '.';
    }

    private static char other(char decimalMark) {
        return decimalMark == '.' ? ',' : '.';
    }

    private char mark() {
        if (mark == 0) {
            if (surePoints + sureCommas == 0 && doubt != null) {
                throw doubt;
            }
            mark = surePoints + sureCommas == 0 ? usualMark() : sureCommas > surePoints ? ',' : '.';
        }
        return mark;
    }

    /** A label's number; NaN if it is none. Labels are typed by hand, and seldom have thousands marked. */
    public double coordinate(String label) {
        double value = label.indexOf(',') < 0 ? Numerals.parse(label, '.') : Double.NaN;
        value = Double.isNaN(value) ? Numerals.parse(label, mark()) : value;
        return Double.isNaN(value) ? Numerals.guess(label) : value;
    }

    /** The limit of a cell such as {@code <0.02}; 0 for any other, and for one of the user's codes. */
    public double limit(Row row, int column) {
        String limit = Numerals.limit(row.cell(column));
        return limit.isEmpty()
                        || !(Numerals.guess(limit) > 0)
                        || codes.contains(row.cell(column).toLowerCase(Locale.ROOT))
                ? 0
                : value(row, column, limit);
    }

    /** A cell's value; NaN if it is missing, and half the limit if it is below one. */
    public double value(Row row, int column) {
        double limit = limit(row, column);
        if (limit > 0 && !notedLimit) {
            notedLimit = true;
            remarks.note("Cells such as " + Row.quote(row.cell(column)) + " on line " + row.line()
                    + " are readings below a detection limit, and were read as half of it.");
        }
        return limit > 0 ? limit / 2 : value(row, column, row.cell(column));
    }

    private double value(Row row, int column, String cell) {
        boolean typed = row.typed().get(column);
        double value = Numerals.parse(cell, typed ? '.' : mark());
        if (!typed && surePoints > 0 && sureCommas > 0 && cell.indexOf(other(mark)) >= 0) {
            // A spreadsheet leaves a column that it took for text with the other mark.
            double otherwise = Numerals.parse(cell, other(mark));
            if (!Double.isNaN(value) && !Double.isNaN(otherwise)) {
                throw doubt(row, column, other(mark), "the file uses both marks");
            }
            value = Double.isNaN(value) ? otherwise : value;
        }
        if (!Double.isFinite(value)) {
            if (Numerals.isMissing(cell) || codes.contains(cell.toLowerCase(Locale.ROOT))) {
                return Double.NaN;
            }
            throw row.error(column, Row.quote(cell) + fault(cell, value));
        }
        for (double code : numericCodes) {
            if (value == code) {
                return Double.NaN;
            }
        }
        if (!warned && (value == -999 || value == -9999)) {
            warned = true;
            remarks.warn("The value " + cell + " on line " + row.line() + " was read as a number; if it means missing,"
                    + " give --missing=" + (long) value + ".");
        }
        return value;
    }

    private String fault(String cell, double value) {
        if (Double.isInfinite(value)) {
            return " is infinite; values must be finite or missing";
        }
        if (cell.matches("(?i)<.*|b\\.?d\\.?l\\.?|n\\.?d\\.?|lod")) {
            return " gives no detection limit; write the limit, as in <0.02, or name it as missing with --missing";
        }
        return Numerals.isNumber(cell)
                ? " does not have the decimal mark '" + mark + "' that the file is read with (--decimal)"
                : " is not a number; if it stands for a missing value, name it with --missing";
    }
}
