package dev.polyad.data;

import java.util.Locale;

/**
 * What a figure in {@link Findings} is, so that every host shows it alike. Immutable.
 *
 * @since 1.1
 */
public final class Metric {
    /**
     * How prominently a figure is shown. Later releases may add levels.
     *
     * @since 1.1
     */
    public enum Importance {
        /** The result is judged by it. It comes first, and stands out in a report. */
        KEY,
        /** The default. */
        NORMAL,
        /** Few readers need it. It comes last. */
        DETAIL
    }

    /** The unit of a figure that is 1 for yes and 0 for no. Hosts show those words for it. */
    public static final String YES_OR_NO = "yes/no";

    private final String name;
    private final String label;
    private final String unit;
    private final Importance importance;

    private Metric(String name, String label, String unit, Importance importance) {
        this.name = name;
        this.label = label;
        this.unit = unit;
        this.importance = importance;
    }

    /**
     * A metric of normal importance and no unit, whose label is its name in lower-case words.
     *
     * @param name in camel case, such as {@code coreConsistency}
     * @return the metric
     */
    public static Metric named(String name) {
        String words = name.replaceAll("(?<=[a-z0-9])(?=[A-Z])|(?<=[a-z]{2})(?=\\d)", " ");
        return new Metric(name, words.toLowerCase(Locale.ROOT), "", Importance.NORMAL);
    }

    /**
     * Sets the label.
     *
     * @param text what a reader sees, such as {@code Q (robust)}
     * @return a new metric
     */
    public Metric labelled(String text) {
        return new Metric(name, text, unit, importance);
    }

    /**
     * Sets the unit.
     *
     * @param symbol such as {@code %} or {@code dB}; empty for none
     * @return a new metric
     */
    public Metric in(String symbol) {
        return new Metric(name, label, symbol, importance);
    }

    /**
     * Sets the importance.
     *
     * @param level how prominently to show it
     * @return a new metric
     */
    public Metric as(Importance level) {
        return new Metric(name, label, unit, level);
    }

    /** {@return the key in {@link Findings#metrics()}, which is also the JSON field} */
    public String name() {
        return name;
    }

    /** {@return the label, without the unit} */
    public String label() {
        return label;
    }

    /** {@return the unit; empty if there is none} */
    public String unit() {
        return unit;
    }

    /** {@return the importance} */
    public Importance importance() {
        return importance;
    }

    /** {@return the label with any unit in brackets, as hosts show it} */
    @Override
    public String toString() {
        return unit.isEmpty() || unit.equals(YES_OR_NO) ? label : label + " (" + unit + ")";
    }
}
