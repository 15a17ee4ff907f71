package dev.polyad.data;

import dev.polyad.tensor.Matrix;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Named columns of equal length, with a hint of how to draw them. Reports, exports and the command line all show
 * tables, so a plugin describes its results once. Immutable.
 */
public final class Table {
    /** How a report draws a table. In a plot, the first column gives the horizontal axis unless said otherwise. */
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

    /** A column of numbers or of text. */
    public static final class Column {
        private final String name;
        private final double @Nullable [] numbers;
        private final List<String> texts;

        private Column(String name, double @Nullable [] numbers, List<String> texts) {
            this.name = name;
            this.numbers = numbers;
            this.texts = texts;
        }

        /** The heading. */
        public String name() {
            return name;
        }

        /** The number of rows. */
        public int size() {
            return numbers == null ? texts.size() : numbers.length;
        }

        /** Whether the cells are numbers. */
        public boolean isNumeric() {
            return numbers != null;
        }

        /** A cell's number; NaN where it is empty or holds text. */
        public double number(int row) {
            return numbers == null ? Double.NaN : numbers[row];
        }

        /** A cell as text, a number in full precision. */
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

    private final String title;
    private boolean figure;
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

    /** A table with no columns yet. */
    public static Table titled(String title) {
        return new Table(title);
    }

    private Table copy() {
        Table copy = new Table(title);
        copy.heading = heading;
        copy.figure = figure;
        copy.marks = marks;
        copy.section = section;
        copy.caption = caption;
        copy.valueName = valueName;
        copy.seriesName = seriesName;
        copy.view = view;
        copy.columns = columns;
        return copy;
    }

    /** Adds a column of numbers; NaN is an empty cell. */
    public Table column(String name, double... numbers) {
        return plus(new Column(name, numbers.clone(), List.of()));
    }

    /** Adds a column of text. */
    public Table column(String name, List<String> texts) {
        return plus(new Column(name, null, List.copyOf(texts)));
    }

    /** Adds a mode's labels, or its indices where it has none. */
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

    /** Adds each column of a matrix, named {@code prefix 1}, {@code prefix 2} and so on. */
    public Table columns(String prefix, Matrix matrix) {
        Table table = this;
        for (int j = 0; j < matrix.columns(); j++) {
            table = table.column(prefix + " " + (j + 1), matrix.column(j));
        }
        return table;
    }

    /** The columns. */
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

    /** Sets how to draw it, and the title of the values: the vertical axis, or a heat map's colours. */
    public Table as(View newView, String valueTitle) {
        Table copy = copy();
        copy.view = newView;
        copy.valueName = valueTitle;
        return copy;
    }

    /** Sets what the columns after the first stand for: a legend's title, or a heat map's horizontal axis. */
    public Table withSeriesName(String name) {
        Table copy = copy();
        copy.seriesName = name;
        return copy;
    }

    /** Sets the heading under which a report gathers it with others. */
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
     * @param mark the point and its name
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

    /** Sets a sentence that says how to read it. */
    public Table withCaption(String text) {
        Table copy = copy();
        copy.caption = text;
        return copy;
    }

    /** The title. */
    public String title() {
        return title;
    }

    /** See {@link #inSection}. */
    public String section() {
        return section;
    }

    /** See {@link #withCaption}. */
    public String caption() {
        return caption;
    }

    /** See {@link #as}. */
    public View view() {
        return view;
    }

    /** See {@link #as}. */
    public String valueName() {
        return valueName;
    }

    /** See {@link #withSeriesName}. */
    public String seriesName() {
        return seriesName;
    }

    /** The number of rows. */
    public int rows() {
        return columns.isEmpty() ? 0 : columns.get(0).size();
    }
}
