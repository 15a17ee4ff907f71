package dev.polyad.fluorescence.internal.model;

import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import dev.polyad.model.CpModel;
import dev.polyad.numerics.CpModels;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensors;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Plots of the samples with high leverage or a large residual, and residual maps of the worst. */
public final class SampleFigures {
    /** The title of the plot of leverage against residual. */
    public static final String LEVERAGE = "Leverage against residual";

    private static final int WORST_SAMPLES_DRAWN = 3;
    private static final int MOST_NAMED = 8;
    private static final int MOST_POINTS = 90;

    /** A sample is named from this many times the mean leverage, or the median residual. */
    private static final double OUTLIER_FACTOR = 3;

    private static final double HIGH_LEVERAGE = 0.6;

    private final Components components;
    private final DenseTensor values;
    private final String unit;

    /** For dense data with a mode of samples. */
    public SampleFigures(Components components, Dataset data, String unit) {
        this.components = components;
        this.unit = unit.isEmpty() ? "intensity" : "intensity (" + unit + ")";
        DenseTensor all = data.tensor().toDense();
        values = components.modes.stacked(data.weights()
                .map(weights -> Tensors.hadamard(all, weights.map(weight -> weight > 0 ? 1 : Double.NaN)))
                .orElse(all));
    }

    /** The plot, and the maps. */
    public Findings findings() {
        List<String> samples = components.samples();
        double[] residuals =
                IntStream.range(0, samples.size()).mapToDouble(this::residual).toArray();
        Findings.Builder findings = Findings.builder();
        if (samples.size() > components.count()) {
            findings.table(leverage(samples, residuals));
        }
        IntStream.range(0, samples.size())
                .filter(i -> !Double.isNaN(residuals[i]))
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -residuals[i]))
                .limit(WORST_SAMPLES_DRAWN)
                .forEach(sample -> maps(sample, samples.get(sample)).forEach(findings::table));
        return findings.build();
    }

    private Matrix measured(int sample) {
        return Matrix.of(Tensors.slice(values, 0, sample));
    }

    private Matrix modelled(int sample) {
        CpModel model = components.model;
        Matrix emission = model.factor(components.modes.emission()).copy();
        emission.scaleColumns(model.weights());
        emission.scaleColumns(model.factor(components.sampleMode()).row(sample));
        return Products.multiply(
                emission, model.factor(components.modes.excitation()).transpose());
    }

    private double residual(int sample) {
        Matrix difference = measured(sample);
        difference.add(-1, modelled(sample));
        double[] observed =
                Arrays.stream(difference.data()).filter(Double::isFinite).toArray();
        return Matrix.wrap(observed.length, 1, observed).columnNorms()[0] / Math.sqrt(observed.length);
    }

    private Table leverage(List<String> samples, double[] residuals) {
        double[] leverages = CpModels.leverages(components.model.factor(components.sampleMode()));
        double[] sorted =
                Arrays.stream(residuals).filter(Double::isFinite).sorted().toArray();
        double usualResidual = OUTLIER_FACTOR * sorted[sorted.length / 2];
        double usualLeverage = Math.min(HIGH_LEVERAGE, OUTLIER_FACTOR * components.count() / samples.size());
        IntToDoubleFunction excess = i -> Math.max(leverages[i] / usualLeverage, residuals[i] / usualResidual);
        // Points at one position would be drawn as one.
        double[] across = IntStream.range(0, leverages.length)
                .mapToDouble(i -> leverages[i] + 1e-12 * i)
                .toArray();
        Table table = Table.titled(LEVERAGE)
                .inSection("Outliers")
                .column("leverage", across)
                .column("RMS residual", residuals)
                .as(Table.View.SCATTER, "RMS residual")
                .asFigure()
                .withCaption(
                        "A sample to the right steers the model, and one at the top is not described by it. Those that stand out are named.");
        for (int i : IntStream.range(0, samples.size())
                .filter(i -> excess.applyAsDouble(i) > 1)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -excess.applyAsDouble(i)))
                .limit(MOST_NAMED)
                .toList()) {
            table = table.withMark(new Table.Mark(leverages[i], residuals[i], samples.get(i)));
        }
        return table;
    }

    private List<Table> maps(int sample, String name) {
        Matrix measured = inOwnUnits(measured(sample), sample);
        Matrix residual = measured.copy();
        residual.add(-1, inOwnUnits(modelled(sample), sample));
        // So the model has the gaps of the data.
        Matrix modelled = measured.copy();
        modelled.add(-1, residual);
        DoubleSummaryStatistics both = DoubleStream.concat(
                        Arrays.stream(measured.data()), Arrays.stream(modelled.data()))
                .filter(Double::isFinite)
                .summaryStatistics();
        Table.Range shared = new Table.Range(both.getMin(), both.getMax());
        double reach = Arrays.stream(residual.data())
                .filter(Double::isFinite)
                .map(Math::abs)
                .max()
                .orElse(0);
        return List.of(
                map(name + ": measured", measured).withColourRange(shared),
                map(name + ": modelled", modelled).withColourRange(shared),
                map(name + ": residual", residual).withColourRange(new Table.Range(-reach, reach)));
    }

    private Matrix inOwnUnits(Matrix slice, int sample) {
        int[] index = new int[3];
        index[components.sampleMode()] = sample;
        for (int step = components.adjustments.size() - 1; step >= 0; step--) {
            for (int cell = 0; cell < slice.data().length; cell++) {
                index[components.modes.emission()] = cell / slice.columns();
                index[components.modes.excitation()] = cell % slice.columns();
                slice.data()[cell] = components.adjustments.get(step).undo(slice.data()[cell], index);
            }
        }
        return slice;
    }

    /** The model file keeps it, so it has few points and few digits. */
    private Table map(String title, Matrix slice) {
        int[] rows = thinned(slice.rows());
        double[] emission =
                components.axes.get(components.modes.emission()).coordinates().orElseThrow();
        Table table = Table.titled(title)
                .inSection("Worst samples")
                .column(
                        "emission (nm)",
                        Arrays.stream(rows).mapToDouble(i -> emission[i]).toArray())
                .withSeriesName("excitation (nm)")
                .as(Table.View.HEATMAP, unit)
                .asFigure()
                .withCaption(
                        "The samples with the largest residuals. A residual should look like noise: a peak in it is a fluorophore that the model lacks, and a diagonal is scatter. Grey cells are masked.");
        for (int j : thinned(slice.columns())) {
            table = table.column(
                    components.axes.get(components.modes.excitation()).label(j),
                    Arrays.stream(rows)
                            .mapToDouble(i -> slice.get(i, j))
                            .map(value -> Double.isFinite(value)
                                    ? new BigDecimal(value, new MathContext(3)).doubleValue()
                                    : value)
                            .toArray());
        }
        return table;
    }

    private static int[] thinned(int count) {
        int stride = (count + MOST_POINTS - 1) / MOST_POINTS;
        return IntStream.iterate(0, i -> i < count, i -> i + stride).toArray();
    }
}
