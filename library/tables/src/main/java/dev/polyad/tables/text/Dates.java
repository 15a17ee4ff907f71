package dev.polyad.tables.text;

import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Rewrites a column of dates in ISO 8601. */
public final class Dates {
    private static final String TIME = "(?:(?:T|,? +|_)(?<hour>\\d{1,2}):(?<minute>\\d\\d)"
            + "(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)? ?(?<half>[AP]M)?"
            + " ?(?<zone>Z|UTC|[-+]\\d\\d(?::?\\d\\d)?)?)?";
    private static final String DAY = "(?<day>\\d{1,2})";
    private static final String NAME = "(?<month>[a-z]{3,9})\\.?";
    private static final String YEAR = "(?<year>\\d{4}|\\d\\d)";

    /** The form that does not say whether the day comes first. */
    private static final Pattern EITHER_WAY = form("(?=.*/|.*-\\d{4})" + DAY + "[-/](?<month>\\d{1,2})[-/]" + YEAR);

    private static final List<Pattern> FORMS = List.of(
            form("(?<year>\\d{4})[-/.](?<month>\\d{1,2})[-/.]" + DAY),
            EITHER_WAY,
            form("(?=\\d\\d\\.\\d\\d|.*\\d{4})" + DAY + "\\. ?(?<month>\\d{1,2})\\. ?" + YEAR),
            form(DAY + "\\.?[- /]?" + NAME + "[- /,]*" + YEAR),
            form(NAME + "[- ]" + DAY + "[-, ]+" + YEAR));
    private static final int FIRST_TWO_DIGIT_YEAR = 1950;
    private static final int SECONDS_PER_DAY = 86_400;
    private static final int LONGEST_DATE = 50;
    private static final double DRIFT_SECONDS = 0.0095;
    /** Excel counts a 29 February 1900. */
    private static final int FALSE_LEAP_DAY = 60;

    private Dates() {}

    private static Pattern form(String date) {
        return Pattern.compile(date + TIME, Pattern.CASE_INSENSITIVE);
    }

    /** The parameter that settles 01/02/2024. */
    public static Parameter parameter() {
        return Parameter.choice(
                "date-order",
                List.of(TextOptions.AUTO, "dmy", "mdy", "text"),
                "whether the day or the month comes first in dates; text leaves them as they are");
    }

    /** Excel's count of days, from 1900 or in some workbooks from 1904, to the millisecond. Under one day it is a time.
     *
     * @param showsFraction if not, the few milliseconds by which a series of filled cells drifts are dropped
     */
    public static String ofSerial(double days, boolean from1904, boolean showsFraction) {
        LocalDate epoch = from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, days < FALSE_LEAP_DAY ? 31 : 30);
        double seconds = days * SECONDS_PER_DAY;
        boolean drifted = !showsFraction && Math.abs(seconds - Math.rint(seconds)) < DRIFT_SECONDS;
        LocalDateTime moment = epoch.atStartOfDay()
                .plus(Duration.ofMillis(Math.round(1000 * (drifted ? Math.rint(seconds) : seconds))));
        return days < 1 ? moment.toLocalTime().toString() : DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(moment);
    }

    /** Whether a cell has the form of a date. */
    public static boolean isDate(String cell) {
        return match(cell) != null;
    }

    private static @Nullable Matcher match(String cell) {
        for (int i = 0; i < FORMS.size() && cell.length() <= LONGEST_DATE; i++) {
            Matcher matcher = FORMS.get(i).matcher(cell);
            if (matcher.matches() && month(matcher.group("month")) >= 0) {
                return matcher;
            }
        }
        return null;
    }

    private static int month(String text) {
        if (Character.isDigit(text.charAt(0))) {
            return Integer.parseInt(text);
        }
        return Arrays.stream(Month.values())
                .filter(month -> month.name().startsWith(text.toUpperCase(Locale.ROOT)))
                .mapToInt(Month::getValue)
                .findFirst()
                .orElse(-1);
    }

    /** The labels in ISO 8601 if most are dates, with times only as exact as some label needs; otherwise nothing. */
    public static Optional<List<String>> normalise(List<String> labels, Sheet sheet, Parameters parameters)
            throws IOException {
        String order = TextOptions.valueOf(parameters, "date-order");
        if (order.equals("text") || labels.stream().filter(Dates::isDate).count() * 2 <= labels.size()) {
            return Optional.empty();
        }
        boolean monthFirst = order.equals(TextOptions.AUTO) ? monthComesFirst(labels, sheet) : order.equals("mdy");
        List<String> full = new ArrayList<>();
        for (String label : labels) {
            Matcher date = match(label);
            try {
                full.add(date == null ? "" : iso(date, monthFirst));
            } catch (DateTimeException e) {
                throw sheet.errorAt(
                        label,
                        Row.quote(label) + " is no valid date; see --date-order, whose 'text' keeps it as it is");
            }
        }
        int needless = Stream.of("T00:00:00", ":00")
                .filter(zeros -> full.stream().allMatch(date -> date.isEmpty() || date.matches(".{10,16}" + zeros)))
                .mapToInt(String::length)
                .findFirst()
                .orElse(0);
        return Optional.of(IntStream.range(0, labels.size())
                .mapToObj(i -> full.get(i).isEmpty()
                        ? labels.get(i)
                        : full.get(i).substring(0, full.get(i).length() - needless))
                .toList());
    }

    private static boolean monthComesFirst(List<String> labels, Sheet sheet) throws IOException {
        String doubtful = null;
        for (String label : labels) {
            Matcher date = match(label);
            if (date != null && date.pattern().equals(EITHER_WAY)) {
                int first = Integer.parseInt(date.group("day"));
                int second = Integer.parseInt(date.group("month"));
                if (Math.max(first, second) > Month.DECEMBER.getValue()) {
                    return second > first;
                }
                doubtful = doubtful == null && first != second ? label : doubtful;
            }
        }
        if (doubtful != null) {
            throw sheet.errorAt(
                    doubtful,
                    "in " + Row.quote(doubtful) + " the day or the month may come first, and no other date says"
                            + " which; give --date-order dmy or --date-order mdy");
        }
        return false;
    }

    private static String iso(Matcher date, boolean monthFirst) {
        int year = field(date, "year");
        if (date.group("year").length() == 2) {
            year = FIRST_TWO_DIGIT_YEAR + Math.floorMod(year - FIRST_TWO_DIGIT_YEAR, 100);
        }
        int day = field(date, "day");
        int month = month(date.group("month"));
        boolean swapped = monthFirst && date.pattern().equals(EITHER_WAY);
        int hour = field(date, "hour");
        if (date.group("half") != null) {
            hour = hour % 12 + (date.group("half").equalsIgnoreCase("PM") ? 12 : 0);
        }
        LocalDate calendarDay = LocalDate.of(year, swapped ? day : month, swapped ? month : day);
        // Monitoring networks write the midnight that ends a day as 24:00.
        LocalDateTime moment = hour == 24
                ? calendarDay.plusDays(1).atTime(0, field(date, "minute"))
                : calendarDay.atTime(hour, field(date, "minute"));
        String nanoseconds = (Objects.toString(date.group("fraction"), "") + "000000000").substring(0, 9);
        String text = DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(
                moment.withSecond(field(date, "second")).withNano(Integer.parseInt(nanoseconds)));
        String zone = date.group("zone");
        return zone == null ? text : text + ZoneOffset.of(Character.isLetter(zone.charAt(0)) ? "Z" : zone);
    }

    private static int field(Matcher date, String name) {
        return Integer.parseInt(Objects.toString(date.group(name), "0"));
    }
}
