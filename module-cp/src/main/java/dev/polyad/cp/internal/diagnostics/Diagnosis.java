package dev.polyad.cp.internal.diagnostics;

import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.Metric;
import dev.polyad.data.Table;
import dev.polyad.model.CpModel;
import dev.polyad.numerics.CpModels;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.RankRules;

/** Checks of a fitted model against its data. */
public final class Diagnosis {

    private static final int LONGEST_TABLE = 100_000;

    private final Polyad polyad;
    private final FitResult<?> result;
    private final CpModel model;
    private final Dataset data;

    /** A diagnosis of a CP fit. */
    public Diagnosis(Polyad polyad, FitResult<?> result) {
        this.polyad = polyad;
        this.result = result;
        model = (CpModel) result.model();
        data = result.data();
    }

    /** Core consistency, split-half agreement, Kruskal's condition and leverage. */
    public Findings all() {
        Findings.Builder findings = Findings.builder();
        RankRules.Check consistency = CoreConsistency.of(polyad.registry(), result);
        if (Double.isNaN(consistency.value())) {
            findings.note(
                    "Core consistency is left out: it needs a least-squares fit of dense or sparse data, a rank no larger than any mode, and a core that fits in memory.");
        } else {
            findings.metric(Metric.named("coreConsistency").in("%").as(Metric.Importance.KEY), consistency.value());
        }
        if (consistency.fails()) {
            findings.warn(consistency.warning());
        }
        Findings halves = polyad.compareHalves(result);
        Kruskal.report(model, result.findings().metrics().containsKey(ModelFamily.OPEN_IN_GAPS), findings);
        for (int mode = 0; mode < data.shape().order(); mode++) {
            if (data.shape().size(mode) <= LONGEST_TABLE) {
                findings.table(Table.titled("Leverage in mode " + mode)
                        .withHeading("Leverage by " + data.axes().get(mode).nameOr(mode))
                        .inSection("Diagnostics")
                        .column(data.axes().get(mode), mode, data.shape().size(mode))
                        .column("leverage", CpModels.leverages(model.factor(mode)))
                        .as(Table.View.BARS, "leverage")
                        .withCaption("Near 1, that one alone decides a component."));
            }
        }
        return findings.addAll(halves).build();
    }
}
