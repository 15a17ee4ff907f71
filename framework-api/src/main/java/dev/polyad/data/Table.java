package dev.polyad.data;

import dev.polyad.tensor.Matrix;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Named columns of equal length, with a hint of how to draw them. Reports, exports and the command line all show
 * tables, so a plugin describes its results once. Immutable. Each method that adds or sets something returns a new
 * table. Rows count from 0.
 *
 * @since 1.0
 */
public final class Table {
    /**
     * How a report draws a table. In a plot, the first column gives the horizontal axis unless said otherwise.
     *
     * @since 1.0
     */
    public enum View {
        /** As rows and columns. */
        TABLE,
        /** One line per further column. */
        LINES,
        /** As {@link #LINES}, on a logarithmic vertical axis. */
        LOG_LINES,
        /** One bar per further column at each row. */
        BARS,
        /** One point per further column at each row. */
        SCATTER,
        /** A bar for the second column, with whiskers from the third to the fourth. */
        INTERVALS,
        /** Coloured cells. The first column is the vertical axis; the other columns' names are the horizontal one. */
        HEATMAP
    }

    /**
     * A column of numbers or of text. Immutable.
     *
     * @since 1.0
     */
    public static final class Column {
        private final String name;
        private final double @Nullable [] numbers;
        private final List<String> texts;

        private Column(String name, double @Nullable [] numbers, List<String> texts) {
            this.name = name;
            this.numbers = numbers;
            this.texts = texts;
        }

        /** {@return the heading} */
        public String name() {
            return name;
        }

        /** {@return the number of rows} */
        public int size() {
            return numbers == null ? texts.size() : numbers.length;
        }

        /** {@return whether the cells are numbers} */
        public boolean isNumeric() {
            return numbers != null;
        }

        /**
         * Reads a cell as a number.
         *
         * @param row counted from 0
         * @return its number; NaN where it is empty, and throughout a column of text
         * @throws IndexOutOfBoundsException for a row that a column of numbers lacks
         */
        public double number(int row) {
            return numbers == null ? Double.NaN : numbers[row];
        }

        /**
         * Reads a cell as text.
         *
         * @param row counted from 0
         * @return its text, or its number in full precision as in {@link Axis#of(String, double...)}; {@code NaN} for
         *     an empty number
         * @throws IndexOutOfBoundsException for a row that the column lacks
         */
        public String text(int row) {
            return numbers == null ? texts.get(row) : Axis.of("", numbers[row]).label(0);
        }
    }

    /**
     * A point of a plot that is named beside it.
     *
     * @param across its place on the horizontal axis, which must be numeric
     * @param up its place on the vertical one
     * @param label the text
     * @since 1.1
     */
    public record Mark(double across, double up, String label) {}

    /**
     * The values at the two ends of a heat map's colours.
     *
     * @param low finite
     * @param high finite; a range that is empty is passed over
     * @since 1.1
     */
    public record Range(double low, double high) {}

    /**
     * A straight line to compare a plot with, through one point and in one direction. It is drawn as far as it crosses the plot.
     *
     * @param across the point's place on the horizontal axis; of no account for a level line
     * @param up its place on the vertical axis
     * @param run how far the line goes across; 0 for an upright one
     * @param rise how far it goes up meanwhile; 0 for a level one
     * @since 1.1
     */
    public record Guide(double across, double up, double run, double rise) {}

    private final String title;
    private boolean figure;
    private boolean exportOnly;
    private String logBars = "";
    private List<Guide> guides = List.of();
    private Optional<Range> colourRange = Optional.empty();
    private List<Mark> marks = List.of();
    private String heading = "";
    private String section = "";
    private String caption = "";
    private String valueName = "";
    private String seriesName = "";
    private View view = View.TABLE;
    private List<Column> columns = List.of();

    private Table(String title) {
        this.title = title;
    }

    /**
     * Begins a table.
     *
     * @param title its name for programs and spreadsheets, and for readers unless {@link #withHeading} gives another
     * @return a table with no columns yet, drawn as {@link View#TABLE}
     */
    public static Table titled(String title) {
        return new Table(title);
    }

