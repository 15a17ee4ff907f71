package dev.polyad.core.internal.loss;

import dev.polyad.spi.Loss;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import java.util.List;
import java.util.Map;

/**
 * The square of a residual up to a threshold, and a straight line beyond it. Unless it is given, the threshold is 1.345 times the deviation of
 * the noise, which is estimated together with the model (Huber 1964, proposal 2).
 */
public final class Huber implements Loss {
    private static final String THRESHOLD = "threshold";

    /** In deviations of the noise. Normal noise is then fitted 95% as efficiently as by least squares. */
    private static final double THRESHOLD_IN_DEVIATIONS = 1.345;

    /** The mean of min(z², 1.345²) for a standard normal z. */
    private static final double CLIPPED_VARIANCE = 0.7101645482690484;

    private static final double LEAST_THRESHOLD = 1e-100;

    @Override
    public String id() {
        return "huber";
    }

    @Override
    public String description() {
        return "For data with outliers: the squared error up to a threshold, and linear beyond it.";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Parameter.of(
                        THRESHOLD,
                        Parameter.Type.REAL,
                        "The residual beyond which a cell counts as an outlier, in the data's units. By default it follows the noise.")
                .positive());
    }

    @Override
    public Cellwise cellwise(Parameters parameters) {
        return parameters.isGiven(THRESHOLD)
                ? new Clipped(parameters.real(THRESHOLD), false)
                : new Clipped(Double.MAX_VALUE, true);
    }

    private record Clipped(double threshold, boolean estimated) implements Cellwise {
        @Override
        public void evaluate(
                int count, double[] data, double[] model, double[] excesses, double[] slopes, double[] curvatures) {
            for (int i = 0; i < count; i++) {
                double residual = model[i] - data[i];
                // Beyond the threshold, this is the curvature of the parabola that touches the loss from above.
                double share = threshold / Math.max(threshold, Math.abs(residual));
                double clipped = share * residual;
                excesses[i] = clipped * (2 * residual - clipped);
                slopes[i] = 2 * clipped;
                curvatures[i] = 2 * share;
            }
        }

        @Override
        public Cellwise adapted(double meanSquaredSlope) {
            return estimated
                    ? new Clipped(
                            Math.max(LEAST_THRESHOLD, THRESHOLD_IN_DEVIATIONS * Math.sqrt(variance(meanSquaredSlope))),
                            true)
                    : this;
        }

        @Override
        public Map<String, Double> estimates() {
            return estimated ? Map.of(THRESHOLD, threshold) : Map.of();
        }

        /** The variance of the noise. A component made of huge outliers lowers the loss itself, which grows with their size, but raises this. */
        @Override
        public double objective(double meanExcess, double meanSquaredSlope) {
            return estimated ? variance(meanSquaredSlope) : meanExcess;
        }

        private static double variance(double meanSquaredSlope) {
            return meanSquaredSlope / 4 / CLIPPED_VARIANCE;
        }
    }
}
