package org.example.plugins;

import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.StepSize;
import java.util.List;

/** Fits a parabola to the cost and slope at 0 and the cost at 1. */
public final class Parabola implements StepSize {
    @Override
    public String id() {
        return "parabola";
    }

    @Override
    public String description() {
        return "The lowest point of a parabola, if that beats the solver's own step.";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Parameter.real("longest", 10, "The longest step.").atLeast(1));
    }

    @Override
    public double choose(Line line, Parameters parameters) {
        double own = line.value(1);
        double curvature = own - line.value(0) - line.slope();
        double step = Math.min(parameters.real("longest"), -line.slope() / (2 * curvature));
        return step > 0 && line.value(step) < own ? step : 1;
    }
}
