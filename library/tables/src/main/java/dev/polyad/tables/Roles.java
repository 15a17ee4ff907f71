package dev.polyad.tables;

import dev.polyad.InvalidInputException;
import dev.polyad.UnmatchedOptionException;
import dev.polyad.tables.text.Dates;
import dev.polyad.tables.text.Numerals;
import dev.polyad.tables.text.Row;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The role of each column of a table, from the user's option, its heading and its first cells. */
final class Roles {
    static final String OPTION = "column-roles";

    private static final String NUMBER = "(id|ids|no|nr|num|number|#|code|name|index|identifier)";
    private static final Pattern SITE =
            Pattern.compile("(aqs|epa|sampling|monitoring|local)?(site|station|stn|location|loc|monitor|city)" + NUMBER
                    + "?|(aqs|epa)(id|code)|(state|county)code");
    private static final Pattern NAMED_ID =
            Pattern.compile("(sample|filter|lab|run|record|row|obs|case|batch|analysis)" + NUMBER + "|id|sample");
    /** These could be measured in a table that is not one of samples. */
    private static final Pattern BARE_ID = Pattern.compile(
            NUMBER
                    + "|filter|row|obs|run|record|unnamed\\d+|weekday|dayof(week|year)|dow|doy|julian(day)?|week|season|quarter");

    private static final Pattern REMARK =
            Pattern.compile("(remark|comment|note|observation|description|qualifier|flag)s?|status");
    private static final Pattern HOUR =
            Pattern.compile("(start|local)?(hour|hr|hh|time)s?(ofday|local|utc|lst|gmt|start|ending)?");

    private final Frame frame;
    private final Reading reading;
    private final Role[] roles;
    private final boolean[] given;

    Roles(Frame frame, Reading reading) {
        this.frame = frame;
        this.reading = reading;
        roles = new Role[frame.columns().length];
        given = new boolean[roles.length];
        Arrays.setAll(roles, this::guess);
        if (reading.parameters().isGiven(OPTION)) {
            Arrays.stream(reading.option(OPTION).split(",", -1)).forEach(this::assign);
        }
        keepOneDate();
    }

    /** A heading in lower case, without a remark in brackets or anything between its words. */
    static String squeezed(String heading) {
        return heading.toLowerCase(Locale.ROOT)
                .replaceFirst("(?s) ?[(\\[].*", "")
                .replaceAll("[^\\p{L}\\d#]", "");
    }

    private void assign(String entry) {
        int equals = entry.lastIndexOf('=');
        Role role = Map.of(
                        "value",
                        Role.VALUE,
                        "date",
                        Role.DATE,
                        "time",
                        Role.TIME,
                        "site",
                        Role.SITE,
                        "id",
                        Role.ID,
                        "remark",
                        Role.REMARK)
                .get(entry.substring(equals + 1).strip().toLowerCase(Locale.ROOT));
        if (equals < 0 || role == null) {
            throw new InvalidInputException("--" + OPTION
                    + " takes HEADING=ROLE between commas, where a role is value, date, time, site, id or remark; not "
                    + Row.quote(entry));
        }
        String name = entry.substring(0, equals).strip();
        int column = frame.find(name)
                .orElseThrow(() -> new UnmatchedOptionException(OPTION, "no column is headed " + Row.quote(name)));
        roles[column] = role;
        given[column] = true;
        if (role == Role.DATE && !holdsDates("date", column)) {
            throw new InvalidInputException(
                    "--" + OPTION + ": the column " + Row.quote(name) + " holds no dates of a known kind");
        }
    }

    private boolean holdsDates(String heading, int i) {
        List<String> cells = frame.firstCells(i);
        return !reading.option("date-order").equals("text")
                && (frame.isText(i, reading)
                        ? 2 * cells.stream().filter(Dates::isDate).count() > cells.size()
                        : Stamps.kindOf(
                                        heading,
                                        cells.stream()
                                                .mapToDouble(Numerals::guess)
                                                .toArray())
                                .isPresent());
    }

