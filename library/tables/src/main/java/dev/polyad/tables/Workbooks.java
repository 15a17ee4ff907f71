package dev.polyad.tables;

import dev.polyad.AmbiguousFileException;
import dev.polyad.InvalidInputException;
import dev.polyad.spi.Parameters;
import dev.polyad.tables.text.Dates;
import dev.polyad.tables.text.Numerals;
import dev.polyad.tables.text.Sheet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What is the same in every kind of Excel's workbooks. */
public final class Workbooks {
    private static final Pattern NOT_A_DATE_CODE = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].");
    private static final Pattern BUILT_IN_DATE = Pattern.compile("1[4-9]|2[0-27-9]|3[0-6]|5[0-8]");
    private static final double LAST_SERIAL_DAY = 2_958_465;

    private Workbooks() {}

    /** Whether a format of numbers shows days, years or hours. A built-in one has no code. */
    public static boolean showsDate(String id, @Nullable String code) {
        return code == null
                ? BUILT_IN_DATE.matcher(id).matches()
                : NOT_A_DATE_CODE.matcher(code).replaceAll("").matches("(?i)(?!standard).*[dyh].*");
    }

    /** A number in such a format, as a date if it can be one. */
    public static String date(String serial, boolean from1904, @Nullable String code) {
        double days = Numerals.guess(serial);
        return days >= 0 && days <= LAST_SERIAL_DAY
                ? Dates.ofSerial(days, from1904, code != null && code.matches("(?i).*s[.,]0.*"))
                : serial;
    }

    /** The sheet that {@code --sheet} names, or else the only one with a table of numbers. */
    public static Sheet choose(Map<String, Sheet> sheets, Parameters parameters) throws IOException {
        List<String> names = new ArrayList<>();
        for (Map.Entry<String, Sheet> sheet : sheets.entrySet()) {
            if (parameters.isGiven("sheet")
                    ? sheet.getKey().equalsIgnoreCase(parameters.text("sheet"))
                    : sheets.size() == 1 || holdsNumbers(sheet.getValue())) {
                names.add(sheet.getKey());
            }
        }
        if (names.size() != 1) {
            String wanted =
                    parameters.isGiven("sheet") ? "is named '" + parameters.text("sheet") + "'" : "holds numbers";
            throw names.isEmpty()
                    ? new InvalidInputException(
                            "no sheet " + wanted + "; there are " + String.join(", ", sheets.keySet()))
                    : new AmbiguousFileException("several sheets could be meant", "sheet", String.join(", ", names));
        }
        return Objects.requireNonNull(sheets.get(names.get(0)));
    }

    private static boolean holdsNumbers(Sheet sheet) throws IOException {
        return sheet.head(0).stream()
                        .mapToInt(row -> row.count(Numerals::isNumber))
                        .sum()
                > 1;
    }
}
