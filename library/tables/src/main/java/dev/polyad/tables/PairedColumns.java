package dev.polyad.tables;

import dev.polyad.UnmatchedOptionException;
import dev.polyad.tables.text.Row;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Columns such as {@code SO4_unc}, which say something of another column and are no values of their own. */
final class PairedColumns {
    private static final String KIND = "(unc|uncert|uncertainty|err|error|sd|sigma|mdl|lod|dl)";
    private static final Pattern AFTER = Pattern.compile("(?i)(?<stem>.+?)[ _:.(-]+(?<kind>" + KIND + "|u)\\)?");
    private static final Pattern BEFORE = Pattern.compile("(?i)(?<kind>" + KIND + "|u)[ _:.(-]+(?<stem>.+?)\\)?");

    private PairedColumns() {}

    /** The names of the columns to read, by their places: those of one kind, or with no kind named the values themselves. */
    static Map<Integer, String> choose(Frame frame, int[] columns, String kind, Reading reading) {
        Map<String, Integer> byStem = new HashMap<>();
        Map<Integer, String> values = new TreeMap<>();
        for (int i : columns) {
            byStem.put(frame.heading(i).replaceFirst("(?i)[ _:.-]+(value|val|conc|concentration)$", ""), i);
            values.put(i, frame.heading(i));
        }
        Map<String, Map<Integer, String>> byKind = new TreeMap<>();
        for (int i : columns) {
            Stream.of(AFTER, BEFORE)
                    .map(form -> form.matcher(frame.heading(i)))
                    .filter(parts -> parts.matches() && byStem.containsKey(parts.group("stem")))
                    .findFirst()
                    .ifPresent(parts -> {
                        byKind.computeIfAbsent(parts.group("kind").toLowerCase(Locale.ROOT), any -> new TreeMap<>())
                                .put(i, parts.group("stem"));
                        values.remove(i);
                        values.replace(byStem.get(parts.group("stem")), parts.group("stem"));
                    });
        }
        if (kind.isEmpty() && !byKind.isEmpty()) {
            reading.remarks()
                    .note(
                            "The columns marked " + String.join(" and ", byKind.keySet())
                                    + " describe other columns, and are no values; --uncertainty-var or --column reads them by that mark.");
        }
        return kind.isEmpty()
                ? values
                : Optional.ofNullable(byKind.get(kind.toLowerCase(Locale.ROOT)))
                        .orElseThrow(() -> new UnmatchedOptionException(
                                Tables.COLUMN,
                                Row.quote(kind)
                                        + " neither heads the values of a long table, nor marks a column for each species"
                                        + (byKind.isEmpty()
                                                ? ""
                                                : " as " + String.join(" and ", byKind.keySet()) + " does")));
    }
}
