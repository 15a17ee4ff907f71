package dev.polyad.audio.internal.separation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Shares each cell of the mixture's spectrogram among the sources by their modelled power. The shares add up to the
 * cell. Used by one thread at a time.
 */
final class Masks {
    /** Every source keeps this share of a cell's modelled power, so that the model can be overruled. */
    private static final double FLOOR = 1e-4;

    private static final int REFINEMENTS = 2;

    private final double[][] covariances;
    private final int channels;
    private final double[] variances;
    private final double[] total;
    private final double[] real;
    private final double[] imaginary;
    private final int refinements;

    /** Without {@code spatial} the covariances lose all but their diagonals, which leaves one real mask per channel. */
    Masks(List<Position> positions, boolean spatial) {
        channels = positions.get(0).gains().length;
        covariances = new double[positions.size()][];
        Arrays.setAll(covariances, source -> {
            double[] full = positions.get(source).covariance();
            return IntStream.range(0, full.length)
                    .mapToDouble(i -> spatial || i % (channels + 1) == 0 ? full[i] : 0)
                    .toArray();
        });
        refinements = spatial ? REFINEMENTS : 0;
        variances = new double[covariances.length];
        total = new double[channels * channels];
        real = new double[channels];
        imaginary = new double[channels];
    }

    /**
     * The multichannel Wiener filter of one cell (Duong, Vincent and Gribonval 2010).
     *
     * @param powers each source's modelled power, on any scale
     * @param stems receives each source's spectra
     */
    void apply(double[][] mixture, int bin, double[] powers, double[][][] stems) {
        System.arraycopy(powers, 0, variances, 0, powers.length);
        whiten(mixture, bin);
        for (int round = 0; round < refinements; round++) {
            // Shift power towards the sources that the cell's own channels point to.
            for (int source = 0; source < variances.length; source++) {
                double[] covariance = covariances[source];
                double seen = 0;
                double expected = 0;
                for (int c = 0, i = 0; c < channels; c++) {
                    for (int d = 0; d < channels; d++, i++) {
                        seen += covariance[i] * (real[c] * real[d] + imaginary[c] * imaginary[d]);
                        expected += covariance[i] * total[i];
                    }
                }
                variances[source] *= Math.sqrt(Math.max(0, seen) / expected);
            }
            whiten(mixture, bin);
        }
        for (int source = 0; source < variances.length; source++) {
            double[] covariance = covariances[source];
            for (int c = 0, i = 0; c < channels; c++) {
                double re = 0;
                double im = 0;
                for (int d = 0; d < channels; d++, i++) {
                    re += covariance[i] * real[d];
                    im += covariance[i] * imaginary[d];
                }
                stems[source][c][2 * bin] = variances[source] * re;
                stems[source][c][2 * bin + 1] = variances[source] * im;
            }
        }
    }

    /** Scales the variances to about 1, inverts the mixture's covariance, and applies that to the cell. */
    private void whiten(double[][] mixture, int bin) {
        double sum = 0;
        for (double variance : variances) {
            sum += variance;
        }
        double scale = sum > Double.MIN_NORMAL ? 1 / sum : 0;
        Arrays.fill(total, 0);
        for (int source = 0; source < variances.length; source++) {
            variances[source] = variances[source] * scale + FLOOR;
            for (int i = 0; i < total.length; i++) {
                total[i] += variances[source] * covariances[source][i];
            }
        }
        Position.invert(total, channels);
        for (int c = 0, i = 0; c < channels; c++) {
            double re = 0;
            double im = 0;
            for (int d = 0; d < channels; d++, i++) {
                re += total[i] * mixture[d][2 * bin];
                im += total[i] * mixture[d][2 * bin + 1];
            }
            real[c] = re;
            imaginary[c] = im;
        }
    }
}
