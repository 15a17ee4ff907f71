package dev.polyad.core.internal.loss;

import dev.polyad.spi.Loss;
import dev.polyad.spi.Parameters;
import java.util.Optional;
import java.util.Set;

/** The negative log-likelihood of yes-or-no data, log(1 + eᵐ) − x m, whose model is the log-odds (Hong, Kolda and Duersch 2020). */
public final class Bernoulli implements Loss, Loss.Cellwise {
    @Override
    public String id() {
        return "bernoulli";
    }

    @Override
    public String description() {
        return "For data of 0 and 1: log(1 + exp m) - x m, where the model m is the log-odds of a 1.";
    }

    @Override
    public Set<Loss.Trait> traits() {
        return Set.of(Loss.Trait.LIKELIHOOD, Loss.Trait.LINKED);
    }

    @Override
    public Cellwise cellwise(Parameters parameters) {
        return this;
    }

    @Override
    public void evaluate(
            int count, double[] data, double[] model, double[] excesses, double[] slopes, double[] curvatures) {
        for (int i = 0; i < count; i++) {
            double oddsOfRarer = Math.exp(-Math.abs(model[i]));
            double rarer = oddsOfRarer / (1 + oddsOfRarer);
            double sign = 1 - 2 * data[i];
            double againstOutcome = sign * model[i];
            excesses[i] = Math.log(1 + oddsOfRarer) + Math.max(0, againstOutcome);
            slopes[i] = sign * (againstOutcome > 0 ? 1 - rarer : rarer);
            curvatures[i] = rarer * (1 - rarer);
        }
    }

    @Override
    public Optional<String> refusal(double value) {
        return unlessBinary(value);
    }

    static Optional<String> unlessBinary(double value) {
        return value == 0 || value == 1 ? Optional.empty() : Optional.of("values of 0 or 1");
    }

    @Override
    public double mean(double model) {
        return 1 / (1 + Math.exp(-model));
    }
}
