package dev.polyad.audio.internal.location;

import dev.polyad.audio.internal.spectrum.Spectrogram;
import dev.polyad.audio.internal.spectrum.Stft;
import dev.polyad.audio.internal.wav.Sound;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;

/** Finds each source's direction at each frequency, for no more sources than channels. */
final class Room {
    private static final int RUN_FRAMES = 16;
    private static final int MOST_RUNS = 20;

    /** How far echoes turn a direction from that of the direct sound, where the channels are far enough apart. */
    private static final double ECHO_DISTANCE = 0.005;

    /** Below this certainty of the alignment, whole notes often go to the wrong stem. */
    private static final double LEAST_CERTAINTY = 0.7;

    /** In a shorter recording, the alignment is certain only by chance. */
    private static final double LEAST_SECONDS = 2;

    private Room() {}

    static Scene of(
            Sound sound,
            Stft stft,
            int sources,
            double longestDelay,
            SplittableRandom random,
            DoubleConsumer progress) {
        int[] frames = Spectrogram.excerpts(sound, stft, RUN_FRAMES, MOST_RUNS).stream()
                .flatMapToInt(Arrays::stream)
                .toArray();
        Spectrogram spectrogram = Spectrogram.of(sound, stft, frames);
        List<Demixing> bins = new ArrayList<>();
        for (int bin = 0; bin < stft.bins(); bin++) {
            progress.accept(0.3 * bin / stft.bins());
            bins.add(new Demixing(spectrogram.bin(bin), sources));
        }
        List<Position> positions = positions(bins, stft, sound.rate(), longestDelay, random);
        double certainty = Alignment.align(bins, positions, stft, random, share -> progress.accept(0.3 + 0.7 * share));
        List<String> doubts = certainty < LEAST_CERTAINTY || sound.length() < LEAST_SECONDS * sound.rate()
                ? List.of(
                        "At many frequencies it is unclear which sound belongs to which source, so notes may be in the wrong stem. The recording may be too short, or its sources may seldom share frequencies, stand close together, or be more than were asked for.")
                : List.of();
        return new Scene(
                Mixing.ROOM,
                true,
                stft,
                positions,
                bins.stream().map(Demixing::directions).toList(),
                Scene.ECHO_BLUR,
                doubts);
    }

    /** The positions of the direct sound, from the directions of all parts. */
    private static List<Position> positions(
            List<Demixing> bins, Stft stft, int rate, double longestDelay, SplittableRandom random) {
        List<Sighting> sightings = new ArrayList<>();
        DoubleStream.Builder weights = DoubleStream.builder();
        for (int bin = 1; bin < bins.size(); bin++) {
            double[] energies = bins.get(bin).energies();
            double total = Arrays.stream(energies).sum();
            for (int part = 0; part < energies.length; part++) {
                sightings.add(new Sighting(stft.frequency(bin), bins.get(bin).directions()[part], ECHO_DISTANCE));
                weights.add(Double.MIN_NORMAL
                        + (total > 0 ? energies[part] / total * Sighting.weight(stft.hertz(bin, rate), total) : 0));
            }
        }
        return new Survey(sightings, weights.build().toArray(), longestDelay, random)
                .positions(bins.get(0).directions().length);
    }
}
