package dev.polyad.audio.internal.separation;

import dev.polyad.audio.internal.location.Scene;
import dev.polyad.audio.internal.spectrum.Directions;
import dev.polyad.audio.internal.spectrum.LocalCovariance;
import dev.polyad.audio.internal.spectrum.Spectrogram;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/** Measures the noise that differs between channels. Undoing a mixture amplifies it wherever two directions are close, as at low frequencies. */
final class NoiseFloor {
    /** The floor is taken as even over this many bins, so that it can be seen between partials. */
    private static final int BINS_PER_BAND = 32;

    private static final int SMOOTHING_FRAMES = 8;

    /** The noise is a multiple of a low quantile of the power that lies outside the cells' main directions. */
    private static final double QUANTILE = 0.05;

    private static final double QUANTILE_FACTOR = 4;

    private NoiseFloor() {}

    /** By bin and frame: the noise of one channel over the cell's power, and at most 1. */
    static double[][] shares(Spectrogram mixture, Scene scene) {
        int bins = scene.stft().bins();
        int channels = scene.channels();
        int frames = mixture.frames();
        LocalCovariance covariance = new LocalCovariance(channels, frames);
        double[][] shares = new double[bins][frames];
        for (int first = 0; first < bins; first += BINS_PER_BAND) {
            int end = Math.min(bins, first + BINS_PER_BAND);
            DoubleStream.Builder strays = DoubleStream.builder();
            int unexplained = 0;
            for (int bin = first; bin < end; bin++) {
                covariance.measure(mixture, bin, bin + 1, SMOOTHING_FRAMES);
                Arrays.setAll(shares[bin], covariance::power);
                double explained = mostImpurity(scene.directions().get(bin));
                // Neighbouring frames are smoothed together, so only every few are independent.
                for (int t = bin % SMOOTHING_FRAMES; t < frames; t += SMOOTHING_FRAMES) {
                    if (shares[bin][t] > LocalCovariance.LEAST_POWER) {
                        strays.add(shares[bin][t] * covariance.impurity(t));
                        unexplained += covariance.impurity(t) > explained ? 1 : 0;
                    }
                }
            }
            double[] sorted = strays.build().sorted().toArray();
            double noise = unexplained <= QUANTILE * sorted.length
                    ? 0
                    : QUANTILE_FACTOR * sorted[(int) (QUANTILE * sorted.length)] / (channels - 1);
            for (double[] row : Arrays.copyOfRange(shares, first, end)) {
                Arrays.setAll(row, t -> noise / (row[t] + noise + Double.MIN_NORMAL));
            }
        }
        return shares;
    }

    /** Twice the impurity that the sources alone can give. Hiss within that may be their own, and is separated like the rest of them. */
    private static double mostImpurity(double[][] directions) {
        return Arrays.stream(directions)
                        .flatMapToDouble(a -> Arrays.stream(directions).mapToDouble(b -> Directions.distance(a, b)))
                        .max()
                        .orElseThrow()
                / 2;
    }
}
