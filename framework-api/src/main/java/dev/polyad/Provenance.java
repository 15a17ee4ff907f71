package dev.polyad;

import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.Metric;
import dev.polyad.data.ModelFile;
import dev.polyad.data.Table;
import dev.polyad.engine.MeanModel;
import dev.polyad.engine.Projection;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Plugin;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Turns a result into a model file that says how it came about. */
final class Provenance {
    static final String INPUT = "input";
    static final String INPUT_CHECKSUM = "inputSha256";

    static final Metric RELATIVE_ERROR = Metric.named("relativeError").as(Metric.Importance.KEY);
    static final Metric ITERATIONS = Metric.named("iterations").as(Metric.Importance.DETAIL);

    /** The entries that describe the fit itself, and so hold for its model of other samples too. */
    private static final String OF_THE_MODEL = "family.*|rank|solver|loss|constraints \\d+|dataNorm|fittedTo.*";

    private static final int HISTORY_ROWS = 1000;

    private Provenance() {}

    static ModelFile describe(Registry registry, ModelFamily family, FitResult<?> result) {
        Dataset data = result.data();
        Map<String, String> entries = new LinkedHashMap<>(result.settings());
        entries.put("shape", data.shape().toString());
        entries.put("stopReason", result.stopReason().id());
        entries.put("converged", Boolean.toString(result.converged()));
        entries.put("kernel", result.kernel());
        entries.putAll(
                (result instanceof RecordedFit<?> recorded ? recorded.record() : new DataRecord(data, data)).entries());
        putModules(registry, entries);
        String measure = result.request().loss().isPresent() ? "relative loss" : "relative error";
        Findings.Builder findings = Findings.builder()
                .metric(RELATIVE_ERROR, result.relativeError())
                .metric(ITERATIONS, result.iterations())
                .addAll(result.findings())
                .table(convergence(result.history(), measure));
        if (result.starts().size() > 1) {
            findings.table(starts(result.starts(), measure));
        }
        return family.toFile(ComplexForms.partsOf(result.model()))
                .needingFormatVersion(result.mean() instanceof MeanModel ? 2 : 1)
                .withAxes(data.axes())
                .withAdjustments(data.adjustments())
                .withProvenance(entries)
                .withFindings(findings.build());
    }

    /** The file of new samples that were scored on a model. */
    static ModelFile describe(
            Registry registry, ModelFamily family, ModelFile origin, Dataset given, Projection projection) {
        Map<String, String> entries = new LinkedHashMap<>(origin.provenance());
        entries.keySet().removeIf(key -> !key.matches(OF_THE_MODEL));
        Map.of(INPUT, "fittedTo", INPUT_CHECKSUM, "fittedToSha256").entrySet().stream()
                .sorted(Map.Entry.comparingByKey())
                .filter(name -> origin.provenance().containsKey(name.getKey()))
                .forEach(name ->
                        entries.putIfAbsent(name.getValue(), origin.provenance().get(name.getKey())));
        entries.put("scoredMode", Integer.toString(projection.mode()));
        entries.put("shape", projection.data().shape().toString());
        entries.putAll(new DataRecord(given, projection.data()).entries());
        putModules(registry, entries);
        return family.toFile(ComplexForms.partsOf(projection.model()))
                .needingFormatVersion(origin.formatVersion())
                .withAxes(projection.data().axes())
                .withAdjustments(projection.data().adjustments())
                .withProvenance(entries)
                .withFindings(Findings.builder()
                        .metric(RELATIVE_ERROR, projection.relativeError())
                        .addAll(projection.findings())
                        .build());
    }

    private static void putModules(Registry registry, Map<String, String> entries) {
        for (Plugin plugin : registry.all(Plugin.class)) {
            entries.computeIfAbsent("module " + plugin.module(), name -> plugin.version());
        }
    }

    /** Leaves out the times, so that the same fit gives the same file. */
    private static Table convergence(List<Progress> history, String measure) {
        int stride = history.size() / HISTORY_ROWS + 1;
        List<Progress> kept = IntStream.range(0, history.size())
                .filter(i -> i % stride == 0 || i == history.size() - 1)
                .mapToObj(history::get)
                .toList();
        return Table.titled("Error by iteration")
                .inSection("Convergence")
                .column(
                        "iteration",
                        kept.stream().mapToDouble(Progress::iteration).toArray())
                .column(
                        measure,
                        kept.stream().mapToDouble(Progress::relativeError).toArray())
                .as(Table.View.LOG_LINES, measure);
    }

    private static Table starts(List<FitResult.Start> starts, String measure) {
        return Table.titled("Starts")
                .inSection("Convergence")
                .column(
                        "start",
                        IntStream.rangeClosed(1, starts.size()).asDoubleStream().toArray())
                .column(
                        measure,
                        starts.stream()
                                .mapToDouble(FitResult.Start::relativeError)
                                .toArray())
                .column(
                        "iterations",
                        starts.stream().mapToDouble(FitResult.Start::iterations).toArray())
                .column(
                        "ended by",
                        starts.stream().map(start -> start.stopReason().id()).toList());
    }
}
