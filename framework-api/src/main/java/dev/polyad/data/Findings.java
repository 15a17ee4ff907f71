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

/** What a fit, a diagnosis or a comparison found: named figures, tables, and remarks in plain words. Immutable. */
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

    /** Nothing found. */
    public static Findings none() {
        return NONE;
    }

    /** An empty builder. */
    public static Builder builder() {
        return new Builder();
    }

    /** Figures by their camel-case names, which are also their JSON fields. */
    public Map<String, Double> metrics() {
        return metrics;
    }

    /**
     * One figure.
     *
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

    /** What was chosen or observed. */
    public List<String> notes() {
        return notes;
    }

    /** Reasons to doubt the result. */
    public List<String> warnings() {
        return warnings;
    }

    /** The tables, in the order to show them. */
    public List<Table> tables() {
        return tables;
    }

    /**
     * Replaces the tables.
     *
     * @param others in the order to show them
     * @return new findings that are otherwise the same
     * @since 1.1
     */
    public Findings withTables(List<Table> others) {
        Builder builder = builder().addAll(this);
        builder.tables.clear();
        builder.tables.addAll(others);
        return builder.build();
    }

    /** Collects findings, dropping a repeated remark. Not thread-safe. */
    public static final class Builder {
        private final Map<String, Double> metrics = new LinkedHashMap<>();
        private final Set<String> notes = new LinkedHashSet<>();
        private final Set<String> warnings = new LinkedHashSet<>();
        private final List<Table> tables = new ArrayList<>();
        private final Map<String, Metric> declared = new LinkedHashMap<>();
        private @Nullable Summary summary;

        private Builder() {}

        /** Sets a figure. */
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

        /** Adds a note. */
        public Builder note(String text) {
            notes.add(text);
            return this;
        }

        /** Adds a warning. */
        public Builder warn(String text) {
            warnings.add(text);
            return this;
        }

        /** Adds a table. */
        public Builder table(Table table) {
            tables.add(table);
            return this;
        }

        /** Adds everything in other findings. */
        public Builder addAll(Findings other) {
            metrics.putAll(other.metrics);
            notes.addAll(other.notes);
            warnings.addAll(other.warnings);
            tables.addAll(other.tables);
            declared.putAll(other.declared);
            summary = other.summary == null ? summary : other.summary;
            return this;
        }

        /** The findings so far. */
        public Findings build() {
            return new Findings(this);
        }
    }
}
