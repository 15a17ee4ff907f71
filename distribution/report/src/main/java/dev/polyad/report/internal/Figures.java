package dev.polyad.report.internal;

import dev.polyad.data.Table;
import dev.polyad.report.internal.plot.Plot;
import dev.polyad.report.internal.plot.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** One table as a plot or as rows and columns, with its title and caption. */
final class Figures {
    private static final int MOST_ROWS = 1000;
    private static final int MOST_COLUMNS = 100;
    private static final int WIDE_TABLE_CHARACTERS = 72;

    private Figures() {}

    static String of(Table table) {
        String title = table.heading();
        return Plot.of(table).map(plot -> of(title, plot, table.caption())).orElseGet(() -> rows(title, table));
    }

    private static String of(String title, Plot plot, String caption) {
        return "<figure class='" + plot.size().name().toLowerCase(Locale.ROOT) + "'><figcaption><h3>"
                + Text.escape(title) + "</h3><button type='button'>Save SVG</button></figcaption>" + plot.svg()
                + Page.paragraph(caption + " " + plot.remark()) + "</figure>";
    }

    private static String rows(String title, Table table) {
        List<Table.Column> columns =
                table.columns().stream().limit(MOST_COLUMNS).toList();
        int rows = Math.min(MOST_ROWS, table.rows());
        int[] widths =
                columns.stream().mapToInt(c -> Math.min(12, c.name().length())).toArray();
        StringBuilder html = new StringBuilder("<thead><tr>");
        columns.forEach(column -> html.append(cell("th", column, column.name())));
        html.append("</tr></thead><tbody>");
        for (int row = 0; row < rows; row++) {
            html.append("<tr>");
            for (int c = 0; c < widths.length; c++) {
                Table.Column column = columns.get(c);
                String text = column.isNumeric() ? Text.number(column.number(row), 6) : column.text(row);
                widths[c] = Math.max(widths[c], text.length());
                html.append(cell("td", column, text));
            }
            html.append("</tr>");
        }
        String cut = (rows < table.rows() ? " The first " + rows + " of " + table.rows() + " rows are shown." : "")
                + (widths.length < table.columns().size()
                        ? " The first " + widths.length + " of "
                                + table.columns().size() + " columns are shown."
                        : "");
        boolean wide = Arrays.stream(widths).sum() + 3 * widths.length > WIDE_TABLE_CHARACTERS;
        String heading =
                title.equals(table.section()) ? "" : "<figcaption><h3>" + Text.escape(title) + "</h3></figcaption>";
        return "<figure class='" + (wide ? "full" : "half") + "'>" + heading + "<div class='"
                + (rows > 45 || (rows > 12 && !table.section().equals(Page.PROVENANCE)) ? "rows long" : "rows")
                + "' tabindex='0'><table>" + html + "</tbody></table></div>" + Page.paragraph(table.caption() + cut)
                + "</figure>";
    }

    private static String cell(String tag, Table.Column column, String text) {
        return "<" + tag + (column.isNumeric() ? " class='number'>" : ">") + Text.escape(text) + "</" + tag + ">";
    }
}
