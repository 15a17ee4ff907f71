package dev.polyad.benchmarks.models;

import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import java.io.IOException;
import java.util.List;

/** Runs the parts that the arguments name, of {@code recovery}, {@code complex}, {@code counts} and {@code completion}; by default all. */
public final class Main {
    private Main() {}

    /** Prints the tables. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        try (Polyad polyad = Polyad.load()) {
            for (String part : arguments.length == 0
                    ? List.of("recovery", "complex", "counts", "completion")
                    : List.of(arguments)) {
                switch (part) {
                    case "recovery" -> Recovery.print(polyad);
                    case "complex" -> new Races(polyad).complex();
                    case "counts" -> new Races(polyad).counts();
                    case "completion" -> new Races(polyad).completion();
                    default -> throw new InvalidInputException("no part called '" + part + "'");
                }
            }
        }
    }
}
