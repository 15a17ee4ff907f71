package dev.polyad.report.internal;

import dev.polyad.data.Findings;
import dev.polyad.data.Metric;
import dev.polyad.data.Summary;
import dev.polyad.report.internal.plot.Text;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The top of the page: whether to trust the result, in plain words. */
final class Verdict {
    private Verdict() {}

    static String html(Findings findings) {
        Summary summary = findings.summary().orElseGet(() -> new Summary("Finished", "", false));
        int count = findings.warnings().size();
        String warnings = count == 0 ? "no warnings" : count == 1 ? "1 warning" : count + " warnings";
        StringBuilder html = new StringBuilder("<section id='verdict' class='"
                        + (summary.failed() ? "bad" : count == 0 ? "good" : "doubtful") + "'><h2>")
                .append(Text.escape(summary.headline() + (summary.failed() ? "" : ", with " + warnings)))
                .append("</h2>");
        if (!summary.explanation().isEmpty()) {
            html.append("<p>").append(Text.escape(summary.explanation())).append("</p>");
        }
        html.append(list("warnings", findings.warnings())).append("<dl>");
        for (Metric metric : findings.metricsByImportance()) {

            html.append("<div class='" + metric.importance().name().toLowerCase(Locale.ROOT) + "'><dt>")
                    .append(Text.escape(metric.toString()))
                    .append("</dt><dd>")
                    .append(value(metric, findings.metric(metric.name())))
                    .append("</dd></div>");
        }
        return html.append("</dl>")
                .append(list("notes", findings.notes()))
                .append("</section>\n")
                .toString();
    }

    private static String value(Metric metric, double value) {
        if (metric.unit().equals(Metric.YES_OR_NO)) {
            return value == 1 ? "yes" : "no";
        }
        return Double.isNaN(value) ? "none" : Text.number(value, 6);
    }

    private static String list(String kind, List<String> remarks) {
        return remarks.isEmpty()
                ? ""
                : remarks.stream()
                        .map(remark -> "<li>" + Text.escape(remark) + "</li>")
                        .collect(Collectors.joining("", "<ul class='" + kind + "'>", "</ul>"));
    }
}
