package dev.polyad.audio.internal.location;

import dev.polyad.audio.internal.spectrum.Stft;
import dev.polyad.audio.internal.spectrum.Windows;
import dev.polyad.audio.internal.wav.Sound;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/** Chooses the kind of mixing that explains a recording, and finds its scene. */
public final class Locator {
    /** The window for finding positions. */
    private static final double SURVEY_WINDOW_MILLIS = 93;

    private static final List<Double> WINDOWS = List.of(50.0, 100.0, 200.0);

    /** In a room the window should hold most of the echoes, but demixing needs a recording some windows long. */
    private static final double ROOM_WINDOW_MILLIS = 400;

    private static final double LEAST_ROOM_WINDOWS = 20;

    /** In seconds. Sound travels 1.4 m in that time. */
    private static final double LONGEST_DELAY = 0.004;

    /** Delays must account for this share of the sightings more than levels alone do. */
    private static final double LEAST_GAIN_OF_DELAYS = 0.03;

    /** Noise alone yields a few sightings, so fewer than this are ignored. */
    private static final int LEAST_SIGHTINGS = 50;

    private final Sound sound;
    private final int sources;
    private final int channels;
    private final OptionalDouble window;
    private final SplittableRandom random;
    private final DoubleConsumer progress;
    private final double longestDelay;

    /**
     * For a sound that is not silent.
     *
     * @param channels the number of its independent channels
     * @param window in milliseconds, if the user has chosen one
     * @param progress is told the share of the work that is done
     */
    public Locator(Sound sound, int channels, int sources, OptionalDouble window, long seed, DoubleConsumer progress) {
        this.sound = sound;
        this.sources = sources;
        this.channels = channels;
        this.window = window;
        this.progress = progress;
        random = new SplittableRandom(seed);
        longestDelay = LONGEST_DELAY * sound.rate();
    }

    /**
     * Finds the scene.
     *
     * @param given the mixing, if the user has chosen one; a room must have as many channels as sources
     */
    public Scene locate(Optional<Mixing> given) {
        if (given.equals(Optional.of(Mixing.ROOM))) {
            return room();
        }
        Stft stft = Windows.lasting(SURVEY_WINDOW_MILLIS, sound);
        List<Sighting> sightings = SingleSourceCells.sample(sound, stft, random);
        if (sightings.size() < LEAST_SIGHTINGS) {
            return scene(
                    given.orElse(Mixing.PANNED),
                    IntStream.range(0, sources).mapToObj(this::atOneChannel).toList(),
                    Scene.ECHO_BLUR,
                    List.of(
                            "No part of the recording holds one source alone, so no position was found and the stems mean nothing. It may be too short or too noisy."));
        }
        progress.accept(0.2);
        Placement panned = Placement.found(sightings, sources, 0, stft, random);
        Placement spaced = Placement.found(sightings, sources, longestDelay, stft, random);
        progress.accept(0.3);
        Mixing needed = spaced.support() > panned.support() + LEAST_GAIN_OF_DELAYS ? Mixing.SPACED : Mixing.PANNED;
        boolean echoes = (needed == Mixing.SPACED ? spaced : panned).hasEchoes();
        if (given.isEmpty() && echoes && sources <= channels) {
            return room();
        }
        Mixing mixing = given.orElse(needed);
        Placement chosen = mixing == Mixing.SPACED ? spaced : panned;
        if (echoes) {
            return scene(mixing, chosen.positions(), Scene.ECHO_BLUR, List.of(ofEchoes()));
        }
        if (mixing == Mixing.PANNED && needed == Mixing.SPACED) {
            return scene(
                    mixing,
                    chosen.positions(),
                    Scene.ECHO_BLUR,
                    List.of(
                            "The channels differ in phase, which --mixing panned cannot use, so the separation has probably failed. Leave that option out."));
        }
        return scene(mixing, chosen.positions(), Scene.LEAST_BLUR, chosen.doubts());
    }

    private Position atOneChannel(int source) {
        double[] gains = new double[sound.channels()];
        gains[source * gains.length / sources] = 1;
        return new Position(gains, new double[gains.length]);
    }

    private Scene scene(Mixing mixing, List<Position> positions, double blur, List<String> doubts) {
        // With as many channels as sources, the window need only be much longer than the delays.
        Stft stft = window.isPresent() || sources <= channels
                ? Windows.lasting(window.orElse(Collections.max(WINDOWS)), sound)
                : Windows.sparsest(WINDOWS, sound);
        List<double[][]> directions = IntStream.range(0, stft.bins())
                .mapToObj(bin -> positions.stream()
                        .map(position -> position.direction(stft.frequency(bin)))
                        .toArray(double[][]::new))
                .toList();
        return new Scene(mixing, sources <= channels, stft, positions, directions, blur, doubts);
    }

    private Scene room() {
        double usual = Math.min(ROOM_WINDOW_MILLIS, 1000.0 * sound.length() / sound.rate() / LEAST_ROOM_WINDOWS);
        return Room.of(
                sound,
                Windows.lasting(window.orElse(usual), sound),
                sources,
                longestDelay,
                random,
                share -> progress.accept(0.3 + 0.7 * share));
    }

    private String ofEchoes() {
        return "Level and phase between the channels change from one frequency to the next, as with echoes, moving sources or a microphone of reversed polarity, so the separation has probably failed. "
                + (sources > channels
                        ? "A room needs as many channels as sources, and this recording has " + channels + " for "
                                + sources + "."
                        : "Leave out --mixing.");
    }
}
