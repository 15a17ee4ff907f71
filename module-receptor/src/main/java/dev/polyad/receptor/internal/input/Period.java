package dev.polyad.receptor.internal.input;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Axis;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A stretch of samples, both ends included: dates in ISO 8601 to any precision, or else two samples' labels. */
public record Period(String from, String to) {

    private static final int MONTH_CHARACTERS = "0000-01".length();
    private static final int YEAR_CHARACTERS = "0000".length();
    private static final int MOST_MONTHS = 24;

    static Period of(JsonValue value) {
        value.allowing("from", "to");
        return new Period(value.get("from").label(), value.get("to").label());
    }

    /** The calendar months that have samples, or the years if those are many; none unless the labels are dates. */
    public static Map<String, int[]> calendar(Axis labelled) {
        Axis samples = Samples.dates(labelled);
        Map<String, int[]> periods = new TreeMap<>();
        if (areDates(samples)) {
            long months = samples.labels().stream()
                    .map(label -> label.substring(0, MONTH_CHARACTERS))
                    .distinct()
                    .count();
            for (String label : samples.labels()) {
                periods.computeIfAbsent(
                        label.substring(0, months > MOST_MONTHS ? YEAR_CHARACTERS : MONTH_CHARACTERS),
                        prefix -> IntStream.range(0, samples.labels().size())
                                .filter(i -> samples.label(i).startsWith(prefix))
                                .toArray());
            }
        }
        return periods;
    }

    private static boolean areDates(Axis samples) {
        return Samples.dates(samples).times().isPresent();
    }

    /** A date written to the second, so that 2009-04-01 and 2009-04-01T00:00 are one; any other label as it is. */
    static String normalized(String label) {
        int afterSite = label.lastIndexOf(' ') + 1;
        return Axis.time(label)
                .map(DateTimeFormatter.ISO_LOCAL_DATE_TIME::format)
                .or(() -> Axis.time(label.substring(afterSite))
                        .map(time ->
                                label.substring(0, afterSite) + DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time)))
                .orElse(label);
    }

    /** Whether it is a stretch of time, and so can be looked for among other samples too. */
    public boolean isDated() {
        return Axis.time(from).isPresent() && Axis.time(to).isPresent();
    }

    /** The samples that fall in it. */
    public int[] members(Axis samples) {
        if (areDates(samples) && isDated()) {
            String first = normalized(from);
            String end = to.replace(' ', 'T');
            Axis dates = Samples.dates(samples);
            return IntStream.range(0, samples.labels().size())
                    .filter(i -> {
                        String date = normalized(dates.label(i));
                        return date.compareTo(first) >= 0
                                && (date.compareTo(normalized(to)) <= 0 || date.startsWith(end));
                    })
                    .toArray();
        }
        for (String end : List.of(from, to)) {
            if (!samples.labels().contains(end)) {
                throw new InvalidInputException("a period ends at '" + end + "', which is no sample's label"
                        + (areDates(samples) ? " and no date of the form 2009-04-30" : "; the samples have no dates"));
            }
        }
        return IntStream.rangeClosed(
                        samples.labels().indexOf(from), samples.labels().lastIndexOf(to))
                .toArray();
    }
}
