package dev.polyad.receptor.internal.input;

import dev.polyad.data.Axis;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What the samples' labels say: a date, and for several sites the site before it, as in "North 2023-01-03". */
public final class Samples {
    static final Pattern SITE = Pattern.compile("(?i)\\b(site|station|stn|location|monitor)|site ?(id|code|name)");

    private Samples() {}

    /** The labels without their sites, if they then are dates; otherwise as they are. */
    public static Axis dates(Axis samples) {
        if (samples.times().isPresent()) {
            return samples;
        }
        Axis ends = Axis.of(
                "date",
                samples.labels().stream()
                        .map(label -> label.substring(label.lastIndexOf(' ') + 1))
                        .toList());
        return ends.times().isPresent() ? ends : samples;
    }

    /** The samples of each site; none unless there are several sites, each with several samples on average. */
    public static Map<String, int[]> sites(Axis samples) {
        if (samples.times().isPresent()
                || (dates(samples).times().isEmpty()
                        && !SITE.matcher(samples.name()).find())) {
            return Map.of();
        }
        Map<String, int[]> sites =
                grouped(samples.labels().size(), i -> samples.label(i).replaceFirst("(?s) [^ ]*$", ""));
        return sites.size() > 1 && 2 * sites.size() <= samples.labels().size() ? sites : Map.of();
    }

    /** The indices below a count by some key, in the order in which the keys first occur. */
    public static <K> Map<K, int[]> grouped(int count, IntFunction<K> key) {
        return IntStream.range(0, count)
                .boxed()
                .collect(Collectors.groupingBy(
                        key::apply,
                        LinkedHashMap::new,
                        Collectors.collectingAndThen(
                                Collectors.toList(),
                                members -> members.stream().mapToInt(i -> i).toArray())));
    }
}
