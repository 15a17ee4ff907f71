package dev.polyad.data;

/**
 * The sentences that open a report.
 *
 * @param headline the outcome with no full stop, such as {@code The fit converged}; a report adds the count of warnings
 * @param explanation whole sentences, or nothing
 * @param failed whether the work fell short of its aim
 * @see Findings#summary()
 * @since 1.1
 */
public record Summary(String headline, String explanation, boolean failed) {}
