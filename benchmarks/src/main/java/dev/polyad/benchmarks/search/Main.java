package dev.polyad.benchmarks.search;

import dev.polyad.Polyad;
import dev.polyad.benchmarks.Figures;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.LongStream;

/**
 * Draws each kind of problem many times and fits it with default settings. Arguments are groups ({@code pitfalls},
 * {@code data}, {@code papers}, {@code assorted}) or parts of a kind's name; the default is all. {@code -Ddraws} and
 * {@code -Dseed} set the number of draws and the first seed.
 */
public final class Main {
    private static final int DRAWS = Integer.getInteger("draws", 20);
    private static final long FIRST_SEED = Long.getLong("seed", 1);

    private Main() {}

    /** Prints the table. */
    public static void main(String[] arguments) {
        Map<String, List<Kind>> groups = new LinkedHashMap<>();
        groups.put("pitfalls", Pitfalls.all());
        groups.put("data", Published.data());
        groups.put("papers", Published.papers());
        groups.put("assorted", Assorted.all());
        System.out.println(Figures.header(
                "Problem", "Right", "Missed in silence", "Right but unconfirmed", "Median starts", "Median seconds"));
        try (Polyad polyad = Polyad.load()) {
            groups.forEach((group, kinds) -> kinds.stream()
                    .filter(kind -> arguments.length == 0
                            || Arrays.stream(arguments)
                                    .anyMatch(word ->
                                            word.equals(group) || kind.name().contains(word)))
                    .forEach(kind -> run(polyad, kind)));
        }
    }

    private static void run(Polyad polyad, Kind kind) {
        List<Trial> trials = LongStream.range(FIRST_SEED, FIRST_SEED + DRAWS)
                .mapToObj(seed -> kind.draw().apply(polyad, seed))
                .toList();
        Function<Predicate<Trial>, Double> share =
                test -> 100.0 * trials.stream().filter(test).count() / DRAWS;
        System.out.println(Figures.row(
                "%s | %.0f%% | %.0f%% | %.0f%% | %.0f | %.2f",
                kind.name(),
                share.apply(Trial::right),
                share.apply(trial -> !trial.right() && !trial.warned()),
                share.apply(trial -> trial.right() && trial.warned()),
                Figures.median(trials.stream()
                        .mapToDouble(Trial::starts)
                        .filter(starts -> starts > 0)
                        .toArray()),
                Figures.median(trials.stream().mapToDouble(Trial::seconds).toArray())));
    }
}
