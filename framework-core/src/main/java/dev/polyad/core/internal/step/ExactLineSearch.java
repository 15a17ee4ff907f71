package dev.polyad.core.internal.step;

import dev.polyad.numerics.Polynomials;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.StepSize;
import java.util.List;

/** Enhanced line search (Rajih, Comon and Harshman 2008). */
public final class ExactLineSearch implements StepSize {
    private static final double SHORTEST_STEP = 1e-9;

    @Override
    public String id() {
        return "els";
    }

    @Override
    public String description() {
        return "The global minimum along the line, from the error's polynomial; in between, the solver's own step, halved if it goes uphill.";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Parameter.integer("every", 1, "Search at every so many iterations.")
                .atLeast(1));
    }

    @Override
    public double choose(Line line, Parameters parameters) {
        return line.iteration() % parameters.integer("every") == 0 ? search(line) : downhill(line);
    }

    /** The polynomial knows nothing of constraints, and little of gains near rounding, so its answer is checked. */
    static double search(Line line) {
        double step = Polynomials.argmin(line.polynomial());
        return line.value(step) < line.value(0) ? step : downhill(line);
    }

    private static double downhill(Line line) {
        for (double step = 1; step > SHORTEST_STEP; step /= 2) {
            if (line.value(step) <= line.value(0)) {
                return step;
            }
        }
        return 0;
    }
}
