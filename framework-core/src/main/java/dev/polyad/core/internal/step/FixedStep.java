package dev.polyad.core.internal.step;

import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.StepSize;
import java.util.List;

/** The same step every time. */
public final class FixedStep implements StepSize {
    @Override
    public String id() {
        return "fixed";
    }

    @Override
    public String description() {
        return "A constant multiple of the solver's own step.";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Parameter.real("size", 1, "The multiple.").positive());
    }

    @Override
    public double choose(Line line, Parameters parameters) {
        return parameters.real("size");
    }
}
