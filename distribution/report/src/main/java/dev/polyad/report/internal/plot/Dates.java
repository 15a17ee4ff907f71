package dev.polyad.report.internal.plot;

import dev.polyad.data.Axis;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

/** ISO 8601 labels as seconds on the clock that they were written in, and ticks at round dates. */
final class Dates {

    /** The width of a shrunken gap, as a share of the time that has data. */
    private static final double GAP_BAND_SHARE = 0.04;

    /** A stretch of time without data. */
    record Gap(double from, double to) {
        double length() {
            return to - from;
        }
    }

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
        return Axis.time(label)
                .map(time -> time.toEpochSecond(ZoneOffset.UTC) + time.get(ChronoField.NANO_OF_SECOND) * 1e-9)
                .orElse(Double.NaN);
    }

    /** A time axis on which the given stretches, which hold no data, shrink to narrow bands without ticks. */
    static Scale scale(double low, double high, List<Gap> gaps) {
        double used = high - low - gaps.stream().mapToDouble(Gap::length).sum();
        double band = GAP_BAND_SHARE * used;
        DoubleUnaryOperator warp = time -> {
            double warped = time;
            for (Gap gap : gaps) {
                warped -= Math.max(0, Math.min(gap.length(), time - gap.from)) * (1 - band / gap.length());
            }
            return warped;
        };
        return new Scale(low, high, warp, length -> {
            double pixelsPerSecond = length / (used + band * gaps.size());
            List<Scale.Tick> kept = new ArrayList<>();
            double previous = Double.NEGATIVE_INFINITY;
            for (Scale.Tick tick : ticks(low, high, pixelsPerSecond)) {
                double at = pixelsPerSecond * warp.applyAsDouble(tick.value());
                boolean inGap = gaps.stream().anyMatch(gap -> tick.value() > gap.from && tick.value() < gap.to);
                if (!inGap && at - previous >= Text.width(tick.label()) + 8) {
                    kept.add(tick);
                    previous = at;
                }
            }
            return kept;
        });
    }

    private static List<Scale.Tick> ticks(double low, double high, double pixelsPerSecond) {
        Step step = STEPS.stream()
                .filter(s -> s.unit.getDuration().toSeconds() * s.count * pixelsPerSecond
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
