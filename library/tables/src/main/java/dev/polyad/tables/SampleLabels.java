package dev.polyad.tables;

import dev.polyad.data.Axis;
import dev.polyad.data.Table;
import dev.polyad.tables.text.Row;
import java.io.IOException;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One label for each row of a table of samples: its date, or else its identifier, after its site if there are several. */
final class SampleLabels {
    private final Frame frame;
    private final Reading reading;
    private final Roles roles;
    /** The cells of each column that holds no values, by its place in the table. */
    private final Map<Integer, List<String>> cells;

    private final int rows;

    SampleLabels(Frame frame, Reading reading, Roles roles, Map<Integer, List<String>> cells, int rows) {
        this.frame = frame;
        this.reading = reading;
        this.roles = roles;
        this.cells = cells;
        this.rows = rows;
    }

    private List<String> column(int i) {
        return Objects.requireNonNull(cells.get(i));
    }

    private List<String> joined(int[] columns, String between) {
        return IntStream.range(0, rows)
                .mapToObj(row -> Arrays.stream(columns)
                        .mapToObj(i -> column(i).get(row))
                        .collect(Collectors.joining(between))
                        .strip())
                .toList();
    }

    private static int distinct(List<String> labels) {
        return new HashSet<>(labels).size();
    }

    /** The axis. A note says how each column was taken, and a table keeps the identifiers that the labels lack. */
    Axis axis() throws IOException {
        int[] identifiers = cells.keySet().stream()
                .mapToInt(i -> i)
                .filter(i -> roles.of(i) == Role.ID || roles.of(i) == Role.VALUE)
                .toArray();
        int[] naming = roles.isDated()
                ? roles.partsOfDate()
                : Arrays.stream(identifiers.length > 0 ? identifiers : roles.with(Role.REMARK))
                        .filter(i -> identifiers.length > 0 || i == 0)
                        .toArray();
        List<String> own = roles.isDated()
                ? dates(naming)
                : naming.length > 0
                        ? joined(naming, " ")
                        : IntStream.rangeClosed(1, rows)
                                .mapToObj(Integer::toString)
                                .toList();
        int[] sites = roles.with(Role.SITE).length > 0 ? roles.with(Role.SITE) : tellingApart(own);
        Map<String, String> spellings = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        List<String> site = joined(sites, " ").stream()
                .map(name -> spellings.computeIfAbsent(name, first -> first))
                .toList();
        boolean several = distinct(site) > 1;
        List<String> labels = IntStream.range(0, rows)
                .mapToObj(
                        row -> several ? (site.get(row) + " " + own.get(row).replace(' ', '_')).strip() : own.get(row))
                .toList();
        reading.remarks()
                .note("Columns that hold no values: "
                        + cells.keySet().stream()
                                .map(i -> (frame.heading(i).isEmpty()
                                                ? "column " + (frame.columns()[i] + 1)
                                                : Row.quote(frame.heading(i)))
                                        + " as "
                                        + (Arrays.stream(sites).anyMatch(i::equals)
                                                        ? Role.SITE
                                                        : roles.of(i) == Role.VALUE ? Role.ID : roles.of(i))
                                                .words)
                                .collect(Collectors.joining(", "))
                        + ". --" + Roles.OPTION + " says otherwise.");
        if (roles.isDated() && identifiers.length > 0) {
            Table table = Table.titled("Sample identifiers")
                    .inSection("Input")
                    .forExportOnly()
                    .column("sample", labels);
            for (int i : identifiers) {
                table = table.column(frame.heading(i).isEmpty() ? "row" : frame.heading(i), column(i));
            }
            reading.remarks().table(table);
        }
        return Axis.of(
                several
                        ? "site " + (roles.isDated() ? "date" : "sample")
                        : naming.length == 1 ? frame.heading(naming[0]) : roles.isDated() ? "date" : "sample",
                labels);
    }

    private List<String> dates(int[] columns) throws IOException {
        Map<Role, List<String>> parts = new EnumMap<>(Role.class);
        Arrays.stream(columns).forEach(i -> parts.put(roles.of(i), column(i)));
        return Stamps.combined(
                        parts,
                        Arrays.stream(roles.with(Role.DATE))
                                .mapToObj(frame::heading)
                                .findFirst()
                                .orElse(""),
                        reading)
                .texts();
    }

    /** Where many dates repeat, a column of a few names that tells their rows apart holds the sites, whatever its heading. */
    private int[] tellingApart(List<String> dates) {
        return Arrays.stream(roles.with(Role.REMARK))
                .filter(i -> !roles.isPlainlyNoValue(i)
                        && 4L * distinct(dates) <= 3L * rows
                        && !column(i).contains("")
                        && 2 * distinct(column(i)) <= rows
                        && IntStream.range(0, rows)
                                        .mapToObj(row -> List.of(column(i).get(row), dates.get(row)))
                                        .distinct()
                                        .count()
                                == rows)
                .limit(1)
                .toArray();
    }
}