    private Table copy() {
        Table copy = new Table(title);
        copy.heading = heading;
        copy.figure = figure;
        copy.exportOnly = exportOnly;
        copy.logBars = logBars;
        copy.guides = guides;
        copy.colourRange = colourRange;
        copy.marks = marks;
        copy.section = section;
        copy.caption = caption;
        copy.valueName = valueName;
        copy.seriesName = seriesName;
        copy.view = view;
        copy.columns = columns;
        return copy;
    }

    /**
     * Adds a column of numbers.
     *
     * @param name its heading, which need not be unique
     * @param numbers copied; NaN is an empty cell
     * @return a new table
     * @throws IllegalArgumentException if earlier columns have another length
     */
    public Table column(String name, double... numbers) {
        return plus(new Column(name, numbers.clone(), List.of()));
    }

    /**
     * Adds a column of text.
     *
     * @param name its heading, which need not be unique
     * @param texts one for each row; copied
     * @return a new table
     * @throws IllegalArgumentException if earlier columns have another length
     */
    public Table column(String name, List<String> texts) {
        return plus(new Column(name, null, List.copyOf(texts)));
    }

    /**
     * Adds a mode's labels, or its indices from 0 where it has none. Labels become numbers only if each number gives
     * its label back, so {@code 007} stays text.
     *
     * @param axis gives the heading and the labels
     * @param mode counted from 0, for the heading where the axis has no name
     * @param size the number of rows where it has no labels; otherwise not used
     * @return a new table
     * @throws IllegalArgumentException if earlier columns have another length
     */
    public Table column(Axis axis, int mode, int size) {
        String name = axis.nameOr(mode);
        if (axis.labels().isEmpty()) {
            return column(name, IntStream.range(0, size).asDoubleStream().toArray());
        }
        // A label such as "007" stays text, because the number would not give it back.
        return axis.coordinates()
                .filter(numbers -> Axis.of(axis.name(), numbers).equals(axis))
                .map(numbers -> column(name, numbers))
                .orElseGet(() -> column(name, axis.labels()));
    }

    /**
     * Adds each column of a matrix, named {@code prefix 1}, {@code prefix 2} and so on.
     *
     * @param prefix what a column stands for, such as {@code component}
     * @param matrix copied; NaN is an empty cell
     * @return a new table
     * @throws IllegalArgumentException if earlier columns have another length than the matrix has rows
     */
    public Table columns(String prefix, Matrix matrix) {
        Table table = this;
        for (int j = 0; j < matrix.columns(); j++) {
            table = table.column(prefix + " " + (j + 1), matrix.column(j));
        }
        return table;
    }

    /** {@return the columns in the order added, in an unmodifiable list} */
    public List<Column> columns() {
        return columns;
    }

    private Table plus(Column column) {
        if (!columns.isEmpty() && column.size() != rows()) {
            throw new IllegalArgumentException(
                    "column '" + column.name + "' has " + column.size() + " rows, not " + rows());
        }
        Table copy = copy();
        List<Column> extended = new ArrayList<>(columns);
        extended.add(column);
        copy.columns = Collections.unmodifiableList(extended);
        return copy;
    }

    /**
     * Sets how to draw it.
     *
     * @param newView not checked against the columns
     * @param valueTitle the title of the values: the vertical axis, or a heat map's colours
     * @return a new table
     */
    public Table as(View newView, String valueTitle) {
        Table copy = copy();
        copy.view = newView;
        copy.valueName = valueTitle;
        return copy;
    }

    /**
     * Sets what the columns after the first stand for.
     *
     * @param name a legend's title, or a heat map's horizontal axis
     * @return a new table
     */
    public Table withSeriesName(String name) {
        Table copy = copy();
        copy.seriesName = name;
        return copy;
    }

    /**
     * Sets the heading under which a report gathers it with others.
     *
     * @param name the same text for all tables of the section; empty for none
     * @return a new table
     */
    public Table inSection(String name) {
        Table copy = copy();
        copy.section = name;
        return copy;
    }

    /**
     * Sets what a report prints above it, where the title is a name for programs and spreadsheets.
     *
     * @param text plain words
     * @return a new table
     * @since 1.1
     */
    public Table withHeading(String text) {
        Table copy = copy();
        copy.heading = text;
        return copy;
    }

