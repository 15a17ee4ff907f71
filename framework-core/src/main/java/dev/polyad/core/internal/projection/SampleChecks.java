package dev.polyad.core.internal.projection;

import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.Metric;
import dev.polyad.data.ModelFile;
import dev.polyad.data.Table;
import dev.polyad.engine.MeanModel;
import dev.polyad.numerics.ErrorLevels;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Says how well a model describes each new sample, and which samples' scores cannot be trusted. */
final class SampleChecks {
    /** A sample is an outlier if its residual is this many times that of the fitted ones, both absolutely and relative to its size. */
    private static final double OUTLIER_RESIDUAL_FACTOR = 5;

    private static final int NAMES_IN_MESSAGE = 10;
    private static final Metric FIT_ERROR = Metric.named("fitRelativeError").labelled("relative error of the fit");
    private static final Metric FIT_RESIDUAL = Metric.named("fitRmsResidual").labelled("RMS residual of the fit");

    private final ModelFile file;
    private final Dataset data;
    private final int mode;

    private final Findings.Builder findings;
    private final double fitError;
    private final double fitNorm;
    private final double fitResidual;

    /** Takes the norm of the fitted model, and its number of cells. */
    SampleChecks(
            ModelFile file, Dataset data, int mode, double modelNorm, double modelCells, Findings.Builder findings) {
        this.file = file;
        this.data = data;
        this.mode = mode;
        this.findings = findings;
        Map<String, Double> metrics = file.findings().metrics();
        fitError = metrics.getOrDefault(FIT_ERROR.name(), metrics.getOrDefault("relativeError", Double.NaN));

        // A least-squares residual is orthogonal to its model.
        fitNorm = modelNorm / (fitError < 1 ? Math.sqrt(1 - fitError * fitError) : 1);
        fitResidual =
                metrics.getOrDefault(FIT_RESIDUAL.name(), fitError * fitNorm / Math.sqrt(modelCells / partsOfCell()));
    }

    /** As recorded for a fit with penalties, and otherwise estimated from the model. */
    double normOfFittedData() {
        String recorded = file.provenance().getOrDefault(SampleConstraints.DATA_NORM, "");
        return recorded.matches("[1-9]\\d*\\.\\d+(E-?\\d{1,3})?|0\\.0*[1-9]\\d*")
                ? Double.parseDouble(recorded)
                : fitNorm;
    }

    /**
     * Adds the tables and warnings, and returns the relative error of all the samples together.
     *
     * @param sums as {@link SampleProblem#residuals} gives them
     * @param isOpen whether other scores would fit a sample as well
     */
    double report(Matrix scores, Matrix sums, IntPredicate isOpen) {
        double[] counts = Arrays.stream(sums.column(0))
                .map(count -> count / partsOfCell())
                .toArray();
        double[] rms = IntStream.range(0, counts.length)
                .mapToDouble(i -> sums.get(i, 2) / Math.sqrt(counts[i]))
                .toArray();
        double[] errors = IntStream.range(0, counts.length)
                .mapToDouble(i -> counts[i] == 0 ? Double.NaN : share(sums.get(i, 2), sums.get(i, 1)))
                .toArray();
        Axis axis = data.axes().get(mode);
        Axis samples = Axis.of(axis.name().isEmpty() ? "sample" : axis.name(), axis.labels());
        findings.note("Each new sample was fitted alone, with the rest of the model as it was.")
                .table(withScores(
                        Table.titled("Scores").inSection("New samples").column(samples, mode, counts.length), scores))
                .table(Table.titled("Residuals by sample")
                        .inSection("New samples")
                        .column(samples, mode, counts.length)
                        .column("RMS residual", rms)
                        .column("relative error", errors)
                        .column("observed cells", counts)
                        .withCaption(
                                file.adjustments().isEmpty()
                                        ? ""
                                        : "Residuals are those of the centred or scaled data."));
        warn(i -> counts[i] == 0, "no observed cell, so the scores there are no measurements.");
        warn(
                i -> counts[i] > 0 && isOpen.test(i),
                "too few observed cells to tell the components apart, so other scores would fit as well.");
        // The size of the fit's residuals is known only for least squares.
        if (!Double.isNaN(fitError) && !file.provenance().containsKey(MeanModel.SETTING)) {
            findings.metric(FIT_ERROR, fitError).metric(FIT_RESIDUAL, fitResidual);
            warn(
                    i -> rms[i] > OUTLIER_RESIDUAL_FACTOR * fitResidual
                            && errors[i] > OUTLIER_RESIDUAL_FACTOR * Math.max(fitError, ErrorLevels.NEGLIGIBLE),
                    "over " + (int) OUTLIER_RESIDUAL_FACTOR
                            + " times the residual of the fitted samples: something is there that the model does not describe, and the scores may be biased.");
        }
        if (file.findings().metrics().containsKey("weightedRelativeError")
                && data.weights().isEmpty()) {
            findings.warn(
                    "The model was fitted with weights or uncertainties, but the new samples have none, so every cell counted alike.");
        }
        double[] totals = sums.columnNorms();
        return share(totals[2], totals[1]);
    }

    private int partsOfCell() {
        return file.isComplex() ? 2 : 1;
    }

    private Table withScores(Table samples, Matrix scores) {
        if (!file.isComplex()) {
            return samples.columns("component", scores);
        }
        Table table = samples;
        for (int column = 0; column < scores.columns(); column++) {
            table = table.column(
                    "component " + (column / 2 + 1) + (column % 2 == 0 ? ", real" : ", imaginary"),
                    scores.column(column));
        }
        return table;
    }

    /** A residual relative to its sample's size; 1 for a blank sample to which a constraint has given a residual. */
    private static double share(double residual, double norm) {
        return residual == 0 ? 0 : norm == 0 ? 1 : residual / norm;
    }

    private void warn(IntPredicate affected, String trouble) {
        List<String> labels = IntStream.range(0, data.shape().size(mode))
                .filter(affected)
                .mapToObj(data.axes().get(mode)::label)
                .toList();
        if (!labels.isEmpty()) {
            findings.warn((labels.size() == 1 ? "Sample " : "Samples ")
                    + String.join(", ", labels.subList(0, Math.min(NAMES_IN_MESSAGE, labels.size())))
                    + (labels.size() > NAMES_IN_MESSAGE ? " and " + (labels.size() - NAMES_IN_MESSAGE) + " more" : "")
                    + (labels.size() == 1 ? " has " : " have ")
                    + trouble);
        }
    }
}
