package dev.polyad.audio.internal.wav;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Findings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Stores sounds that add up to a mixture so that they still do, and none clips. */
public final class Stems {
    /** The most stems that a command writes. */
    public static final int MAX_STEMS = 12;

    private Stems() {}

    /** The file of one stem. */
    public static Path path(Path folder, int source) {
        return folder.resolve("source-" + (source + 1) + ".wav");
    }

    /** Refuses now a folder that writing would refuse later, or whose stems would replace one of the inputs. */
    public static void checkFolder(Path folder, int sources, List<Path> inputs) throws IOException {
        Path existing = folder.toAbsolutePath();
        while (!Files.exists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
            throw new InvalidInputException(existing + " is not a folder that can be written to");
        }
        for (int source = 0; source < sources; source++) {
            Path stem = path(folder, source);
            if (Files.isDirectory(stem)) {
                throw new InvalidInputException(stem + " is a folder");
            }
            for (Path input : inputs) {
                if (stem.toAbsolutePath()
                                .normalize()
                                .equals(input.toAbsolutePath().normalize())
                        || (Files.exists(stem) && Files.exists(input) && Files.isSameFile(stem, input))) {
                    throw new InvalidInputException(input + " would be overwritten by a stem; name another folder");
                }
            }
        }
    }

    /**
     * The stems' files, in the mixture's encoding unless a stem would pass full scale in it, and then as floats. The
     * stems are rounded in place.
     */
    public static Map<Path, Wav> files(Path folder, List<Sound> stems, Wav mixture, Findings.Builder findings) {
        Encoding encoding = mixture.encoding();
        if (!encoding.isFloat()) {
            roundTogether(stems, encoding.steps());
            if (!stems.stream().allMatch(stem -> fits(stem, mixture.encoding()))) {
                encoding = Encoding.FLOAT32;
                findings.note(
                        "The stems are 32-bit float, since one is louder than full scale and would have clipped.");
            }
        }
        Map<Path, Wav> files = new LinkedHashMap<>();
        for (int source = 0; source < stems.size(); source++) {
            files.put(path(folder, source), new Wav(stems.get(source), encoding, mixture.speakers()));
        }
        List<String> stale = IntStream.range(stems.size(), MAX_STEMS)
                .mapToObj(source -> path(folder, source))
                .filter(Files::exists)
                .map(Path::toString)
                .toList();
        if (!stale.isEmpty()) {
            findings.warn("Left from an earlier run, and no part of this one: " + String.join(", ", stale) + ".");
        }
        return files;
    }

    private static boolean fits(Sound stem, Encoding encoding) {
        return IntStream.range(0, stem.channels())
                .allMatch(channel -> Arrays.stream(stem.channel(channel))
                        .allMatch(sample -> sample >= -1 && sample <= 1 - 1 / encoding.steps()));
    }

    /** Each stem takes on the rounding error of the one before, so the sum is rounded only once. */
    private static void roundTogether(List<Sound> stems, double steps) {
        for (int channel = 0; channel < stems.get(0).channels(); channel++) {
            double[][] samples = new double[stems.size()][];
            for (int source = 0; source < samples.length; source++) {
                samples[source] = stems.get(source).channel(channel);
            }
            for (int i = 0; i < samples[0].length; i++) {
                double carried = 0;
                for (double[] stem : samples) {
                    double exact = stem[i] + carried;
                    stem[i] = Math.rint(exact * steps) / steps;
                    carried = exact - stem[i];
                }
            }
        }
    }
}