    /**
     * {@return what a report prints above it; by default the title}
     *
     * @since 1.1
     */
    public String heading() {
        return heading.isEmpty() ? title : heading;
    }

    /**
     * {@return a new table that only reports show, as one of a row of small plots} Spreadsheets and JSON leave it out.
     *
     * @since 1.1
     */
    public Table asFigure() {
        Table copy = copy();
        copy.figure = true;
        return copy;
    }

    /**
     * {@return whether {@link #asFigure()} made it}
     *
     * @since 1.1
     */
    public boolean isFigure() {
        return figure;
    }

    /**
     * Names a point of a {@link View#SCATTER} or a {@link View#HEATMAP}.
     *
     * @param mark the point and its name; one outside the plot is not drawn
     * @return a new table
     * @since 1.1
     */
    public Table withMark(Mark mark) {
        Table copy = copy();
        copy.marks = Stream.concat(marks.stream(), Stream.of(mark)).toList();
        return copy;
    }

    /**
     * {@return the named points}
     *
     * @since 1.1
     */
    public List<Mark> marks() {
        return marks;
    }

    /**
     * {@return a copy whose heat map has its colours fixed, so that several maps can be compared} A range that is even about zero gets two hues.
     *
     * @param range values beyond it get the colour of its end
     * @since 1.1
     */
    public Table withColourRange(Range range) {
        Table copy = copy();
        copy.colourRange = Optional.of(range)
                .filter(ends -> ends.low() < ends.high() && Double.isFinite(ends.high() - ends.low()));
        return copy;
    }

    /**
     * {@return the range of a heat map's colours; nothing if it follows the values}
     *
     * @since 1.1
     */
    public Optional<Range> colourRange() {
        return colourRange;
    }

    /**
     * {@return a copy whose plot has one more guide} A heat map has none.
     *
     * @param guide with finite numbers
     * @since 1.1
     */
    public Table withGuide(Guide guide) {
        Table copy = copy();
        copy.guides = Stream.concat(guides.stream(), Stream.of(guide)).toList();
        return copy;
    }

    /**
     * {@return the guides, in an unmodifiable list}
     *
     * @since 1.1
     */
    public List<Guide> guides() {
        return guides;
    }

    /**
     * {@return a copy whose {@link View#INTERVALS} are drawn as dots, in front of bars on a logarithmic axis of their own}
     *
     * @param column the name of the last column, which holds the bars and names their axis
     * @since 1.1
     */
    public Table withLogBars(String column) {
        Table copy = copy();
        copy.logBars = column;
        return copy;
    }

    /**
     * {@return the name of the column that is drawn as bars on a logarithmic axis; empty if none is}
     *
     * @since 1.1
     */
    public String logBars() {
        return logBars;
    }

    /**
     * {@return a copy that reports leave out, since a figure shows the same}
     *
     * @since 1.1
     */
    public Table forExportOnly() {
        Table copy = copy();
        copy.exportOnly = true;
        return copy;
    }

    /**
     * {@return whether reports leave it out}
     *
     * @since 1.1
     */
    public boolean isForExportOnly() {
        return exportOnly;
    }

    /**
     * Sets a sentence that says how to read it.
     *
     * @param text plain words, in place of any earlier caption; empty for none
     * @return a new table
     */
    public Table withCaption(String text) {
        Table copy = copy();
        copy.caption = text;
        return copy;
    }

    /** {@return the title, which programs and spreadsheets know it by} */
    public String title() {
        return title;
    }

    /** {@return the heading under which a report gathers it; empty if there is none} */
    public String section() {
        return section;
    }

    /** {@return the sentence that says how to read it; empty if there is none} */
    public String caption() {
        return caption;
    }

    /** {@return how a report draws it; by default {@link View#TABLE}} */
    public View view() {
        return view;
    }

    /** {@return the title of the values that {@link #as} set; by default empty} */
    public String valueName() {
        return valueName;
    }

    /** {@return what the columns after the first stand for; by default empty} */
    public String seriesName() {
        return seriesName;
    }

    /** {@return the number of rows; 0 if there are no columns} */
    public int rows() {
        return columns.isEmpty() ? 0 : columns.get(0).size();
    }
}
