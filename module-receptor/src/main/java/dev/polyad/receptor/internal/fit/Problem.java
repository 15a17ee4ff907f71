package dev.polyad.receptor.internal.fit;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.receptor.internal.input.Layout;
import dev.polyad.spi.FitContext;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;

/**
 * The data and the objective of a fit. The matrices are sample × channel and are never modified.
 *
 * @param values the concentrations, 0 where there is no weight
 * @param weights 1/u²
 * @param sizes the channels per species
 * @param loss what is minimised
 */
public record Problem(Matrix values, Matrix weights, int sizes, Controls controls, Loss loss) {

    /** The problem that a fit's prepared data and settings pose. */
    public static Problem of(FitContext context) {
        if (context.scale() != 1) {
            throw new InvalidInputException(
                    "the concentrations are over 1e30 times larger or smaller than their uncertainties; check the units");
        }
        Layout layout = Layout.of(context.data());
        int rank = context.request().rank().single();
        if (Controls.floorOf(context.familyParameters()) < 0
                && !context.request().constraints().isEmpty()) {
            throw new InvalidInputException("nonnegativity contradicts a floor below 0; with epa=true, give floor=0");
        }
        if (rank > Math.min(layout.sampleCount(), layout.channels())) {
            throw new InvalidInputException(layout.sampleCount() + " samples of " + layout.channels()
                    + " values each cannot determine " + rank + " sources");
        }
        return of(
                context.data(),
                layout,
                Controls.of(context.familyParameters(), layout, rank),
                Loss.of(context.familyParameters()));
    }

    /** The problem of prepared data. */
    public static Problem of(Dataset data, Layout layout, Controls controls, Loss loss) {
        Matrix values = layout.flatten(data.tensor().toDense());
        Matrix weights = layout.flatten(
                data.weights().orElseGet(() -> data.tensor().toDense().map(value -> 1)));
        for (int i = 0; i < values.data().length; i++) {
            if (Double.isNaN(values.data()[i])) {
                values.data()[i] = 0;
                weights.data()[i] = 0;
            }
        }
        return new Problem(values, weights, layout.sizeCount(), controls, loss);
    }

    /** The problem of the chosen samples, which may repeat. */
    public Problem resampled(int[] samples) {
        Controls chosen = new Controls(
                controls.profiles(), rows(controls.contributions(), samples), controls.smoothness(), controls.floor());
        return new Problem(rows(values, samples), rows(weights, samples), sizes, chosen, loss);
    }

    /** A copy of the chosen rows. */
    public static Matrix rows(Matrix matrix, int[] chosen) {
        return Matrix.of(Tensors.select(matrix.asTensor(), 0, chosen));
    }

    /** The same data with no control, and not robust. */
    Problem plain() {
        Controls none = Controls.none(
                values.columns(), values.rows(), controls.profiles().columns());
        return new Problem(values, weights, sizes, none, Loss.SQUARES);
    }

    /** Q(true) of the model that is zero everywhere. */
    public double squaredNorm() {
        return Matrices.hadamard(weights, values).dot(values);
    }

    /** (x − fit)/u for each cell. */
    public Matrix scaledResiduals(Factors factors) {
        Matrix residuals = factors.fitted();
        double[] r = residuals.data();
        double[] x = values.data();
        double[] w = weights.data();
        for (int i = 0; i < r.length; i++) {
            r[i] = (x[i] - r[i]) * Math.sqrt(w[i]);
        }
        return residuals;
    }

    /** Σ r². */
    public static double qTrue(Matrix scaledResiduals) {
        return scaledResiduals.dot(scaledResiduals);
    }

    /** Σ min(r², 4|r|). */
    public static double qRobust(Matrix scaledResiduals) {
        return Loss.ROBUST.total(scaledResiduals);
    }

    /** Whether outliers count for less. */
    public boolean robust() {
        return loss != Loss.SQUARES;
    }

    /** The cells that have weight. */
    public long cells() {
        return Arrays.stream(weights.data()).filter(weight -> weight > 0).count();
    }

    /** Cells less free parameters. */
    public double degreesOfFreedom() {
        return (double) cells()
                - controls.profiles().data().length
                - controls.contributions().data().length
                + controls.heldEntries();
    }
}