    private Role guess(int i) {
        String heading = squeezed(frame.heading(i));
        boolean text = frame.isText(i, reading);
        if (holdsDates(frame.heading(i), i)) {
            return Role.DATE;
        }
        if (text) {
            List<String> cells = frame.firstCells(i);
            if (2 * cells.stream().filter(Stamps::isClock).count() > cells.size()) {
                return Role.TIME;
            }
            return SITE.matcher(heading).matches()
                    ? Role.SITE
                    : NAMED_ID.matcher(heading).matches()
                                    || BARE_ID.matcher(heading).matches()
                            ? Role.ID
                            : REMARK.matcher(heading).matches()
                                            || cells.stream().noneMatch(Numerals::isValue)
                                    ? Role.REMARK
                                    : Role.VALUE;
        }
        if (REMARK.matcher(heading).matches()) {
            return Role.REMARK;
        }
        boolean labels = SITE.matcher(heading).matches()
                || NAMED_ID.matcher(heading).matches()
                || BARE_ID.matcher(heading).matches()
                || (heading.matches("|x1?") && i == 0);
        boolean timing =
                HOUR.matcher(heading).matches() || heading.matches("year|yr|yyyy|month|mon|day|dd|minutes?|min");
        // NO is nitric oxide.
        return (labels || timing) && !frame.heading(i).startsWith("NO")
                ? ofNumbers(
                        heading,
                        frame.firstCells(i).stream()
                                .mapToDouble(Numerals::guess)
                                .filter(Double::isFinite)
                                .toArray(),
                        labels)
                : Role.VALUE;
    }

    private static Role ofNumbers(String heading, double[] numbers, boolean labels) {
        boolean whole = Arrays.stream(numbers).allMatch(x -> x == Math.rint(x) && x >= 0);
        double most = Arrays.stream(numbers).max().orElse(Double.NaN);
        if (labels) {
            return !whole ? Role.VALUE : SITE.matcher(heading).matches() ? Role.SITE : Role.ID;
        }
        if (HOUR.matcher(heading).matches()) {
            return most <= 24
                            || (whole && most <= 2400 && Arrays.stream(numbers).allMatch(x -> x % 100 < 60))
                    ? Role.TIME
                    : Role.ID;
        }
        return !whole
                ? Role.VALUE
                : heading.startsWith("y") && most >= 1900 && most < 2100
                        ? Role.YEAR
                        : heading.startsWith("mo") && most <= 12
                                ? Role.MONTH
                                : heading.startsWith("d") && most <= 31
                                        ? Role.DAY
                                        : heading.startsWith("mi") && most < 60 ? Role.MINUTE : Role.ID;
    }

    /** Of several columns for one part of the date, keeps the first of the most precise. The others become identifiers. */
    private void keepOneDate() {
        for (Role part : Role.values()) {
            int[] found = part.isPartOfDate() ? with(part) : new int[0];
            int best = Arrays.stream(found)
                    .reduce((a, b) -> (given[b] && !given[a])
                                    || (part == Role.DATE
                                            && !given[a]
                                            && !hasTimes(a)
                                            && hasTimes(b)
                                            && !frame.heading(b).matches("(?is).*(end|stop).*"))
                            ? b
                            : a)
                    .orElse(-1);
            Arrays.stream(found).filter(i -> i != best).forEach(i -> roles[i] = Role.ID);
        }
        int[] date = with(Role.DATE);
        boolean dated = isDated();
        boolean timed = date.length > 0 && hasTimes(date[0]);
        boolean hourly = with(Role.TIME).length > 0;
        for (int i = 0; i < roles.length; i++) {
            boolean idle = switch (roles[i]) {
                case YEAR, MONTH, DAY -> date.length > 0 || !dated;
                case TIME -> timed || !dated;
                case MINUTE -> timed || !dated || !hourly;
                default -> false;
            };
            roles[i] = idle ? Role.ID : roles[i];
        }
    }

    /** Whether a column of dates has times other than midnight. */
    private boolean hasTimes(int i) {
        return frame.firstCells(i).stream()
                .anyMatch(cell -> Numerals.isNumber(cell)
                        ? Numerals.guess(cell) % 1 != 0 || Numerals.guess(cell) > 1e8
                        : cell.matches("[^:]*\\d:\\d.*") && !cell.matches(".*([ T]0?0:00(:00)?Z?|12:00(:00)? ?AM)"));
    }

    boolean isDated() {
        return with(Role.DATE).length > 0 || (with(Role.YEAR).length > 0 && with(Role.MONTH).length > 0);
    }

    /** Whether the user or the heading leaves no doubt that a column holds no values, whatever the table is of. */
    boolean isPlainlyNoValue(int i) {
        String heading = squeezed(frame.heading(i));
        return roles[i] != Role.VALUE
                && (given[i]
                        || roles[i] == Role.SITE
                        || NAMED_ID.matcher(heading).matches()
                        || REMARK.matcher(heading).matches());
    }

    boolean isGiven(int i) {
        return given[i];
    }

    Role of(int i) {
        return roles[i];
    }

    int[] with(Role role) {
        return IntStream.range(0, roles.length).filter(i -> roles[i] == role).toArray();
    }

    int[] partsOfDate() {
        return IntStream.range(0, roles.length)
                .filter(i -> roles[i].isPartOfDate())
                .toArray();
    }
}
