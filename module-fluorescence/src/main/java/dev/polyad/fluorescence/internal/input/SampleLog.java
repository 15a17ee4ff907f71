package dev.polyad.fluorescence.internal.input;

import dev.polyad.InvalidInputException;
import dev.polyad.eem.Exports;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** A table that gives each sample's blank, absorbance, dilution and group. Its other columns are passed over. */
final class SampleLog {
    /** The columns that are read, each by the headings that people give it. */
    enum Column {
        SAMPLE("(sample|eem)s?( ?(file|file ?name|name|id))?|file ?name|file|name|id|data identifier"),
        BLANK("blanks?( ?(eem|file|file ?name|name|id))?"),
        ABSORBANCE("(abs|absorbance)( ?(scan|file|file ?name|name|id))?"),
        DILUTION("dilution( ?factor)?|df"),
        GROUP("(replicate )?groups?");

        private final String headings;

        Column(String headings) {
            this.headings = headings;
        }
    }

    private final Path file;
    private final Map<Column, Integer> columns = new EnumMap<>(Column.class);
    private final Map<String, List<String>> rows = new LinkedHashMap<>();

    SampleLog(Path file, List<List<String>> cells) {
        this.file = file;
        int header = IntStream.range(0, cells.size())
                .filter(row -> cells.get(row).size() > 1
                        && !headed(cells.get(row), Column.SAMPLE).isEmpty())
                .findFirst()
                .orElseThrow(() -> refusal("no column is headed 'sample'"));
        for (Column column : Column.values()) {
            List<Integer> found = headed(cells.get(header), column);
            if (found.size() > 1 && column != Column.SAMPLE) {
                throw refusal("two columns could be the " + word(column));
            }
            // Of several names for a sample, that of its file is the one to find it by.
            found.stream()
                    .max(Comparator.comparing(at -> cells.get(header).get(at).matches("(?i).*(file|identifier).*")))
                    .ifPresent(at -> columns.put(column, at));
        }
        if (columns.size() == 1) {
            throw refusal("no column is headed 'blank', 'absorbance', 'dilution' or 'group'");
        }
        for (List<String> row : cells.subList(header + 1, cells.size())) {
            String sample = cell(row, Column.SAMPLE);
            if (row.stream().skip(cells.get(header).size()).anyMatch(cell -> !cell.isEmpty())) {
                throw refusal("the row of '" + sample + "' has more cells than there are headings");
            } else if (!sample.isEmpty() && rows.put(sample, row) != null) {
                throw refusal("the sample '" + sample + "' has two rows");
            }
        }
    }

    private static List<Integer> headed(List<String> row, Column column) {
        return IntStream.range(0, row.size())
                .filter(at -> row.get(at)
                        .replaceAll("[\\h_.-]+", " ")
                        .strip()
                        .toLowerCase(Locale.ROOT)
                        .matches(column.headings))
                .boxed()
                .toList();
    }

    private static String word(Column column) {
        return column.name().toLowerCase(Locale.ROOT);
    }

    private InvalidInputException refusal(String cause) {
        return new InvalidInputException(file.getFileName() + ": " + cause);
    }

    private String cell(List<String> row, Column column) {
        int at = columns.getOrDefault(column, row.size());
        return at < row.size() ? row.get(at) : "";
    }

    Path file() {
        return file;
    }

    boolean has(Column column) {
        return columns.containsKey(column);
    }

    /** Whether a sample has a row. */
    boolean lists(String sample) {
        return Exports.find(sample, rows).isPresent();
    }

    /** Every different entry of a column. */
    List<String> entries(Column column) {
        return rows.values().stream()
                .map(row -> cell(row, column))
                .filter(text -> !text.isEmpty())
                .distinct()
                .toList();
    }

    private String optional(String sample, Column column) {
        return cell(Exports.pair(sample, rows, file.getFileName() + " has no row"), column);
    }

    /** A sample's entry, which must not be empty. */
    String entry(String sample, Column column) {
        String text = optional(sample, column);
        if (text.isEmpty()) {
            throw refusal("the sample '" + sample + "' has no " + word(column) + "; --exclude leaves a sample out");
        }
        return text;
    }

    /** A sample without a group is one of its own. */
    String group(String sample) {
        String text = optional(sample, Column.GROUP);
        return text.isEmpty() ? "only " + sample : text;
    }

    /** What a sample is multiplied by; an empty cell is 1. */
    double dilution(String sample) {
        String text = optional(sample, Column.DILUTION).replaceFirst("^1 ?[:/] ?(?=\\d)| ?[xX×]$", "");
        // 1,000 could be either of two numbers.
        if (!text.matches("|(?![1-9]\\d{0,2},\\d{3}$)\\d+([.,]\\d+)?([eE][-+]?\\d{1,2})?")
                || text.matches("[0.,]+([eE].*)?")) {
            throw refusal(
                    "the dilution of '" + sample + "' is '" + text + "'; write a factor above 0, such as 10 or 2.5");
        }
        return text.isEmpty() ? 1 : Double.parseDouble(text.replace(',', '.'));
    }

    /** The samples that have rows but are not among these. */
    List<String> absentFrom(List<String> samples) {
        Map<String, List<String>> left = new LinkedHashMap<>(rows);
        samples.forEach(sample -> Exports.find(sample, rows).ifPresent(row -> left.remove(cell(row, Column.SAMPLE))));
        return List.copyOf(left.keySet());
    }
}
