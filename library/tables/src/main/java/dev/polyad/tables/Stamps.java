package dev.polyad.tables;

import dev.polyad.data.Axis;
import dev.polyad.tables.text.Numerals;
import dev.polyad.tables.text.Row;
import java.io.IOException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Dates that are written as numbers, or in several columns. */
final class Stamps {
    private static final Pattern HEADING =
            Pattern.compile("(?i)date|datum|time|stamp|utc|t_?series|epoch|^(start|day|data|fecha|ymd|yyyymmdd.*)$");
    private static final Pattern CLOCK =
            Pattern.compile("(?i)(\\d{1,2})[:h](\\d\\d)(?::(\\d\\d)(?:\\.\\d+)?)? ?([AP]M)?");
    private static final int SECONDS_PER_DAY = 86_400;

    /** The ranges do not overlap for dates from about 1980 to 2040. */
    enum Kind {
        CALENDAR("year, month and day", 0, 0, 1, 0),
        EXCEL("Excel's dates", 20_090, 60_000, SECONDS_PER_DAY, -25_569),
        MATLAB("MATLAB's dates", 715_000, 750_000, SECONDS_PER_DAY, -719_529),
        UNIX("seconds since 1970", 3e8, 2.3e9, 1, 0),
        IGOR("seconds since 1904, as Igor Pro counts them", 2.3e9, 4.4e9, 1, -24_107),
        UNIX_MILLISECONDS("milliseconds since 1970", 3e11, 2.3e12, 1e-3, 0);

        final String words;
        private final double least;
        private final double most;
        private final double seconds;
        private final long epochDay;

        Kind(String words, double least, double most, double seconds, long epochDay) {
            this.words = words;
            this.least = least;
            this.most = most;
            this.seconds = seconds;
            this.epochDay = epochDay;
        }

        private boolean holds(double number) {
            return this == CALENDAR ? calendar(number).isPresent() : number > least && number < most;
        }

        String toDate(double number) {
            return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(
                    this == CALENDAR
                            ? calendar(number).orElseThrow()
                            : LocalDate.ofEpochDay(epochDay).atStartOfDay().plusSeconds(Math.round(number * seconds)));
        }
    }

    private Stamps() {}

    /** As in 20230103, which hours, minutes and seconds may follow. */
    private static Optional<LocalDateTime> calendar(double number) {
        String digits = Long.toString((long) number);
        if (number != Math.rint(number) || !digits.matches("(19|20)\\d{6}(\\d\\d){0,3}")) {
            return Optional.empty();
        }
        String full = digits + "000000";
        boolean endsDay = full.startsWith("24", 8);
        return Axis.time(full.replaceFirst(
                        "(....)(..)(..)(..)(..)(..).*", "$1-$2-$3T" + (endsDay ? "00" : "$4") + ":$5:$6"))
                .map(time -> time.plusDays(endsDay ? 1 : 0));
    }

    /** How some numbers are dates, if their heading says that they are. Counts of days need the word "date", since a time in seconds may be as large. */
    static Optional<Kind> kindOf(String heading, double[] numbers) {
        return Arrays.stream(Kind.values())
                .filter(kind -> numbers.length > 0
                        && HEADING.matcher(heading).find()
                        && (kind.seconds != SECONDS_PER_DAY || heading.matches("(?is).*(date|datum).*"))
                        && Arrays.stream(numbers).allMatch(kind::holds))
                .findFirst();
    }

    static boolean isClock(String cell) {
        return CLOCK.matcher(cell).matches();
    }

    /** The dates that the cells of some columns make together, each list being one column's. */
    static Labels combined(Map<Role, List<String>> parts, String heading, Reading reading) throws IOException {
        List<String> days = parts.containsKey(Role.DATE)
                ? Labels.of(HEADING.matcher(heading).find() ? heading : "date", parts.get(Role.DATE), reading)
                        .texts()
                : fromCalendar(parts);
        List<String> times = parts.getOrDefault(Role.TIME, List.of());
        double[] numbers = times.stream()
                .mapToDouble(Numerals::guess)
                .filter(Double::isFinite)
                .toArray();
        double largest = Arrays.stream(numbers).max().orElse(0);
        List<String> full = new ArrayList<>();
        for (int i = 0; i < days.size(); i++) {
            Optional<LocalDateTime> day = Axis.time(days.get(i));
            if (day.isEmpty() || times.isEmpty()) {
                full.add(days.get(i));
                continue;
            }
            double seconds = seconds(times.get(i), largest)
                    + (parts.containsKey(Role.MINUTE)
                            ? 60 * Numerals.guess(parts.get(Role.MINUTE).get(i))
                            : 0);
            if (!(seconds >= 0 && seconds <= SECONDS_PER_DAY)) {
                throw reading.sheet()
                        .errorAt(
                                times.get(i),
                                Row.quote(times.get(i))
                                        + " is no time of day; --column-roles says what else its column is");
            }
            full.add(DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(
                    day.get().toLocalDate().atStartOfDay().plusSeconds(Math.round(seconds))));
        }
        return Labels.of("", full, reading);
    }

    private static List<String> fromCalendar(Map<Role, List<String>> parts) {
        List<String> years = parts.getOrDefault(Role.YEAR, List.of());
        return IntStream.range(0, years.size())
                .mapToObj(i -> Stream.of(Role.YEAR, Role.MONTH, Role.DAY)
                        .map(role ->
                                parts.containsKey(role) ? parts.get(role).get(i).replaceFirst("\\.0*$", "") : "1")
                        .collect(Collectors.joining("-")))
                .toList();
    }

    /** A number is a share of the day, an hour, or hours and minutes as in 1330, as the column's largest shows. */
    private static double seconds(String cell, double largest) {
        Matcher clock = CLOCK.matcher(cell);
        if (clock.matches()) {
            int hour = Integer.parseInt(clock.group(1));
            hour = clock.group(4) == null ? hour : hour % 12 + (clock.group(4).equalsIgnoreCase("PM") ? 12 : 0);
            return 3600.0 * hour
                    + 60 * Integer.parseInt(clock.group(2))
                    + Integer.parseInt(Objects.toString(clock.group(3), "0"));
        }
        double number = Numerals.guess(cell);
        return largest < 1
                ? number * SECONDS_PER_DAY
                : largest <= 24 ? 3600 * number : 3600 * Math.floor(number / 100) + 60 * (number % 100);
    }
}
