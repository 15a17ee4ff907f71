package dev.polyad.audio.internal.separation;

import dev.polyad.audio.internal.location.Scene;
import dev.polyad.audio.internal.spectrum.ComplexRow;
import dev.polyad.audio.internal.spectrum.LocalCovariance;
import java.util.Arrays;

/**
 * Shares the cells of one bin among the sources, by their directions and their variances (Duong, Vincent and Gribonval 2010). The shares add
 * up to the cell. Variances are given by source and frame; only their ratios within a frame matter. Used by one thread at a time.
 */
final class WienerFilter {
    /** Every source keeps at least this share of a cell's variance, so that the channels can correct the model. */
    private static final double LEAST_VARIANCE_SHARE = 1e-5;

    /** How {@link #refine} moves the variances. */
    enum Step {
        /** Towards those most likely to have made the cell. */
        LIKELIEST,

        /** Halfway between the likeliest and those with the least sum of magnitudes, which keeps two outer sources in unison from passing for one between them. */
        SMALL
    }

    private final Scene scene;
    private final double[][] noise;
    private final int channels;
    private final ComplexRow[][] inverse;
    private final ComplexRow[] filter;
    private final ComplexRow[] whitened;
    private final ComplexRow along;
    private final double[] seen;
    private final double[] scales;

    /** With the {@linkplain NoiseFloor#shares shares of noise}, which each source is taken to hold in proportion to its variance. */
    WienerFilter(Scene scene, double[][] noise) {
        this.scene = scene;
        this.noise = noise;
        int frames = noise[0].length;
        channels = scene.channels();
        inverse = new ComplexRow[channels][];
        Arrays.setAll(inverse, c -> ComplexRow.zeros(channels, frames));
        filter = ComplexRow.zeros(channels, frames);
        whitened = ComplexRow.zeros(channels, frames);
        along = new ComplexRow(frames);
        seen = new double[frames];
        scales = new double[frames];
    }

    /** Shifts variance, in place, towards the sources that the channels point to. */
    void refine(int bin, double[][] variances, LocalCovariance covariance, Step step) {
        invert(bin, variances, true);
        for (int source = 0; source < variances.length; source++) {
            double[] direction = scene.directions().get(bin)[source];
            for (int c = 0; c < channels; c++) {
                filter[c].fill(0);
                for (int d = 0; d < channels; d++) {
                    filter[c].add(direction[2 * d], direction[2 * d + 1], inverse[c][d]);
                }
            }
            covariance.powerThrough(filter, seen);
            along.assignAlong(direction, filter);
            move(variances[source], seen, along.real(), step);
        }
    }

    private static void move(double[] variances, double[] seen, double[] expected, Step step) {
        switch (step) {
            case LIKELIEST -> {
                for (int t = 0; t < seen.length; t++) {
                    variances[t] *= Math.abs(seen[t] / expected[t]);
                }
            }

            case SMALL -> {
                for (int t = 0; t < seen.length; t++) {
                    double ratio = Math.abs(seen[t]) / Math.sqrt(Math.abs(expected[t]));
                    variances[t] *= Math.sqrt(ratio * Math.sqrt(ratio));
                }
            }
        }
    }

    /**
     * Applies the inverse of the mixture's covariance to a bin, and scales the variances in place, ready for {@link #share}.
     *
     * @param spatial without it the covariances lose all but their diagonals, which leaves one real mask per channel
     * @return rows that the next call overwrites
     */
    ComplexRow[] whiten(int bin, double[][] variances, ComplexRow[] mixture, boolean spatial) {
        invert(bin, variances, spatial);
        for (int c = 0; c < channels; c++) {
            whitened[c].fill(0);
            for (int d = 0; d < channels; d++) {
                whitened[c].addProduct(1, inverse[c][d], mixture[d]);
            }
        }
        return whitened;
    }

    /** Writes one source's share of a bin, from what {@link #whiten} gave. */
    void share(int bin, int source, double[] variance, ComplexRow[] white, boolean spatial, ComplexRow[] share) {
        for (int c = 0; c < channels; c++) {
            share[c].assign(white[c]);
            share[c].scale(noise[bin]);
            for (int d = 0; d < channels; d++) {
                if (spatial || c == d) {
                    share[c].add(real(bin, source, c, d), imaginary(bin, source, c, d), white[d]);
                }
            }
            share[c].scale(variance);
        }
    }

    /** The expected squared error of a source's share, summed over the frames, from the variances of the last {@link #whiten} and each cell's power. */
    double expectedError(int bin, int source, double[] variance, double[] powers) {
        along.fill(0);
        for (int c = 0; c < channels; c++) {
            for (int d = 0; d < channels; d++) {
                along.add(real(bin, source, d, c), imaginary(bin, source, d, c), inverse[c][d]);
            }
        }
        double sum = 0;
        for (int t = 0; t < variance.length; t++) {
            sum += powers[t] * variance[t] * Math.max(0, 1 - variance[t] * along.real()[t]);
        }
        return sum;
    }

    /** An entry of a source's covariance, (1 − blur) a aᴴ + blur I / channels. */
    private double real(int bin, int source, int c, int d) {
        double[] a = scene.directions().get(bin)[source];
        return (1 - scene.blur()) * (a[2 * c] * a[2 * d] + a[2 * c + 1] * a[2 * d + 1])
                + (c == d ? scene.blur() / channels : 0);
    }

    private double imaginary(int bin, int source, int c, int d) {
        double[] a = scene.directions().get(bin)[source];
        return (1 - scene.blur()) * (a[2 * c + 1] * a[2 * d] - a[2 * c] * a[2 * d + 1]);
    }

    private void invert(int bin, double[][] variances, boolean spatial) {
        normalize(variances);
        for (int c = 0; c < channels; c++) {
            for (int d = 0; d < channels; d++) {
                inverse[c][d].fill(0);
                for (int source = 0; source < variances.length && (spatial || c == d); source++) {
                    inverse[c][d].add(real(bin, source, c, d), imaginary(bin, source, c, d), variances[source]);
                }
            }
            inverse[c][c].add(1, 0, noise[bin]);
        }
        // Gauss-Jordan elimination in place. The matrices are positive definite, so they need no pivoting.
        for (int k = 0; k < channels; k++) {
            double[] pivots = inverse[k][k].real();
            for (int t = 0; t < scales.length; t++) {
                scales[t] = 1 / pivots[t];
            }
            inverse[k][k].fill(1);
            for (ComplexRow entry : inverse[k]) {
                entry.scale(scales);
            }
            for (int c = 0; c < channels; c++) {
                if (c != k) {
                    along.assign(inverse[c][k]);
                    inverse[c][k].fill(0);
                    for (int d = 0; d < channels; d++) {
                        inverse[c][d].addProduct(-1, along, inverse[k][d]);
                    }
                }
            }
        }
    }

    /** Gives each source its floor, and makes the variances of each frame add up to 1. */
    private void normalize(double[][] variances) {
        Arrays.fill(scales, 0);
        for (double[] own : variances) {
            for (int t = 0; t < scales.length; t++) {
                own[t] += Double.MIN_NORMAL;
                scales[t] += own[t];
            }
        }
        double kept = 1 - variances.length * LEAST_VARIANCE_SHARE;
        for (double[] own : variances) {
            for (int t = 0; t < scales.length; t++) {
                own[t] = kept * (own[t] / scales[t]) + LEAST_VARIANCE_SHARE;
            }
        }
    }
}
