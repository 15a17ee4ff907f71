package dev.polyad.audio.internal.spectrum;

import java.util.Arrays;

/** The covariance of the channels round each frame of one bin. */
public final class LocalCovariance {
    /** Below this power, squares would underflow. */
    public static final double LEAST_POWER = 1e-140;

    private final ComplexRow[][] entries;
    private final ComplexRow product;

    /** Zeros. */
    public LocalCovariance(int channels, int frames) {
        entries = new ComplexRow[channels][];
        Arrays.setAll(entries, c -> ComplexRow.zeros(c + 1, frames));
        product = new ComplexRow(frames);
    }

    /** Sums x xᴴ over the bins from one to before another, and {@linkplain ComplexRow#smooth(int) smooths} it in time. */
    public void measure(Spectrogram spectrogram, int from, int to, int smoothing) {
        for (int c = 0; c < entries.length; c++) {
            for (int d = 0; d <= c; d++) {
                entries[c][d].fill(0);
                for (int bin = from; bin < to; bin++) {
                    entries[c][d].addConjugateProduct(
                            spectrogram.bin(bin)[c], spectrogram.bin(bin)[d]);
                }
                entries[c][d].smooth(smoothing);
            }
        }
    }

    /** Writes bᴴ C b for each frame, where b has a row per channel. */
    public void powerThrough(ComplexRow[] filter, double[] powers) {
        Arrays.fill(powers, 0);
        for (int c = 0; c < entries.length; c++) {
            product.fill(0);
            for (int d = 0; d <= c; d++) {
                product.addProduct(d == c ? 1 : 2, entries[c][d], filter[d]);
            }
            product.addRealProductTo(powers, 1, filter[c]);
        }
    }

    /** The power of all channels at one frame. */
    public double power(int frame) {
        double sum = 0;
        for (int c = 0; c < entries.length; c++) {
            sum += entries[c][c].real()[frame];
        }
        return sum;
    }

    /** Roughly the share of a frame's power that lies outside its main direction, while that is small. The power must be audible. */
    public double impurity(int frame) {
        double scale = 1 / power(frame);
        double squares = 0;
        for (int c = 0; c < entries.length; c++) {
            for (int d = 0; d <= c; d++) {
                double re = scale * entries[c][d].real()[frame];
                double im = scale * entries[c][d].imaginary()[frame];
                squares += (d == c ? 1 : 2) * (re * re + im * im);
            }
        }
        return Math.max(0, 1 - squares) / 2;
    }

    /** The main direction at a frame of low impurity, by two steps of the power method. */
    public double[] direction(int frame) {
        int loudest = 0;
        for (int c = 1; c < entries.length; c++) {
            loudest = entries[c][c].real()[frame] > entries[loudest][loudest].real()[frame] ? c : loudest;
        }
        double[] direction = new double[2 * entries.length];
        direction[2 * loudest] = 1;
        return times(frame, times(frame, direction));
    }

    private double[] times(int frame, double[] vector) {
        double[] result = new double[vector.length];
        for (int c = 0; c < entries.length; c++) {
            for (int d = 0; d < entries.length; d++) {
                ComplexRow entry = entries[Math.max(c, d)][Math.min(c, d)];
                double re = entry.real()[frame];
                double im = d > c ? -entry.imaginary()[frame] : entry.imaginary()[frame];
                result[2 * c] += re * vector[2 * d] - im * vector[2 * d + 1];
                result[2 * c + 1] += re * vector[2 * d + 1] + im * vector[2 * d];
            }
        }
        Directions.normalize(result);
        return result;
    }
}
