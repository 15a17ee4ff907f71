package dev.polyad.report.internal;

import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import dev.polyad.report.internal.plot.Text;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** The top of the page: whether to trust the result, in plain words. */
final class Verdict {
    private static final Map<String, String> ENDINGS = Map.of(
            "tolerance", "The error had stopped changing",
            "target-error", "The error reached its target",
            "discrepancy", "The error reached the stated noise level",
            "stalled", "The solver could make no further progress",
            "max-iterations", "It was stopped at the iteration limit",
            "cancelled", "It was cancelled");

    private static final Map<String, String> METRIC_NAMES = Map.of(
            "coreConsistency", "core consistency (%)",
            "splitHalf", "split-half agreement",
            "kruskalRankSum", "sum of k-ranks",
            "kruskalRankNeeded", "sum needed for uniqueness",
            "qTrue", "Q (true)",
            "qRobust", "Q (robust)",
            "qExpected", "Q (expected)");

    private static final Map<String, String> FAMILY_NAMES =
            Map.of("cp", "CP (PARAFAC)", "tucker", "Tucker", "btd", "block term", "sopd", "symmetric CP");

    private final Findings findings;
    private final Map<String, String> provenance = new HashMap<>();

    Verdict(Findings findings, List<Table> provenanceTables) {
        this.findings = findings;
        for (Table table : provenanceTables) {
            for (int row = 0; row < table.rows() && table.columns().size() == 2; row++) {
                provenance.put(
                        table.columns().get(0).text(row), table.columns().get(1).text(row));
            }
        }
    }

    /** The family's id without its parameters; empty if it is not recorded. */
    String family() {
        return entry("family").split(":", -1)[0];
    }

    private String entry(String key) {
        return provenance.getOrDefault(key, "");
    }

    String html() {
        boolean failed = entry("converged").equals("false");
        String state = failed ? "bad" : findings.warnings().isEmpty() ? "good" : "doubtful";
        StringBuilder html = new StringBuilder("<section id='verdict' class='" + state + "'><h2>")
                .append(Text.escape(headline()))
                .append("</h2>");
        String summary = (fit() + ending()).strip();
        if (!summary.isEmpty()) {
            html.append("<p>").append(Text.escape(summary)).append("</p>");
        }
        html.append(list("warnings", findings.warnings())).append("<dl>");
        findings.metrics()
                .forEach((name, value) -> html.append("<div><dt>")
                        .append(Text.escape(METRIC_NAMES.getOrDefault(name, words(name))))
                        .append("</dt><dd>")
                        .append(value.isNaN() ? "none" : Text.number(value, 6))
                        .append("</dd></div>"));
        return html.append("</dl>")
                .append(list("notes", findings.notes()))
                .append("</section>\n")
                .toString();
    }

    private String headline() {
        int count = findings.warnings().size();
        String warnings = count == 0 ? "no warnings" : count == 1 ? "1 warning" : count + " warnings";
        String recommended = findings.metrics().entrySet().stream()
                .filter(metric -> metric.getKey().matches("recommendedRank(OfMode\\d+)?"))
                .map(metric -> Text.number(metric.getValue(), 6))
                .collect(Collectors.joining(","));
        if (!recommended.isEmpty()) {
            return "Rank " + recommended + " is recommended, with " + warnings;
        }
        return switch (entry("converged")) {
            case "true" -> "The fit converged, with " + warnings;
            case "false" -> "The fit did not converge";
            default -> "Finished, with " + warnings;
        };
    }

    private String fit() {
        double error = findings.metrics().getOrDefault("relativeError", Double.NaN);
        if (!Double.isFinite(error)) {
            return "";
        }
        String model = "The " + FAMILY_NAMES.getOrDefault(family(), family()) + " model"
                + (entry("rank").isEmpty() ? "" : " of rank " + entry("rank"));
        String data =
                entry("shape").isEmpty() ? "the data" : "the " + entry("shape").replace("x", " × ") + " data";
        // Enough digits to show what is left, so that no fit with an error reads as 100%.
        int digits = (int) Math.max(3, Math.min(8, Math.ceil(-2 * Math.log10(error)) + 1));
        String share = error < 1e-4 ? "more than 99.999999" : Text.number(100 * (1 - error * error), digits);
        return model
                + (error < 1 ? " explains " + share + "% of the sum of squares of " : " explains nothing of ") + data
                + ". ";
    }

    private String ending() {
        String ending = ENDINGS.get(entry("stopReason"));
        Double iterations = findings.metrics().get("iterations");
        if (ending == null || iterations == null) {
            return ending == null ? "" : ending + ".";
        }
        return ending + " after " + Text.number(iterations, 9) + (iterations == 1 ? " iteration." : " iterations.");
    }

    private static String words(String camelCase) {
        return camelCase
                .replaceAll("(?<=[a-z0-9])(?=[A-Z])|(?<=[a-z])(?=[0-9])", " ")
                .toLowerCase(Locale.ROOT);
    }

    private static String list(String kind, List<String> remarks) {
        return remarks.isEmpty()
                ? ""
                : remarks.stream()
                        .map(remark -> "<li>" + Text.escape(remark) + "</li>")
                        .collect(Collectors.joining("", "<ul class='" + kind + "'>", "</ul>"));
    }
}
