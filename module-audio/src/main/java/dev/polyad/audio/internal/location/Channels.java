package dev.polyad.audio.internal.location;

import dev.polyad.InvalidInputException;
import dev.polyad.audio.internal.wav.Sound;
import dev.polyad.numerics.Factorizations;
import dev.polyad.tensor.Matrix;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Whether a recording's channels say anything about where its sources stand. */
public final class Channels {
    /** Copies of one signal, each rounded to 16 bits, leave less than this share of the energy unexplained. */
    private static final double LEAST_ENERGY_SHARE = 1e-6;

    private Channels() {}

    /** Refuses a recording that has nothing to separate by, and returns the number of its {@link #independent} channels. */
    public static int requireSeparable(Path file, Sound sound, int sources) {
        String need = "; sources are told apart by how their level or timing differs between channels";
        if (sound.channels() == 1) {
            throw new InvalidInputException(file + " is mono, and two or more channels are needed" + need);
        }
        if (sound.length() == 0) {
            throw new InvalidInputException(file + " holds no samples");
        }
        int independent = independent(sound);
        if (sources > 1 && independent == 1) {
            boolean identical = IntStream.range(0, sound.channels())
                    .allMatch(c -> Arrays.equals(sound.channel(c), sound.channel(0)));

            throw new InvalidInputException(file + " is mono in effect: its channels are identical"
                    + (identical ? "" : " but for their level, or all but one are silent") + need);
        }
        return independent;
    }

    /** The number of channels, less those that are silent or a mixture of the others. */
    static int independent(Sound sound) {
        Matrix[] channels = new Matrix[sound.channels()];
        Arrays.setAll(channels, c -> Matrix.wrap(1, sound.length(), sound.channel(c)));
        Matrix gram = Matrix.zeros(channels.length, channels.length);
        Arrays.setAll(gram.data(), i -> channels[i / channels.length].dot(channels[i % channels.length]));
        double[] energies = Factorizations.eigen(gram).values();
        return (int) Arrays.stream(energies)
                .filter(energy -> energy > LEAST_ENERGY_SHARE * energies[0])
                .count();
    }
}
