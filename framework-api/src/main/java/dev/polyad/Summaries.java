package dev.polyad;

import dev.polyad.data.Findings;
import dev.polyad.data.Metric;
import dev.polyad.data.ModelFile;
import dev.polyad.data.Summary;
import dev.polyad.engine.MeanModel;
import dev.polyad.tensor.Shape;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Puts the outcome of a fit, a scoring or a rank scan into words. */
final class Summaries {
    private static final Map<String, String> ENDINGS = Map.of(
            StopReason.TOLERANCE.id(), "The error had stopped changing",
            StopReason.TARGET_ERROR.id(), "The error reached its target",
            StopReason.DISCREPANCY.id(), "The error reached the stated noise level",
            StopReason.STALLED.id(), "The solver could make no further progress",
            StopReason.MAX_ITERATIONS.id(), "It was stopped at the iteration limit",
            StopReason.CANCELLED.id(), "It was cancelled");

    private Summaries() {}

    static Summary of(ModelFile file, String familyTitle, Shape shape) {
        Map<String, String> entries = file.provenance();
        String converged = entries.getOrDefault("converged", "");
        String headline = switch (converged) {
            case "true" -> "The fit converged";
            case "false" -> "The fit did not converge";
            default -> file.scoredMode().isPresent() ? "The new samples were scored" : "A saved model";
        };
        String rank = entries.getOrDefault("rank", "");
        String model = "The " + familyTitle + " model" + (rank.isEmpty() ? "" : " of rank " + rank);
        return new Summary(headline, (share(file, model, shape) + ending(file)).strip(), converged.equals("false"));
    }

    private static String share(ModelFile file, String model, Shape shape) {
        Double weighted = file.findings().metrics().get("weightedRelativeError");
        double error = weighted != null
                ? weighted
                : file.findings().metrics().getOrDefault(Provenance.RELATIVE_ERROR.name(), Double.NaN);
        if (!Double.isFinite(error)) {
            return "";
        }
        String data = "the " + shape.toString().replace("x", " × ") + " data. ";
        if (file.provenance().containsKey(MeanModel.SETTING)) {
            return model + " minimises the loss " + file.provenance().get(MeanModel.SETTING) + " on " + data;
        }
        if (error >= 1) {
            return model + " explains nothing of " + data;
        }
        // Enough digits to show what is left, so that no fit with an error reads as 100%.
        int digits = (int) Math.max(3, Math.min(8, Math.ceil(-2 * Math.log10(error)) + 1));
        String share = error < 1e-4
                ? "more than 99.999999"
                : new BigDecimal(100 * (1 - error * error), new MathContext(digits))
                        .stripTrailingZeros()
                        .toPlainString();
        return model + " explains " + share + (weighted == null ? "% of the" : "% of the weighted")
                + " sum of squares of " + data;
    }

    private static String ending(ModelFile file) {
        String ending = ENDINGS.get(file.provenance().getOrDefault("stopReason", ""));
        Double iterations = file.findings().metrics().get(Provenance.ITERATIONS.name());
        if (ending == null || iterations == null) {
            return ending == null ? "" : ending + ".";
        }
        return ending + " after " + iterations.longValue() + (iterations == 1 ? " iteration." : " iterations.");
    }

    /** The findings of a scan, headed by its advice. */
    static Findings ofScan(Findings scan) {
        Findings.Builder findings = Findings.builder();
        List<String> ranks = new ArrayList<>();
        scan.metrics().forEach((name, value) -> {
            if (name.matches("recommendedRank(OfMode\\d+)?")) {
                findings.metric(Metric.named(name).as(Metric.Importance.KEY), value);
                ranks.add(Long.toString(value.longValue()));
            }
        });
        if (!ranks.isEmpty()) {
            findings.summary(new Summary("Rank " + String.join(",", ranks) + " is recommended", "", false));
        }
        return findings.addAll(scan).build();
    }
}
