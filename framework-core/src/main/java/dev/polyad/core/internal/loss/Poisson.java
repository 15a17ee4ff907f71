package dev.polyad.core.internal.loss;

import dev.polyad.spi.Loss;
import dev.polyad.spi.Parameters;
import java.util.Optional;
import java.util.Set;

/** The negative log-likelihood of counts, m − x log m, whose model is their mean (Chi and Kolda 2012). */
public final class Poisson implements Loss, Loss.Cellwise {
    /** A mean below this share of a count is taken to be that, so that the loss stays finite. */
    static final double LEAST_SHARE = 1e-100;

    /** Within this share of a count, the logarithm would lose the digits of the excess. */
    private static final double LARGEST_SLOPE_FOR_SERIES = 1e-3;

    @Override
    public String id() {
        return "poisson";
    }

    @Override
    public String description() {
        return "For counts: m - x log m, where the model m is the mean, and is nonnegative. The cost follows the cells that are not zero.";
    }

    @Override
    public Set<Loss.Trait> traits() {
        return Set.of(Loss.Trait.NONNEGATIVE_MODEL, Loss.Trait.LINEAR_AT_ZERO, Loss.Trait.LIKELIHOOD);
    }

    @Override
    public Cellwise cellwise(Parameters parameters) {
        return this;
    }

    @Override
    public void evaluate(
            int count, double[] data, double[] model, double[] excesses, double[] slopes, double[] curvatures) {
        for (int i = 0; i < count; i++) {
            double x = data[i];
            if (x == 0) {
                excesses[i] = model[i];
                slopes[i] = 1;
                curvatures[i] = 0;
            } else {
                double inverse = 1 / Math.max(model[i], LEAST_SHARE * x);
                double ratio = x * inverse;
                double slope = 1 - ratio;
                excesses[i] = Math.abs(slope) < LARGEST_SLOPE_FOR_SERIES
                        ? x * slope * slope * (1.0 / 2 + slope * (2.0 / 3 + slope * (3.0 / 4 + slope * 4 / 5)))
                        : model[i] - x + x * Math.log(ratio);
                slopes[i] = slope;
                curvatures[i] = ratio * inverse;
            }
        }
    }

    @Override
    public double least(double value) {
        return value == 0 ? 0 : value - value * Math.log(value);
    }

    @Override
    public Optional<String> refusal(double value) {
        return value < 0 ? Optional.of("counts of 0 or more") : Optional.empty();
    }
}
