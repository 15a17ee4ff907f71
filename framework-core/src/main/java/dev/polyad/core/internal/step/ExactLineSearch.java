package dev.polyad.core.internal.step;

import dev.polyad.numerics.Polynomials;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.StepSize;
import java.util.List;

/** Enhanced line search (Rajih, Comon and Harshman 2008). */
public final class ExactLineSearch implements StepSize {
    @Override
    public String id() {
        return "els";
    }

    @Override
    public String description() {
        return "The global minimum along the line, from the error's polynomial; in between, the solver's own step.";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Parameter.integer("every", 1, "Search at every so many iterations.")
                .atLeast(1));
    }

    @Override
    public double choose(Line line, Parameters parameters) {
        return line.iteration() % parameters.integer("every") == 0 ? Polynomials.argmin(line.polynomial()) : 1;
    }
}
