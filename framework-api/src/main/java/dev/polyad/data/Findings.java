package dev.polyad.data;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a fit, a diagnosis or a comparison found: named figures, tables, and remarks in plain words. Immutable. Its
 * lists and maps are unmodifiable.
 *
 * @since 1.0
 */
public final class Findings {
    private static final Findings NONE = builder().build();

    private final Map<String, Double> metrics;
    private final List<String> notes;
    private final List<String> warnings;
    private final List<Table> tables;
    private final Map<String, Metric> declared;
    private final @Nullable Summary summary;

    private Findings(Builder builder) {
        metrics = Collections.unmodifiableMap(new LinkedHashMap<>(builder.metrics));
        notes = List.copyOf(builder.notes);
        warnings = List.copyOf(builder.warnings);
        tables = List.copyOf(builder.tables);
        declared = new LinkedHashMap<>(builder.declared);
        summary = builder.summary;
    }

    /** {@return findings with nothing in them} */
    public static Findings none() {
        return NONE;
    }

    /** {@return a new, empty builder} */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * {@return the figures by their camel-case names, which are also their JSON fields} They are in the order first
     * set, and may be NaN.
     */
    public Map<String, Double> metrics() {
        return metrics;
    }

    /**
     * Looks up one figure.
     *
     * @param name a key of {@link #metrics()}
     * @return its value; NaN where it could not be found
     * @throws IllegalArgumentException if there is none of that name
     */
    public double metric(String name) {
        Double value = metrics.get(name);
        if (value == null) {
            throw new IllegalArgumentException("no metric '" + name + "'; there are " + metrics.keySet());
        }
        return value;
    }

    /**
     * {@return the label, unit and importance of each of the {@link #metrics()}, the most important first}
     *
     * @since 1.1
     */
    public List<Metric> metricsByImportance() {
        return metrics.keySet().stream()
                .map(name -> declared.containsKey(name) ? declared.get(name) : Metric.named(name))
                .sorted(Comparator.comparing(Metric::importance))
                .toList();
    }

    /**
     * {@return the outcome in words, if one was given}
     *
     * @since 1.1
     */
    public Optional<Summary> summary() {
        return Optional.ofNullable(summary);
    }

    /** {@return what was chosen or observed, in the order added and without repeats} */
    public List<String> notes() {
        return notes;
    }

    /** {@return reasons to doubt the result, in the order added and without repeats} */
    public List<String> warnings() {
        return warnings;
    }

    /** {@return the tables, in the order to show them} */
    public List<Table> tables() {
        return tables;
    }

    /**
     * Replaces the tables.
     *
     * @param others in the order to show them; the list is copied
     * @return new findings that are otherwise the same
     * @since 1.1
     */
    public Findings withTables(List<Table> others) {
        Builder builder = builder().addAll(this);
        builder.tables.clear();
        builder.tables.addAll(others);
        return builder.build();
    }

    /**
     * Collects findings, dropping a repeated remark. Not thread-safe.
     *
     * @since 1.0
     */
    public static final class Builder {
        private final Map<String, Double> metrics = new LinkedHashMap<>();
        private final Set<String> notes = new LinkedHashSet<>();
        private final Set<String> warnings = new LinkedHashSet<>();
        private final List<Table> tables = new ArrayList<>();
        private final Map<String, Metric> declared = new LinkedHashMap<>();
        private @Nullable Summary summary;

        private Builder() {}

        /**
         * Sets a figure, in place of any earlier value. It keeps any label, unit and importance that the name already
         * has, and otherwise is shown as {@link Metric#named} has it.
         *
         * @param name in camel case, such as {@code coreConsistency}
         * @param value NaN where it could not be found
         * @return this builder
         */
        public Builder metric(String name, double value) {
            metrics.put(name, value);
            return this;
        }

        /**
         * Sets a figure with its label, unit and importance.
         *
         * @param metric what the figure is
         * @param value NaN where it could not be found
         * @return this builder
         * @since 1.1
         */
        public Builder metric(Metric metric, double value) {
            declared.put(metric.name(), metric);
            return metric(metric.name(), value);
        }

        /**
         * Sets the outcome in words, in place of any earlier one.
         *
         * @param outcome what a report is to open with
         * @return this builder
         * @since 1.1
         */
        public Builder summary(Summary outcome) {
            summary = outcome;
            return this;
        }

        /**
         * Adds a note, unless the same one is there.
         *
         * @param text whole sentences on what was chosen or observed
         * @return this builder
         */
        public Builder note(String text) {
            notes.add(text);
            return this;
        }

        /**
         * Adds a warning, unless the same one is there.
         *
         * @param text whole sentences that give a reason to doubt the result
         * @return this builder
         */
        public Builder warn(String text) {
            warnings.add(text);
            return this;
        }

        /**
         * Adds a table after the others.
         *
         * @param table kept even if another has its title
         * @return this builder
         */
        public Builder table(Table table) {
            tables.add(table);
            return this;
        }

        /**
         * Adds everything in other findings.
         *
         * @param other its figures replace those of the same name and its summary, if any, replaces this one; its
         *     remarks and tables come last
         * @return this builder
         */
        public Builder addAll(Findings other) {
            metrics.putAll(other.metrics);
            notes.addAll(other.notes);
            warnings.addAll(other.warnings);
            tables.addAll(other.tables);
            declared.putAll(other.declared);
            summary = other.summary == null ? summary : other.summary;
            return this;
        }

        /** {@return the findings so far} The builder may be used further, which does not change them. */
        public Findings build() {
            return new Findings(this);
        }
    }
}
