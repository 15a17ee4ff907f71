package dev.polyad.cli.console;

import dev.polyad.data.Findings;
import dev.polyad.data.Metric;
import dev.polyad.data.Table;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Results and help as text for people. */
public final class TextView {
    private static final int LINE_WIDTH = 110;
    private static final int LONGEST_TERM = 30;
    private static final int MOST_ROWS = 40;
    private static final int MOST_COLUMNS = 10;
    private static final int SIGNIFICANT_DIGITS = 6;

    private final Terminal terminal;

    /** Prints to a terminal's standard output. */
    public TextView(Terminal terminal) {
        this.terminal = terminal;
    }

    /** A number to six significant digits, or in full if it is whole. */
    public static String number(double value) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "-" : Double.toString(value);
        }
        if (isWhole(value)) {
            return Long.toString((long) value);
        }
        BigDecimal rounded = new BigDecimal(value, new MathContext(SIGNIFICANT_DIGITS)).stripTrailingZeros();
        return Math.abs(value) >= 1e-4 && Math.abs(value) < 1e9
                ? rounded.toPlainString()
                : String.format(Locale.ROOT, "%.5e", value);
    }

    /** Whether a number is whole, and small enough to be shown in full. */
    public static boolean isWhole(double value) {
        return value == Math.rint(value) && Math.abs(value) < 1e15;
    }

    /** Prints facts and metrics side by side with their names, then the notes and the small tables. */
    public void print(Map<String, String> facts, Findings findings) {
        Map<String, String> rows = new LinkedHashMap<>(facts);
        findings.metricsByImportance()
                .forEach(metric -> rows.putIfAbsent(metric.toString(), value(metric, findings.metric(metric.name()))));
        int width = rows.keySet().stream().mapToInt(String::length).max().orElse(0);
        rows.forEach((name, value) -> terminal.print(pad(name, width) + "  " + value));
        findings.notes().forEach(terminal::print);
        for (Table table : findings.tables()) {
            if (table.view() == Table.View.TABLE
                    && table.rows() <= MOST_ROWS
                    && table.columns().size() <= MOST_COLUMNS) {
                print(table);
            }
        }
    }

    private static String value(Metric metric, double value) {
        return metric.unit().equals(Metric.YES_OR_NO) ? value == 1 ? "yes" : "no" : number(value);
    }

    /** Prints a table of any size under its title. */
    public void print(Table table) {
        heading(table.heading());
        String[] lines = new String[table.rows() + 1];
        Arrays.fill(lines, "");
        for (Table.Column column : table.columns()) {
            List<String> cells = new ArrayList<>(List.of(Terminal.escaped(column.name())));
            for (int row = 0; row < table.rows(); row++) {
                cells.add(column.isNumeric() ? number(column.number(row)) : Terminal.escaped(column.text(row)));
            }
            int width = cells.stream().mapToInt(String::length).max().orElse(0);
            for (int row = 0; row < lines.length; row++) {
                String cell = cells.get(row);
                lines[row] += "  " + (column.isNumeric() ? pad("", width - cell.length()) + cell : pad(cell, width));
            }
        }
        for (String line : lines) {
            terminal.print(line.stripTrailing());
        }
    }

    /** Starts a section. */
    public void heading(String title) {
        terminal.print("");
        terminal.print(title + ":");
    }

    /** Prints a term with its meaning beside it, wrapped. */
    public void define(String term, String meaning) {
        String line = "  " + term;
        if (term.length() > LONGEST_TERM) {
            terminal.print(line);
            line = "";
        }
        int indent = LONGEST_TERM + 3;
        line = pad(line, indent);
        for (String word : meaning.split(" ", -1)) {
            if (line.length() > indent && line.length() + word.length() >= LINE_WIDTH) {
                terminal.print(line);
                line = pad("", indent);
            }
            line += " " + word;
        }
        terminal.print(line.stripTrailing());
    }

    private static String pad(String text, int width) {
        return text + " ".repeat(Math.max(0, width - text.length()));
    }
}
