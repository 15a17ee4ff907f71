package dev.polyad.receptor.internal.fit;

import dev.polyad.receptor.internal.input.Layout;
import dev.polyad.receptor.internal.input.Settings;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;

/**
 * What is known beforehand, which limits rotation.
 *
 * @param profiles channel × source: the value that an entry is held at, or NaN where it is free
 * @param contributions sample × source, likewise
 * @param smoothness the strength of the penalty on steps between neighbouring sizes
 * @param floor the lowest contribution, as a share of its source's mean: 0 or less
 */
public record Controls(Matrix profiles, Matrix contributions, double smoothness, double floor) {
    private static final double EPA_FLOOR = -0.2;

    /** The floor that the family's parameters ask for. */
    public static double floorOf(Parameters family) {
        return family.isGiven("floor") ? family.real("floor") : family.flag("epa") ? EPA_FLOOR : 0;
    }
    /** Nothing held and nothing smoothed. */
    public static Controls none(int channels, int samples, int rank) {
        Controls none = new Controls(Matrix.zeros(channels, rank), Matrix.zeros(samples, rank), 0, 0);
        Arrays.fill(none.profiles.data(), Double.NaN);
        Arrays.fill(none.contributions.data(), Double.NaN);
        return none;
    }

    /** The settings' controls, looked up in the data's labels. */
    static Controls of(Parameters family, Layout layout, int rank) {
        Settings settings = Settings.of(family, layout);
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
                for (int channel : settings.channels(entry.species(), entry.size(), layout)) {
                    controls.profiles.set(channel, r, entry.value());
                }
            }
            if (floorOf(family) < 0 && controls.setsScale(r)) {
                throw settings.refusal(
                        "a value held above 0 cannot be combined with a floor below 0; pull it instead, or give floor=0");
            }
            if (isZero(controls.contributions.column(r)) || isZero(controls.profiles.column(r))) {
                throw settings.refusal("source " + (r + 1) + " is held at zero everywhere");
            }
        }
        return new Controls(controls.profiles, controls.contributions, settings.smoothness(), floorOf(family));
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

    /** A copy that obeys the controls, each source first rescaled to suit its held values. A floor below 0 is left to the solver. */
    public Factors imposedOn(Factors factors) {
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
        impose(profiles.data(), imposed.profiles().data(), 0);
        impose(contributions.data(), imposed.contributions().data(), floor < 0 ? Double.NEGATIVE_INFINITY : 0);
        return imposed;
    }

    private static void impose(double[] held, double[] values, double least) {
        for (int i = 0; i < values.length; i++) {
            values[i] = Double.isNaN(held[i]) ? Math.max(least, values[i]) : held[i];
        }
    }
}
