package dev.polyad.tables;

import dev.polyad.tables.text.Row;
import dev.polyad.tensor.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Which columns of a long table make its modes and its values. All count within the table, not the sheet.
 *
 * @param keys for each mode its columns: one, or those of a site or of a date
 * @param species the mode that lists what was measured, or −1
 * @param units the column of units, or −1
 */
record LongColumns(List<int[]> keys, int value, int species, int units) {
    static final Pattern VALUE = Pattern.compile(
            "(?i)(values?|val|intensity|signal|counts?|conc|concentration|measurement|reading|response|result|amount|fluorescence|absorbance|rating)( ?[(\\[].*)?");

    private static final Pattern NETWORK_VALUE =
            Pattern.compile("samplemeasurement|arithmeticmean|factvalue|conc(entration)?[nu]gm3");
    private static final Pattern SPECIES = Pattern.compile(
            "(species|element|compound|analyte|pollutant|param|parameter|variable|component|chemical)(code|name|id)?");
    private static final Pattern UNITS = Pattern.compile("units?(ofmeasure)?");
    private static final Pattern DESCRIBES = Pattern.compile(
            "unc(ert(ainty)?)?|err(or)?|sd|sigma|mdl|lod|dl|detectionlimit|poc|lat(itude)?|lon(g|gitude)?|elev(ation)?|datum|method.*|dataset|network|state(name)?|county(name)?|(sample)?duration");

    private static final int MANY_ROWS = 250;

    /** Every column but the last is a mode. */
    static LongColumns plain(Frame frame) {
        int last = frame.columns().length - 1;
        return new LongColumns(
                IntStream.range(0, Math.min(last, Shape.MAX_ORDER + 1))
                        .mapToObj(i -> new int[] {i})
                        .toList(),
                last,
                -1,
                -1);
    }

    /** For a table that has headings for its species and its values, or whose column of values was named or is not the last. */
    static Optional<LongColumns> headed(Frame frame, Reading reading, Roles roles, String named) {
        int[] species = matching(frame, SPECIES);
        int value = (named.isEmpty()
                        ? IntStream.range(0, frame.columns().length)
                                .filter(i -> !frame.isText(i, reading)
                                        && (species.length > 0
                                                ? headsValues(frame.heading(i))
                                                : i < frame.columns().length - 1
                                                        && frame.heading(i).equalsIgnoreCase("value")))
                                .findFirst()
                        : frame.find(named))
                .orElse(-1);
        if (value < 0) {
            return Optional.empty();
        }
        int measured = Arrays.stream(species)
                .filter(i -> frame.isText(i, reading))
                .findFirst()
                .orElse(species.length > 0 ? species[0] : -1);
        List<int[]> keys = new ArrayList<>(List.of(roles.with(Role.SITE), roles.partsOfDate()));
        keys.removeIf(key -> key.length == 0);
        List<int[]> identifiers = new ArrayList<>();
        for (int i = 0; i < frame.columns().length; i++) {
            String heading = Roles.squeezed(frame.heading(i));
            boolean describes = (i > value && value > 0)
                    || DESCRIBES.matcher(heading).matches()
                    || UNITS.matcher(heading).matches()
                    || SPECIES.matcher(heading).matches()
                    || headsValues(frame.heading(i))
                    || (!named.isEmpty()
                            && roles.of(i) == Role.VALUE
                            && distinct(frame, i) > 0.9 * frame.body().size()
                            && species.length > 0)
                    || (roles.of(i) == Role.REMARK && roles.isPlainlyNoValue(i));
            if (i == measured
                    || (i != value
                            && !describes
                            && roles.of(i) != Role.SITE
                            && !roles.of(i).isPartOfDate())) {
                (roles.of(i) == Role.ID && i != measured ? identifiers : keys).add(new int[] {i});
            }
        }
        identifiers.removeIf(key -> roles.isDated() && addsNothing(frame, key[0], keys, roles.partsOfDate()));
        keys.addAll(identifiers);
        keys.sort(Comparator.comparingInt(key -> key[0]));
        // If only the heading suggests a long table, the labels must repeat as in a grid. The fastest-changing mode may
        // not have repeated yet.
        long unrepeated = keys.stream()
                .filter(key -> distinct(frame, key) == frame.body().size())
                .count();
        boolean doubtful = named.isEmpty()
                && species.length == 0
                && unrepeated > (frame.body().size() > MANY_ROWS ? 1 : 0);
        return keys.size() < 2 || doubtful
                ? Optional.empty()
                : Optional.of(new LongColumns(
                        keys,
                        value,
                        IntStream.range(0, keys.size())
                                .filter(mode -> keys.get(mode)[0] == measured)
                                .findFirst()
                                .orElse(-1),
                        Arrays.stream(matching(frame, UNITS)).findFirst().orElse(-1)));
    }

    private static boolean headsValues(String heading) {
        return VALUE.matcher(heading).matches()
                || NETWORK_VALUE.matcher(Roles.squeezed(heading)).matches();
    }

    private static int[] matching(Frame frame, Pattern heading) {
        return IntStream.range(0, frame.columns().length)
                .filter(i -> heading.matcher(Roles.squeezed(frame.heading(i))).matches())
                .toArray();
    }

    /** An identifier is no mode if the first rows differ without it, and it never recurs on another date. */
    private static boolean addsNothing(Frame frame, int identifier, List<int[]> keys, int[] date) {
        int[] onDate =
                IntStream.concat(IntStream.of(identifier), Arrays.stream(date)).toArray();
        return distinct(frame, keys.stream().flatMapToInt(Arrays::stream).toArray())
                        == frame.body().size()
                && (distinct(frame, identifier) == distinct(frame, onDate)
                        || (distinct(frame, date) == distinct(frame, onDate)
                                && !Frame.headsLabels(frame.heading(identifier))));
    }

    private static long distinct(Frame frame, int... columns) {
        return frame.body().stream()
                .map(row -> Arrays.stream(columns)
                        .mapToObj(i -> row.cell(frame.columns()[i]))
                        .toList())
                .distinct()
                .count();
    }

    /** Says which columns are neither a mode nor the values. */
    void remark(Frame frame, Reading reading) {
        String others = IntStream.range(0, frame.columns().length)
                .filter(i -> i != value
                        && i != units
                        && keys.stream().flatMapToInt(Arrays::stream).noneMatch(key -> key == i))
                .mapToObj(i -> Row.quote(frame.heading(i)))
                .collect(Collectors.joining(", "));
        if (!others.isEmpty()) {
            reading.remarks()
                    .note("The column " + Row.quote(frame.heading(value)) + " of the long table was read, and not "
                            + others + "; --uncertainty-var or --column reads another.");
        }
    }
}
