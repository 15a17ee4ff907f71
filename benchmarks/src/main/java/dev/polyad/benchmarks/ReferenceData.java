package dev.polyad.benchmarks;

import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** Public data sets, in the folder that the variable {@code POLYAD_REFERENCE_DATA} names. */
public final class ReferenceData {
    private ReferenceData() {}

    /** Whether the variable is set. */
    public static boolean isPresent() {
        return System.getenv("POLYAD_REFERENCE_DATA") != null;
    }

    /** A file of the data. */
    public static Path path(String folder, String name) {
        return Path.of(Objects.toString(System.getenv("POLYAD_REFERENCE_DATA"), "."), folder, name);
    }

    /** The kinetic fluorescence data of Nikolajsen et al. (2003). */
    public static Dataset kinetic(Polyad polyad) {
        return polyad.read(path("fluorescence", "Kinetic.npy"))
                .withMask(polyad.read(path("fluorescence", "Kinetic_missing.npy"))
                        .tensor()
                        .toDense());
    }

    /** Whether the survey is there, which unlike the other files cannot be downloaded. If not, it says so. */
    public static boolean hasSurvey() {
        boolean present = isPresent() && Files.exists(path("fluorescence", "port-survey.npz"));
        if (!present) {
            System.err.println(
                    "The survey's cases are left out: POLYAD_REFERENCE_DATA lacks fluorescence/port-survey.npz.");
        }
        return present;
    }

    /** The survey of dissolved organic matter of Murphy et al. (2013), with each sample scaled. */
    public static Dataset survey(Polyad polyad) {
        return polyad.read(path("fluorescence", "port-survey.npz")).scaledWithin(0);
    }

    /** One of the US EPA's sample campaigns, with its uncertainties. */
    public static Dataset air(Polyad polyad, String site) {
        return polyad.read(path("air", "Dataset-" + site + "-con.csv"))
                .withUncertainty(polyad.read(path("air", "Dataset-" + site + "-unc.csv")));
    }
}
