package dev.polyad.io.internal.eem;

import dev.polyad.tensor.Matrix;
import java.nio.file.Path;

/** One sample's intensities, emission by excitation. */
record Eem(Path file, Grid emission, Grid excitation, Matrix values) {
    /** A file's name without its extension. */
    static String nameOf(Path file) {
        return String.valueOf(file.getFileName()).replaceFirst("\\.\\w{1,4}$", "");
    }

    String name() {
        return nameOf(file);
    }

    /** The intensity at wavelengths within the grids, interpolated bilinearly. */
    double at(double em, double ex) {
        return emission.interpolate(em, i -> excitation.interpolate(ex, j -> values.get(i, j)));
    }
}
