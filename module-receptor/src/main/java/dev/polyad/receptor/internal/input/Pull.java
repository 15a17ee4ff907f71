package dev.polyad.receptor.internal.input;

import dev.polyad.data.Axis;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * A wish for a species, a ratio of two, or a period of one source. Names that do not apply are empty.
 *
 * @param direction 1 for up, −1 for down, and 0 for the range from {@code low} to {@code high}
 * @param rise what Q may rise by; if {@code inPercent}, as a percentage of the best fit's
 */
public record Pull(
        String species,
        String size,
        String over,
        String period,
        int direction,
        double low,
        double high,
        double rise,
        boolean inPercent) {
    /** EPA PMF's default. */
    private static final double DEFAULT_DQ_PERCENT = 0.5;

    static Pull of(JsonValue value) {
        value.allowing("species", "size", "over", "period", "to", "min", "max", "dQ", "dQPercent");
        Function<String, String> text =
                key -> value.find(key).map(JsonValue::label).orElse("");
        Predicate<String> has = key -> value.find(key).isPresent();
        int direction =
                Map.of("up", 1, "down", -1).getOrDefault(text.apply("to").toLowerCase(Locale.ROOT), 0);
        Optional<JsonValue> exact = value.find("to").filter(to -> direction == 0);
        Pull pull = new Pull(
                text.apply("species"),
                text.apply("size"),
                text.apply("over"),
                text.apply("period"),
                direction,
                exact.or(() -> value.find("min")).map(JsonValue::nonnegative).orElse(0.0),
                exact.or(() -> value.find("max")).map(JsonValue::nonnegative).orElse(Double.POSITIVE_INFINITY),
                value.find("dQ")
                        .or(() -> value.find("dQPercent"))
                        .map(JsonValue::nonnegative)
                        .orElse(DEFAULT_DQ_PERCENT),
                !has.test("dQ"));
        if (pull.species.isEmpty() == pull.period.isEmpty()) {
            throw value.refusal("a pull names either a species or a period");
        } else if (has.test("to") == (has.test("min") || has.test("max")) || pull.low > pull.high) {
            throw value.refusal("a pull has 'to', which is up, down or a number, or else a range from 'min' to 'max'");
        } else if (!pull.period.isEmpty() && (direction == 0 || has.test("size") || has.test("over"))) {
            throw value.refusal("a period is pulled up or down, and has no 'size' or 'over'");
        } else if (has.test("over") && (direction != 0 || pull.over.equals(pull.species))) {
            throw value.refusal("a ratio is of two species, and is pulled to a number or a range");
        } else if (has.test("dQ") && has.test("dQPercent")) {
            throw value.refusal("give 'dQ' or 'dQPercent', not both");
        }
        return pull;
    }

    /** What Q may rise by from that of the best fit. */
    public double allowedRise(double q) {
        return inPercent ? rise / 100 * q : rise;
    }

    @Override
    public String toString() {
        Axis ends = Axis.of("", low, high);
        return species + period + (over.isEmpty() ? "" : "/" + over) + (size.isEmpty() ? "" : ", size " + size) + " "
                + (direction != 0
                        ? (direction > 0 ? "up" : "down")
                        : low == high
                                ? "to " + ends.label(0)
                                : Double.isInfinite(high)
                                        ? "at least " + ends.label(0)
                                        : "from " + ends.label(0) + " to " + ends.label(1));
    }
}
