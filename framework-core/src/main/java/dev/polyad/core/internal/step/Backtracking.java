package dev.polyad.core.internal.step;

import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.StepSize;
import java.util.List;

/** Armijo's (1966) rule, from a step longer than the last so that it can grow too. */
public final class Backtracking implements StepSize {
    private static final int TRIALS = 40;

    @Override
    public String id() {
        return "backtracking";
    }

    @Override
    public String description() {
        return "Tries a longer step than the last, and shortens it until the error falls enough and no shorter one is better.";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.real("shrink", 0.5, "What each trial step is multiplied by.")
                        .strictlyWithin(0, 1),
                Parameter.real(
                                "sufficient",
                                1e-4,
                                "The share of the decrease that the slope promises which a step must give.")
                        .strictlyWithin(0, 0.5));
    }

    @Override
    public double choose(Line line, Parameters parameters) {
        return search(line, parameters);
    }

    static double search(Line line, Parameters parameters) {
        double shrink = parameters.real("shrink");
        double demanded = parameters.real("sufficient") * Math.min(0, line.slope());
        double step = Math.max(1, line.previous()) / shrink;
        double value = line.value(step);
        for (int trial = 0; trial < TRIALS; trial++) {
            double shorter = line.value(step * shrink);
            if (value <= line.value(0) + demanded * step && value <= shorter) {
                return step;
            }
            step *= shrink;
            value = shorter;
        }
        return 0;
    }
}
