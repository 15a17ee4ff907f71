package dev.polyad.core.internal.step;

import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.StepSize;
import java.util.ArrayList;
import java.util.List;

/** Backtracking with an exact search now and then (Royer, Comon and Thirion-Moreau 2011). */
public final class AlternatingSearch implements StepSize {
    @Override
    public String id() {
        return "backtracking-els";
    }

    @Override
    public String description() {
        return "Backtracking, with the exact search at intervals.";
    }

    @Override
    public List<Parameter> parameters() {
        List<Parameter> parameters = new ArrayList<>(new Backtracking().parameters());
        parameters.add(Parameter.integer("every", 10, "Search exactly at every so many iterations.")
                .atLeast(1));
        return parameters;
    }

    @Override
    public double choose(Line line, Parameters parameters) {
        return line.iteration() % parameters.integer("every") == 0
                ? ExactLineSearch.search(line)
                : Backtracking.search(line, parameters);
    }
}
