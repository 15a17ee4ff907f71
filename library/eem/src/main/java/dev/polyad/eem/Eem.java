package dev.polyad.eem;

import dev.polyad.tensor.Matrix;

/** One sample's intensities, emission by excitation. */
public record Eem(String name, Grid emission, Grid excitation, Matrix values) {
    /** The intensity at wavelengths within the grids, interpolated bilinearly. */
    public double at(double em, double ex) {
        return emission.interpolate(em, i -> excitation.interpolate(ex, j -> values.get(i, j)));
    }

    /** The same values under another name. */
    public Eem named(String other) {
        return new Eem(other, emission, excitation, values);
    }

    /** With the two kinds of wavelength exchanged. */
    public Eem transposed() {
        return new Eem(name, /* emission= */ excitation, /* excitation= */ emission, values.transpose());
    }
}
