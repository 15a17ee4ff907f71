package dev.polyad.audio.internal.spectrum;

import dev.polyad.audio.internal.wav.Sound;
import java.util.Arrays;
import org.jtransforms.fft.DoubleFFT_1D;
import org.visnow.jlargearrays.ConcurrencyUtils;

/**
 * The short-time Fourier transform with a Hann window and a hop of a quarter of it, one frame at a time. Frames run
 * past both ends, so four cover every sample. A spectrum holds each bin's real and then imaginary part.
 */
public final class Stft {
    private static final int OVERLAP = 4;

    /** What four overlapping squared Hann windows add up to. */
    private static final double WINDOW_SUM = 1.5;

    private static final int SHORTEST_WINDOW = 16;
    private static final int LONGEST_WINDOW = 1 << 16;

    static {
        // The library's global pool then never starts a thread. The jar has a private copy, so no one else is affected.
        ConcurrencyUtils.setNumberOfThreads(1);
    }

    private final int size;
    private final double[] window;
    private final DoubleFFT_1D fft;

    /** A transform whose window is the power of two nearest to a length in samples. */
    public Stft(double length) {
        size = (int) Math.max(
                SHORTEST_WINDOW, Math.min(LONGEST_WINDOW, Math.pow(2, Math.rint(Math.log(length) / Math.log(2)))));
        window = new double[size];
        Arrays.setAll(window, i -> 0.5 - 0.5 * Math.cos(2 * Math.PI * i / size));
        // For a power of two it keeps no work array, so threads can share it.
        fft = new DoubleFFT_1D(size);
    }

    /** The window's length. */
    public int size() {
        return size;
    }

    /** The samples from one frame to the next. */
    public int hop() {
        return size / OVERLAP;
    }

    /** The frequencies, from 0 to half the rate. */
    public int bins() {
        return size / 2 + 1;
    }

    /** A bin's frequency in radians per sample. */
    public double frequency(int bin) {
        return 2 * Math.PI * bin / size;
    }

    /** What a cell adds to a sound's energy for each unit of its power. Each bin but the two at the ends stands for its mirror image too. */
    public double energyPerPower() {
        return 2 / (size * WINDOW_SUM);
    }

    /** A bin's frequency at some samples per second. */
    public double hertz(int bin, int rate) {
        return (double) bin * rate / size;
    }

    /** The frames of a sound of this length. */
    public int frames(int length) {
        return (length - 1) / hop() + OVERLAP;
    }

    /** The sample at the middle of a frame. */
    public int centre(int frame) {
        return start(frame) + size / 2;
    }

    /** The frame whose middle is nearest to a sample. */
    int frameAt(int sample) {
        return (int) Math.round((double) (sample - centre(0)) / hop());
    }

    private int start(int frame) {
        return (frame + 1 - OVERLAP) * hop();
    }

    /** Room for one spectrum per channel. */
    public double[][] spectra(int channels) {
        return new double[channels][2 * bins()];
    }

    /** Fills in one frame's spectrum of each channel. */
    public void forward(Sound sound, int frame, double[][] spectra) {
        int start = start(frame);
        for (int channel = 0; channel < spectra.length; channel++) {
            double[] samples = sound.channel(channel);
            double[] spectrum = spectra[channel];
            Arrays.fill(spectrum, 0);
            for (int i = Math.max(0, -start), end = Math.min(size, samples.length - start); i < end; i++) {
                spectrum[i] = window[i] * samples[start + i];
            }
            fft.realForward(spectrum);
            // The library keeps the last bin, which is real, in the first bin's imaginary part.
            spectrum[size] = spectrum[1];
            spectrum[1] = 0;
        }
    }

    /** Adds one frame to a sound, and destroys the spectra. */
    public void addInverse(double[][] spectra, int frame, Sound sound) {
        int start = start(frame);
        for (int channel = 0; channel < spectra.length; channel++) {
            double[] samples = sound.channel(channel);
            double[] spectrum = spectra[channel];
            spectrum[1] = spectrum[size];
            fft.realInverse(spectrum, true);
            for (int i = Math.max(0, -start), end = Math.min(size, samples.length - start); i < end; i++) {
                samples[start + i] += window[i] * spectrum[i] / WINDOW_SUM;
            }
        }
    }

    /** One bin's power over all channels. */
    public static double power(double[][] spectra, int bin) {
        double sum = 0;
        for (double[] spectrum : spectra) {
            sum += spectrum[2 * bin] * spectrum[2 * bin] + spectrum[2 * bin + 1] * spectrum[2 * bin + 1];
        }
        return sum;
    }
}
