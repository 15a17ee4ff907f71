package dev.polyad.audio.internal;

import dev.polyad.audio.internal.location.Mixing;
import dev.polyad.audio.internal.location.Position;
import dev.polyad.audio.internal.location.Scene;
import dev.polyad.audio.internal.wav.Sound;
import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** What the user is told of a separation: the mixing, the positions, and any doubts. */
final class Remarks {
    /**
     * A stem is warned of if the model predicts an SDR below these. The prediction is too high, more so for a faint stem, and most
     * for a faint one between two others, whose unisons come from its direction.
     */
    private static final double LEAST_DECIBELS = 12;

    private static final double LEAST_DECIBELS_IF_FAINT = 20;
    private static final double LEAST_DECIBELS_IF_FAINT_AND_BETWEEN = 30;

    /** A faint stem has less than this share of the mean energy. */
    private static final double FAINT_ENERGY_SHARE = 0.35;

    private Remarks() {}

    static Findings of(Scene scene, boolean recognised, List<Sound> stems, List<Double> expectedErrors) {
        int rate = stems.get(0).rate();
        Findings.Builder findings = Findings.builder();
        findings.note((recognised ? "Recognised " : "Assumed ") + describe(scene.mixing()) + " (--mixing "
                + scene.mixing().id() + "), and took a window of "
                + Math.round(1000.0 * scene.stft().size() / rate) + " ms.");
        scene.doubts().forEach(findings::warn);
        double[] energies = stems.stream().mapToDouble(Sound::energy).toArray();
        double total = Arrays.stream(energies).sum();
        List<String> covered = IntStream.range(0, energies.length)
                .filter(source -> energies[source]
                        < Math.pow(10, doubtfulSdr(scene, source, energies[source] / total) / 10)
                                * expectedErrors.get(source))
                .mapToObj(source -> Integer.toString(source + 1))
                .toList();
        if (!covered.isEmpty()) {
            findings.warn(
                    "These sources are faint, or mostly covered by others, so their stems may hold as much of the others as of themselves: "
                            + String.join(", ", covered) + ".");
        }

        return findings.table(Table.titled("Sources")
                        .inSection("Sources")
                        .withCaption(
                                "Pan runs from -1, the first channel, to 1, the last. The delay is that of the first channel behind the last.")
                        .column(
                                "source",
                                IntStream.rangeClosed(1, energies.length)
                                        .asDoubleStream()
                                        .toArray())
                        .column("pan", thousandths(scene, Position::pan))
                        .column(
                                "energy (%)",
                                Arrays.stream(energies)
                                        .map(energy -> total > 0 ? 100 * energy / total : 0)
                                        .toArray())
                        .column("delay (ms)", thousandths(scene, position -> 1000 * position.lag() / rate)))
                .build();
    }

    private static double doubtfulSdr(Scene scene, int source, double shareOfEnergy) {
        if (scene.determined() || shareOfEnergy >= FAINT_ENERGY_SHARE / scene.sources()) {
            return LEAST_DECIBELS;
        }
        return source == 0 || source == scene.sources() - 1
                ? LEAST_DECIBELS_IF_FAINT
                : LEAST_DECIBELS_IF_FAINT_AND_BETWEEN;
    }

    private static String describe(Mixing mixing) {
        return switch (mixing) {
            case PANNED -> "sources that differ in level alone";
            case SPACED -> "spaced microphones, with delays between the channels";
            case ROOM -> "a room, which is demixed frequency by frequency";
        };
    }

    /** Adding 0 turns −0 into 0. */
    private static double[] thousandths(Scene scene, ToDoubleFunction<Position> measure) {
        return scene.positions().stream()
                .mapToDouble(position -> Math.rint(1000 * measure.applyAsDouble(position)) / 1000 + 0.0)
                .toArray();
    }
}
