package dev.polyad.audio.internal.separation;

import dev.polyad.tensor.Matrix;
import java.util.stream.IntStream;

/**
 * Where a source stands: the covariance of its channels, with trace 1. It is all but rank one for a source that was
 * panned, and nearer to diagonal the more that delays or reverberation blur it.
 */
public final class Position {
    private final int channels;
    private final double[] covariance;
    private final double[] inverse;
    private final double height;

    /** From a multiple of the covariance, to whose diagonal a share of its trace is added. */
    Position(Matrix scatter, double blur) {
        channels = scatter.rows();
        Matrix matrix = scatter.copy();
        double trace =
                IntStream.range(0, channels).mapToDouble(c -> scatter.get(c, c)).sum();
        matrix.scale(trace > 0 ? (1 - blur) / trace : 0);
        matrix.add((trace > 0 ? blur : 1) / channels, Matrix.identity(channels));
        covariance = matrix.data();
        inverse = covariance.clone();
        height = 1 / invert(inverse, channels);
    }

    /** Inverts a positive definite matrix in place by Gauss-Jordan sweeps, and returns its determinant. */
    static double invert(double[] a, int n) {
        if (n == 2) {
            double determinant = a[0] * a[3] - a[1] * a[2];
            double first = a[0];
            a[0] = a[3] / determinant;
            a[3] = first / determinant;
            a[1] = -a[1] / determinant;
            a[2] = a[1];
            return determinant;
        }
        double determinant = 1;
        for (int k = 0; k < n; k++) {
            double pivot = a[k * n + k];
            determinant *= pivot;
            a[k * n + k] = 1;
            for (int j = 0; j < n; j++) {
                a[k * n + j] /= pivot;
            }
            for (int i = 0; i < n; i++) {
                double factor = i == k ? 0 : a[i * n + k];
                a[i * n + k] -= factor;
                for (int j = 0; j < n; j++) {
                    a[i * n + j] -= factor * a[k * n + j];
                }
            }
        }
        return determinant;
    }

    /** Writes Re(x xᴴ) / ‖x‖² for one bin's channels x, and returns ‖x‖². */
    static double direction(double[][] spectra, int bin, double[] outer) {
        double power = Stft.power(spectra, bin);
        double scale = power > Double.MIN_NORMAL ? 1 / power : 0;
        for (int c = 0, next = 0; c < spectra.length; c++) {
            for (double[] other : spectra) {
                outer[next++] =
                        scale * (spectra[c][2 * bin] * other[2 * bin] + spectra[c][2 * bin + 1] * other[2 * bin + 1]);
            }
        }
        return scale > 0 ? power : 0;
    }

    /** How far a {@link #direction} lies from here: xᴴ R⁻¹ x, which is at least 1. */
    double distance(double[] outer) {
        double sum = 0;
        for (int i = 0; i < inverse.length; i++) {
            sum += inverse[i] * outer[i];
        }
        return sum;
    }

    /** The complex angular Gaussian density (Kent 1997) at a distance, relative to the uniform one. */
    double density(double distance) {
        double power = distance;
        for (int c = 1; c < channels; c++) {
            power *= distance;
        }
        return height / power;
    }

    /** The covariance, row by row, which must not be modified. */
    double[] covariance() {
        return covariance;
    }

    /** The amplitude in each channel, as a unit vector. */
    public double[] gains() {
        return IntStream.range(0, channels)
                .mapToDouble(c -> Math.sqrt(covariance[c * channels + c]))
                .toArray();
    }

    /** From −1, all in the first channel, to 1, all in the last. In stereo it is the angle of a constant-power pan. */
    public static double pan(double[] gains) {
        double left = 0;
        double right = 0;
        for (int c = 0; c < gains.length; c++) {
            double place = c / (gains.length - 1.0);
            left += (1 - place) * gains[c] * gains[c];
            right += place * gains[c] * gains[c];
        }
        return 4 / Math.PI * Math.atan2(Math.sqrt(right), Math.sqrt(left)) - 1;
    }

    /** The angle in degrees between two vectors of gains. */
    public static double angle(double[] a, double[] b) {
        Matrix first = Matrix.of(a);
        Matrix second = Matrix.of(b);
        double cosine = first.dot(second) / Math.sqrt(first.dot(first) * second.dot(second));
        return Math.toDegrees(Math.acos(Math.min(1, cosine)));
    }
}
