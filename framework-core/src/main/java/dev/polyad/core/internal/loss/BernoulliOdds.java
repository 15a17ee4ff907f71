package dev.polyad.core.internal.loss;

import dev.polyad.spi.Loss;
import dev.polyad.spi.Parameters;
import java.util.Optional;
import java.util.Set;

/** The negative log-likelihood of yes-or-no data, log(1 + m) − x log m, whose model is the odds (Hong, Kolda and Duersch 2020). */
public final class BernoulliOdds implements Loss, Loss.Cellwise {
    @Override
    public String id() {
        return "bernoulli-odds";
    }

    @Override
    public String description() {
        return "For data of 0 and 1: log(1 + m) - x log m, where the model m is the odds of a 1, and is nonnegative.";
    }

    @Override
    public Set<Loss.Trait> traits() {
        return Set.of(Loss.Trait.NONNEGATIVE_MODEL, Loss.Trait.LIKELIHOOD, Loss.Trait.LINKED);
    }

    @Override
    public Cellwise cellwise(Parameters parameters) {
        return this;
    }

    @Override
    public void evaluate(
            int count, double[] data, double[] model, double[] excesses, double[] slopes, double[] curvatures) {
        for (int i = 0; i < count; i++) {
            double chanceOfZero = 1 / (1 + model[i]);
            if (data[i] == 0) {
                // The loss is concave here, and its tangent bounds it.
                excesses[i] = Math.log(1 + model[i]);
                slopes[i] = chanceOfZero;
                curvatures[i] = 0;
            } else {
                double inverse = 1 / Math.max(model[i], Poisson.LEAST_SHARE);
                excesses[i] = Math.log(1 + inverse);
                slopes[i] = -inverse * chanceOfZero;
                curvatures[i] = inverse * chanceOfZero * (inverse + chanceOfZero);
            }
        }
    }

    @Override
    public Optional<String> refusal(double value) {
        return Bernoulli.unlessBinary(value);
    }

    @Override
    public double mean(double model) {
        return model / (1 + model);
    }
}
