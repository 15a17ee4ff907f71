package dev.polyad.core.internal.engine;

import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.StopReason;
import dev.polyad.model.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The starts of a fit that have ended, as its result lists them and its checkpoints keep them. Thread-safe. */
final class Ledger {
    private static final String ENDED = "checkpointStarts";
    private static final String SAVED_START = "checkpointStart";
    private static final String SEARCH = "checkpointSearch";

    /** How far a search among starts has come. */
    enum Stage {
        NONE,
        OPEN,
        CONFIRMED,
        UNCONFIRMED
    }

    /** One start that has ended. */
    record Entry(StartSummary summary, double score) {}

    private final Map<Integer, Entry> entries = new TreeMap<>();
    private final long firstSeed;
    private final SplittableRandom random;
    private final List<Long> seeds = new ArrayList<>();
    private final BooleanSupplier cancelled;
    private Stage stage = Stage.NONE;
    private @Nullable Model interrupted;
    private int interruptedIndex;
    private int interruptedIterations;

    Ledger(long seed, BooleanSupplier cancelled) {
        this.cancelled = cancelled;
        firstSeed = seed;
        random = new SplittableRandom(seed);
    }

    /** Takes over what a checkpoint holds. One of the first release has only the start that it saved. */
    synchronized void restore(Map<String, String> saved, Model model, int iterations) {
        interrupted = model;
        interruptedIterations = iterations;
        try {
            interruptedIndex = Integer.parseInt(saved.getOrDefault(SAVED_START, "0"));
            stage = Stage.valueOf(saved.getOrDefault(SEARCH, "none").toUpperCase(Locale.ROOT));
            for (String text : saved.getOrDefault(ENDED, "").split(";", -1)) {
                String[] fields = text.split(" ", -1);
                if (!text.isEmpty()) {
                    StartSummary summary = new StartSummary(
                            Long.parseLong(fields[1]),
                            Double.parseDouble(fields[2]),
                            Integer.parseInt(fields[3]),
                            StopReason.valueOf(fields[4]));
                    entries.put(Integer.parseInt(fields[0]), new Entry(summary, Double.parseDouble(fields[5])));
                }
            }
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            throw new InvalidInputException("the checkpoint's record of its starts is damaged", e);
        }
    }

    /** Writes what {@link #restore} reads. A cancelled start, and a search's starts after it, are left to be run again. */
    synchronized void save(Map<String, String> provenance, int savedIndex) {
        provenance.put(SAVED_START, Integer.toString(savedIndex));
        provenance.put(SEARCH, stage.name().toLowerCase(Locale.ROOT));
        Predicate<Map.Entry<Integer, Entry>> ended =
                entry -> entry.getValue().summary.stopReason() != StopReason.CANCELLED;
        provenance.put(
                ENDED,
                (stage == Stage.NONE
                                ? entries.entrySet().stream().filter(ended)
                                : entries.entrySet().stream().takeWhile(ended))
                        .map(entry -> {
                            StartSummary start = entry.getValue().summary;
                            return entry.getKey() + " " + start.seed() + " " + start.relativeError() + " "
                                    + start.iterations() + " " + start.stopReason() + " " + entry.getValue().score;
                        })
                        .collect(Collectors.joining(";")));
    }

    /** The first start has the request's own seed, so any start can be repeated alone from the seed in its summary. */
    synchronized long seed(int index) {
        while (seeds.size() <= index) {
            seeds.add(random.nextLong(0, Integer.MAX_VALUE));
        }
        return index == 0 ? firstSeed : seeds.get(index);
    }

    synchronized void add(int index, StartSummary summary, double score) {
        entries.put(index, new Entry(summary, score));
    }

    synchronized Optional<Entry> get(int index) {
        return Optional.ofNullable(entries.get(index));
    }

    synchronized int count() {
        return entries.size();
    }

    synchronized List<FitResult.Start> starts() {
        return entries.values().stream().<FitResult.Start>map(Entry::summary).toList();
    }

    synchronized Stage stage() {
        return stage;
    }

    synchronized void searchBegan() {
        stage = Stage.OPEN;
    }

    synchronized void searchEnded(boolean confirmed) {
        stage = cancelled.getAsBoolean() ? Stage.OPEN : confirmed ? Stage.CONFIRMED : Stage.UNCONFIRMED;
    }

    /** The iterate that a checkpoint saved. */
    synchronized Optional<Model> interrupted() {
        return Optional.ofNullable(interrupted);
    }

    synchronized int interruptedIndex() {
        return interruptedIndex;
    }

    synchronized int interruptedIterations() {
        return interruptedIterations;
    }
}
