package dev.polyad.receptor.internal.fit;

import dev.polyad.receptor.internal.input.Layout;
import dev.polyad.receptor.internal.input.Settings;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What is known beforehand, which limits rotation.
 *
 * @param profiles channel × source: the value that an entry is held at, or NaN where it is free
 * @param contributions sample × source, likewise
 * @param smoothness the strength of the penalty on steps between neighbouring sizes
 */
public record Controls(Matrix profiles, Matrix contributions, double smoothness) {
    /** Nothing held and nothing smoothed. */
    public static Controls none(int channels, int samples, int rank) {
        Controls none = new Controls(Matrix.zeros(channels, rank), Matrix.zeros(samples, rank), 0);
        Arrays.fill(none.profiles.data(), Double.NaN);
        Arrays.fill(none.contributions.data(), Double.NaN);
        return none;
    }

    /** The settings' controls, looked up in the data's labels. */
    static Controls of(Settings settings, Layout layout, int rank) {
        if (settings.sources().size() > rank) {
            throw settings.refusal("it describes " + settings.sources().size() + " sources, but the rank is " + rank);
        }
        if (settings.smoothness() > 0 && layout.sizeCount() < 2) {
            throw settings.refusal("smoothness acts across sizes, and these data have only one");
        }
        Controls controls = none(layout.channels(), layout.sampleCount(), rank);
        for (int r = 0; r < settings.sources().size(); r++) {
            Settings.Source source = settings.sources().get(r);
            for (String period : source.absent()) {
                for (int sample : settings.samplesIn(period, layout.samples())) {
                    controls.contributions.set(sample, r, 0);
                }
            }
            for (Settings.Entry entry : source.profile()) {
                int species = settings.indexOf(entry.species(), layout.species());
                int[] sizes = entry.size().isEmpty()
                        ? IntStream.range(0, layout.sizeCount()).toArray()
                        : new int[] {settings.indexOf(entry.size(), layout.sizes())};
                for (int size : sizes) {
                    controls.profiles.set(species * layout.sizeCount() + size, r, entry.value());
                }
            }
            if (isZero(controls.contributions.column(r)) || isZero(controls.profiles.column(r))) {
                throw settings.refusal("source " + (r + 1) + " is held at zero everywhere");
            }
        }
        return new Controls(controls.profiles, controls.contributions, settings.smoothness());
    }

    private static boolean isZero(double[] values) {
        return Arrays.stream(values).allMatch(value -> value == 0);
    }

    /** How many entries are held. */
    public int heldEntries() {
        int count = 0;
        for (Matrix held : List.of(profiles, contributions)) {
            for (double value : held.data()) {
                count += Double.isNaN(value) ? 0 : 1;
            }
        }
        return count;
    }

    /** Whether a held value other than zero sets the scale of a source's profile. */
    public boolean setsScale(int source) {
        return Arrays.stream(profiles.column(source)).anyMatch(value -> value > 0);
    }

    /** A copy that obeys the controls and is nonnegative, each source first rescaled to suit its held values. */
    Factors imposedOn(Factors factors) {
        double[] multipliers = new double[factors.rank()];
        for (int r = 0; r < multipliers.length; r++) {
            double present = 0;
            double wanted = 0;
            for (int channel = 0; channel < profiles.rows(); channel++) {
                if (profiles.get(channel, r) > 0) {
                    present += factors.profiles().get(channel, r);
                    wanted += profiles.get(channel, r);
                }
            }
            multipliers[r] = present > 0 ? present / wanted : 1;
        }
        Factors imposed = factors.rescaled(multipliers);
        impose(profiles.data(), imposed.profiles().data());
        impose(contributions.data(), imposed.contributions().data());
        return imposed;
    }

    private static void impose(double[] held, double[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] = Double.isNaN(held[i]) ? Math.max(0, values[i]) : held[i];
        }
    }
}
