package dev.polyad.report.internal.plot;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** ISO 8601 labels as seconds on the clock that they were written in, and ticks at round dates. */
final class Dates {
    private static final Pattern ISO = Pattern.compile(
            "(\\d{4}-\\d\\d)(?:(-\\d\\d)(?:[T ](\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d+)?)?)(?:Z|[-+]\\d\\d:?\\d\\d)?)?)?");

    private record Step(ChronoUnit unit, int count, String pattern) {}

    private static final List<Step> STEPS = Stream.of(
                    steps(ChronoUnit.SECONDS, "uuuu-MM-dd HH:mm:ss", 1, 5, 15, 30),
                    steps(ChronoUnit.MINUTES, "uuuu-MM-dd HH:mm", 1, 5, 15, 30),
                    steps(ChronoUnit.HOURS, "uuuu-MM-dd HH:mm", 1, 3, 6, 12),
                    steps(ChronoUnit.DAYS, "uuuu-MM-dd", 1, 2, 7, 14),
                    steps(ChronoUnit.MONTHS, "uuuu-MM", 1, 2, 3, 6),
                    steps(ChronoUnit.YEARS, "uuuu", 1, 2, 5, 10, 20, 50, 100, 500, 2000))
            .flatMap(steps -> steps)
            .toList();

    private Dates() {}

    private static Stream<Step> steps(ChronoUnit unit, String pattern, int... counts) {
        return Arrays.stream(counts).mapToObj(count -> new Step(unit, count, pattern));
    }

    /** The seconds since 1970; NaN for text that is no date. */
    static double seconds(String label) {
        Matcher parts = ISO.matcher(label);
        if (!parts.matches()) {
            return Double.NaN;
        }
        try {
            LocalDateTime time = LocalDateTime.parse(parts.group(1) + Objects.toString(parts.group(2), "-01") + "T"
                    + Objects.toString(parts.group(3), "00:00"));
            return time.toEpochSecond(ZoneOffset.UTC) + time.get(ChronoField.NANO_OF_SECOND) * 1e-9;
        } catch (DateTimeParseException e) {
            return Double.NaN;
        }
    }

    static Scale scale(double low, double high) {
        return new Scale(low, high, false, length -> ticks(low, high, length));
    }

    private static List<Scale.Tick> ticks(double low, double high, double length) {
        Step step = STEPS.stream()
                .filter(s -> s.unit.getDuration().toSeconds() * s.count * length / (high - low)
                        >= Text.width("0".repeat(s.pattern.length())) + 18)
                .findFirst()
                .orElse(STEPS.get(STEPS.size() - 1));
        LocalDateTime first = LocalDateTime.ofEpochSecond((long) low, 0, ZoneOffset.UTC);
        LocalDateTime day = first.truncatedTo(ChronoUnit.DAYS);
        LocalDateTime time = switch (step.unit) {
            case YEARS -> day.withDayOfYear(1).withYear(day.getYear() / step.count * step.count);
            case MONTHS -> day.withDayOfYear(1);
            case SECONDS -> first.truncatedTo(ChronoUnit.MINUTES);
            default -> day;
        };
        DateTimeFormatter format = DateTimeFormatter.ofPattern(step.pattern, Locale.ROOT);
        List<Scale.Tick> ticks = new ArrayList<>();
        for (; time.toEpochSecond(ZoneOffset.UTC) <= high; time = time.plus(step.count, step.unit)) {
            if (time.toEpochSecond(ZoneOffset.UTC) >= low) {
                ticks.add(new Scale.Tick((double) time.toEpochSecond(ZoneOffset.UTC), format.format(time)));
            }
        }
        return ticks;
    }
}
