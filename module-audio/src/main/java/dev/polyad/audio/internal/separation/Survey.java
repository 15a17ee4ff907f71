package dev.polyad.audio.internal.separation;

import dev.polyad.audio.internal.wav.Sound;
import dev.polyad.tensor.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Finds the positions at which the spectrogram's cells cluster, by fitting a mixture of angular Gaussians (Ito, Araki
 * and Nakatani 2016) to a sample of them. One more, uniform, class takes the cells in which sources overlap.
 */
public final class Survey {
    private static final int FRAMES = 400;
    private static final int POINTS = 3000;
    private static final int TRIES = 12;
    private static final int STEPS = 12;

    /** The least blur during the search, without which a loud source would be worth splitting in two. */
    private static final double SEARCH_BLUR = 1e-3;

    private static final double FINAL_BLUR = 1e-5;

    private final double[][] points;
    private final int channels;
    private final SplittableRandom random;

    private record Mixture(List<Position> positions, double likelihood) {}

    private Survey(Sound sound, Stft stft, long seed) {
        channels = sound.channels();
        random = new SplittableRandom(seed);
        points = sample(sound, stft);
    }

    /** The positions from left to right, of a sound that is not silent. */
    public static List<Position> positions(Sound sound, Stft stft, int sources, long seed) {
        Survey survey = new Survey(sound, stft, seed);
        Mixture best = survey.withOneMore(List.of());
        while (best.positions.size() < sources) {
            best = survey.withOneMore(best.positions);
        }
        // An early class may have settled across two sources, so each in turn gets the chance to move.
        for (int moved = 0; moved < sources; moved++) {
            List<Position> others = new ArrayList<>(best.positions);
            others.remove(moved);
            Mixture candidate = survey.withOneMore(others);
            if (candidate.likelihood > best.likelihood) {
                List<Position> inPlace = new ArrayList<>(candidate.positions);
                inPlace.add(moved, inPlace.remove(sources - 1));
                best = new Mixture(inPlace, candidate.likelihood);
            }
        }
        return survey.fit(best.positions, FINAL_BLUR, 2 * STEPS).positions.stream()
                .sorted(Comparator.comparingDouble(position -> Position.pan(position.gains())))
                .toList();
    }

    /** Cells drawn in proportion to their magnitude, at even steps along its running sum. */
    private double[][] sample(Sound sound, Stft stft) {
        int[] sounding = IntStream.range(0, stft.frames(sound.length()))
                .filter(frame -> isSounding(sound, stft.centre(frame), stft.hop()))
                .toArray();
        int stride = (sounding.length + FRAMES - 1) / FRAMES;
        double[][] spectra = stft.spectra(channels);
        double total = 0;
        for (int i = 0; i < sounding.length; i += stride) {
            stft.forward(sound, sounding[i], spectra);
            for (int bin = 0; bin < stft.bins(); bin++) {
                total += Math.sqrt(Stft.power(spectra, bin));
            }
        }
        List<double[]> drawn = new ArrayList<>();
        double sum = 0;
        for (int i = 0; i < sounding.length; i += stride) {
            stft.forward(sound, sounding[i], spectra);
            for (int bin = 0; bin < stft.bins(); bin++) {
                sum += Math.sqrt(Stft.power(spectra, bin));
                while (sum > (drawn.size() + 0.5) * total / POINTS) {
                    double[] outer = new double[channels * channels];
                    Position.direction(spectra, bin, outer);
                    drawn.add(outer);
                }
            }
        }
        return drawn.toArray(double[][]::new);
    }

    private static boolean isSounding(Sound sound, int from, int count) {
        for (int channel = 0; channel < sound.channels(); channel++) {
            for (int i = Math.max(0, from); i < Math.min(sound.length(), from + count); i++) {
                if (sound.channel(channel)[i] != 0) {
                    return true;
                }
            }
        }
        return false;
    }

    /** The best of several fits with a new class, each begun at a point that the others explain badly. */
    private Mixture withOneMore(List<Position> known) {
        double[] need = new double[points.length];
        double total = 0;
        for (int i = 0; i < points.length; i++) {
            double density = 1;
            for (Position position : known) {
                density += position.density(position.distance(points[i]));
            }
            total += 1 / density;
            need[i] = total;
        }
        List<Mixture> fits = new ArrayList<>();
        for (int attempt = 0; attempt < TRIES; attempt++) {
            int found = Arrays.binarySearch(need, total * (attempt + random.nextDouble()) / TRIES);
            double[] point = points[Math.min(points.length - 1, found < 0 ? -found - 1 : found)];
            List<Position> start = new ArrayList<>(known);
            start.add(new Position(Matrix.wrap(channels, channels, point), SEARCH_BLUR));
            fits.add(fit(start, SEARCH_BLUR, STEPS));
        }
        return Collections.max(fits, Comparator.comparingDouble(Mixture::likelihood));
    }

    /** Expectation-maximisation, in which each class takes a step of Tyler's (1987) scatter estimate. */
    private Mixture fit(List<Position> start, double blur, int steps) {
        Position[] classes = start.toArray(Position[]::new);
        int count = classes.length;
        double[] shares = new double[count + 1];
        Arrays.fill(shares, 1.0 / shares.length);
        double[] distances = new double[count];
        double[] densities = new double[count];
        double likelihood = 0;
        for (int step = 1; step <= steps; step++) {
            double[][] scatters = new double[count][channels * channels];
            double[] taken = new double[count + 1];
            for (double[] point : points) {
                double total = shares[count];
                for (int j = 0; j < count; j++) {
                    distances[j] = classes[j].distance(point);
                    densities[j] = shares[j] * classes[j].density(distances[j]);
                    total += densities[j];
                }
                likelihood += step == steps ? Math.log(total) : 0;
                taken[count] += shares[count] / total;
                for (int j = 0; j < count; j++) {
                    double posterior = densities[j] / total;
                    taken[j] += posterior;
                    double weight = posterior / distances[j];
                    for (int i = 0; i < point.length; i++) {
                        scatters[j][i] += weight * point[i];
                    }
                }
            }
            Arrays.setAll(shares, j -> taken[j] / points.length);
            Arrays.setAll(classes, j -> new Position(Matrix.wrap(channels, channels, scatters[j]), blur));
        }
        return new Mixture(List.of(classes), likelihood);
    }
}
