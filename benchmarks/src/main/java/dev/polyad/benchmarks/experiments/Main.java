package dev.polyad.benchmarks.experiments;

import dev.polyad.InvalidInputException;
import java.io.PrintStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Prints the results of every group of experiments, or of those named, and redraws their plots in docs/images. */
public final class Main {
    private Main() {}

    /** Takes names of groups. */
    public static void main(String[] arguments) {
        Map<String, Consumer<PrintStream>> groups = new LinkedHashMap<>();
        groups.put("li", CpExperiments::li);
        groups.put("navasca", CpExperiments::navasca);
        groups.put("comon", CpExperiments::comon);
        groups.put("royer", RoyerExperiments::run);
        groups.put("block-terms", BlockTermExperiments::run);
        groups.put("symmetric", SymmetricExperiments::run);
        for (String name : arguments.length == 0 ? List.copyOf(groups.keySet()) : List.of(arguments)) {
            Consumer<PrintStream> group = groups.get(name);
            if (group == null) {
                throw new InvalidInputException("no experiments called '" + name + "'; there are " + groups.keySet());
            }
            group.accept(System.out);
        }
    }
}
