package dev.polyad.audio.internal.location;

import dev.polyad.audio.internal.spectrum.LocalCovariance;
import dev.polyad.audio.internal.spectrum.Spectrogram;
import dev.polyad.audio.internal.spectrum.Stft;
import dev.polyad.audio.internal.wav.Sound;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;

/**
 * Samples the cells of a spectrogram in which one source sounds alone, which shows in a local covariance of rank one (Arberet, Gribonval
 * and Bimbot 2010).
 */
final class SingleSourceCells {
    private static final int KEPT_CELLS = 4000;
    private static final int RUN_FRAMES = 64;
    private static final int MOST_RUNS = 24;
    private static final int SMOOTHING_FRAMES = 2;
    private static final double MOST_IMPURITY = 0.02;

    /** A cell's weight grows with the logarithm of its purity, down to this impurity. */
    private static final double LEAST_IMPURITY = 1e-4;

    private record Ticket(double key, Sighting sighting) {}

    private SingleSourceCells() {}

    /** A weighted sample, by the method of Efraimidis and Spirakis (2006), so that the sightings count alike. */
    static List<Sighting> sample(Sound sound, Stft stft, SplittableRandom random) {
        PriorityQueue<Ticket> kept =
                new PriorityQueue<>(Comparator.comparingDouble(Ticket::key).reversed());
        for (int[] run : Spectrogram.excerpts(sound, stft, RUN_FRAMES, MOST_RUNS)) {
            Spectrogram spectrogram = Spectrogram.of(sound, stft, run);
            LocalCovariance covariance = new LocalCovariance(sound.channels(), run.length);
            // The first two bins hold any constant offset, and the last has no phase.
            for (int bin = 3; bin < stft.bins() - 2; bin++) {
                covariance.measure(spectrogram, bin - 1, bin + 2, SMOOTHING_FRAMES);

                for (int t = 0; t < run.length; t++) {
                    double power = covariance.power(t);
                    double impurity = power > LocalCovariance.LEAST_POWER ? covariance.impurity(t) : 1;
                    if (impurity < MOST_IMPURITY) {
                        double weight = Sighting.weight(stft.hertz(bin, sound.rate()), power)
                                * Math.log(MOST_IMPURITY / Math.max(impurity, LEAST_IMPURITY));
                        double key = random.nextExponential() / weight;
                        if (kept.size() < KEPT_CELLS || key < kept.element().key()) {
                            kept.add(new Ticket(
                                    key, new Sighting(stft.frequency(bin), covariance.direction(t), impurity)));
                        }
                        if (kept.size() > KEPT_CELLS) {
                            kept.remove();
                        }
                    }
                }
            }
        }
        return kept.stream().map(Ticket::sighting).toList();
    }
}
