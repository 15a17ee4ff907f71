package dev.polyad.core.internal.engine;

import dev.polyad.numerics.ErrorLevels;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The ends of the starts in one space, grouped by the one test of whether two fits are the same. */
final class Minima {
    /** Two fits are the same if their scores differ by less than this share. */
    private static final double SAME_SCORE_TOLERANCE = 5e-5;

    /**
     * How one start ended.
     *
     * @param repaired the score of the minimum that it was a repair of; NaN for a fresh start
     */
    record End(double score, double repaired, IterationLoop.@Nullable Outcome outcome) {
        static End fresh(double score, IterationLoop.@Nullable Outcome outcome) {
            return new End(score, Double.NaN, outcome);
        }

        boolean isFresh() {
            return Double.isNaN(repaired);
        }
    }

    private final List<End> ends = new ArrayList<>();

    void add(End end) {
        ends.add(end);
    }

    int count() {
        return ends.size();
    }

    /** The first of the lowest. */
    IterationLoop.Outcome best() {
        return outcomes().findFirst().orElseThrow();
    }

    private Stream<IterationLoop.Outcome> outcomes() {
        return ends.stream()
                .map(End::outcome)
                .filter(Objects::nonNull)
                .sorted(Comparator.comparingDouble(IterationLoop.Outcome::score));
    }

    /** Frees every model but the best. */
    void keepOnlyBest() {
        int best = best().index();
        ends.replaceAll(end ->
                end.outcome == null || end.outcome.index() == best ? end : new End(end.score, end.repaired, null));
    }

    static boolean isSame(double score, double other) {
        return Math.max(score, other) <= limitOf(Math.min(score, other));
    }

    /** The highest score that would still count as this one. */
    static double limitOf(double score) {
        return Math.max(ErrorLevels.PERFECT, score * (1 + SAME_SCORE_TOLERANCE));
    }

    /** How many starts ended at a score. */
    int reaching(double score) {
        return (int) ends.stream().filter(end -> isSame(end.score, score)).count();
    }

    /** As {@link #reaching}, without the repairs that came back to it or to where one of its own repairs had led. */
    int finding(double score) {
        List<End> same = ends.stream().filter(end -> isSame(end.score, score)).toList();
        return same.isEmpty()
                ? 0
                : 1
                        + (int) same.stream()
                                .skip(1)
                                .filter(end ->
                                        end.isFresh() || (!isSame(end.repaired, score) && isFoundFresh(end.repaired)))
                                .count();
    }

    private boolean isFoundFresh(double score) {
        return ends.stream().anyMatch(end -> end.isFresh() && isSame(end.score, score));
    }

    /** How many starts have run since a score was first reached. */
    int since(double score) {
        return (int) ends.stream()
                .dropWhile(end -> !isSame(end.score, score))
                .skip(1)
                .count();
    }

    /** How many repairs of a minimum have run. */
    int repairsOf(double score) {
        return (int) ends.stream()
                .filter(end -> !end.isFresh() && isSame(end.repaired, score))
                .count();
    }

    /** Whether every fresh start ended at a score. */
    boolean isUnanimous(double score) {
        return ends.stream().allMatch(end -> !end.isFresh() || isSame(end.score, score));
    }

    /**
     * The minimum to repair next: the lowest, until repairs of it have failed often, and then the others that fresh starts have
     * found. The lower a minimum, the more repairs it gets.
     *
     * @param planned the scores of minima whose repairs are about to run
     */
    IterationLoop.Outcome nextToRepair(List<Double> planned) {
        List<IterationLoop.Outcome> leaders = distinct();
        ToDoubleFunction<Integer> turn = place -> {
            double score = leaders.get(place).score();
            long repairs = repairsOf(score)
                    + planned.stream().filter(other -> other == score).count();
            return place == 0 ? repairs - Evidence.FAILED_REPAIRS : repairs + place / 2.0 - 1;
        };
        return leaders.get(IntStream.range(0, leaders.size())
                .filter(place -> place == 0 || isFoundFresh(leaders.get(place).score()))
                .boxed()
                .min(Comparator.comparingDouble(turn))
                .orElseThrow());
    }

    /** The best of each distinct minimum, the lowest first. */
    List<IterationLoop.Outcome> distinct() {
        List<IterationLoop.Outcome> leaders = new ArrayList<>();
        outcomes().forEach(outcome -> {
            if (leaders.isEmpty() || !isSame(leaders.get(leaders.size() - 1).score(), outcome.score())) {
                leaders.add(outcome);
            }
        });
        return leaders;
    }
}
