package dev.polyad.audio.internal.spectrum;

import dev.polyad.audio.internal.wav.Sound;
import java.util.Collections;
import java.util.List;

/** Chooses the transform's window. Speech wants a short one and held notes a long one. */
public final class Windows {
    private static final int SAMPLED_FRAMES = 200;

    private Windows() {}

    /** A transform whose window is nearest to some milliseconds. */
    public static Stft lasting(double milliseconds, Sound sound) {
        return new Stft(milliseconds * sound.rate() / 1000);
    }

    /** Of some lengths in milliseconds, the one that gathers a sound in the fewest cells, where sources overlap least. */
    public static Stft sparsest(List<Double> milliseconds, Sound sound) {
        List<Stft> transforms =
                milliseconds.stream().map(length -> lasting(length, sound)).toList();
        List<Double> spreads =
                transforms.stream().map(stft -> spread(sound, stft)).toList();
        return transforms.get(spreads.indexOf(Collections.min(spreads)));
    }

    /** The mean magnitude of a sample of the cells over their root mean square. */
    private static double spread(Sound sound, Stft stft) {
        double[][] spectra = stft.spectra(sound.channels());
        double magnitudes = 0;
        double powers = 0;
        for (int place = 0; place < SAMPLED_FRAMES; place++) {
            stft.forward(sound, stft.frameAt((int) ((place + 0.5) / SAMPLED_FRAMES * sound.length())), spectra);
            for (int bin = 0; bin < stft.bins(); bin++) {
                double power = Stft.power(spectra, bin);
                magnitudes += Math.sqrt(power);
                powers += power;
            }
        }
        return powers > 0 ? magnitudes / Math.sqrt(powers * SAMPLED_FRAMES * stft.bins()) : 1;
    }
}
