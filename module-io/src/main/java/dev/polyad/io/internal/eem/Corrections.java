package dev.polyad.io.internal.eem;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Findings;
import dev.polyad.io.internal.text.Numerals;
import dev.polyad.tensor.DenseTensor;
import java.util.BitSet;
import java.util.List;

/** The corrections of a sample x emission x excitation tensor, each in place and each leaving a note. */
record Corrections(DenseTensor values, Grid emission, Grid excitation, Findings.Builder remarks) {
    /** The Raman shift of water's O-H stretch, 3400 per centimetre, per nanometre. */
    private static final double WATER_SHIFT = 3400e-7;

    // The band of Lawaetz and Stedmon (2009).
    private static final double RAMAN_EXCITATION = 350;
    private static final double RAMAN_FROM = 371;
    private static final double RAMAN_TO = 428;

    /** Above this sum of absorbances the correction errs by more than 5% (Kothawala et al., 2013). */
    private static final double HIGHEST_ABSORBANCE = 1.5;

    interface Change {
        double apply(int sample, double em, double ex, double value);
    }

    void apply(Change change) {
        long cell = 0;
        for (int sample = 0; sample < values.shape().size(0); sample++) {
            for (double em : emission.wavelengths()) {
                for (double ex : excitation.wavelengths()) {
                    values.setFlat(cell, change.apply(sample, em, ex, values.getFlat(cell)));
                    cell++;
                }
            }
        }
    }

    /** Multiplies by 10 to the mean of the two absorbances per centimetre (Parker and Barnes, 1957), for a 1 cm cell. */
    void innerFilter(List<Absorbances.Spectrum> spectra, double pathLength) {
        BitSet dark = new BitSet();
        apply((sample, em, ex, value) -> {
            double total = (spectra.get(sample).at(em) + spectra.get(sample).at(ex)) / pathLength;
            dark.set(sample, dark.get(sample) || total > HIGHEST_ABSORBANCE);
            return value * Math.pow(10, total / 2);
        });
        remarks.note(
                "The inner-filter effect was corrected from absorbances over " + Numerals.format(pathLength) + " cm.");
        dark.stream()
                .forEach(sample ->
                        remarks.warn(spectra.get(sample).sample() + " absorbs too much (over 1.5 at excitation"
                                + " plus emission) for a reliable inner-filter correction; dilute it."));
    }

    void subtract(Eem blank) {
        apply((sample, em, ex, value) -> value - blank.at(em, ex));
        remarks.note("The blank " + blank.name() + " was subtracted.");
    }

    /** The area of water's Raman peak, by the trapezoidal rule. */
    static double ramanArea(Eem blank) {
        Grid grid = blank.emission();
        if (!blank.excitation().covers(RAMAN_EXCITATION) || !grid.covers(RAMAN_FROM) || !grid.covers(RAMAN_TO)) {
            throw new InvalidInputException("the blank does not cover the Raman peak (excitation 350 nm, emission 371"
                    + " to 428 nm); give its area with --raman-area");
        }
        double area = 0;
        for (int i = 1; i < grid.size(); i++) {
            double from = Math.max(RAMAN_FROM, grid.at(i - 1));
            double to = Math.min(RAMAN_TO, grid.at(i));
            if (to > from) {
                area += (to - from) * (blank.at(from, RAMAN_EXCITATION) + blank.at(to, RAMAN_EXCITATION)) / 2;
            }
        }
        if (!(area > 0)) {
            throw new InvalidInputException("the blank's Raman peak has the area " + area + ", which is not positive");
        }
        return area;
    }

    void normalise(double area) {
        apply((sample, em, ex, value) -> value / area);
        remarks.note("Intensities are in Raman units: divided by the area " + Numerals.format(area) + ".");
    }

    /** Marks as missing the cells near first- and second-order scatter. A width of 0 leaves that kind alone. */
    void maskScatter(double rayleighWidth, double ramanWidth) {
        apply((sample, em, ex, value) ->
                isNear(em, ex, rayleighWidth) || isNear(em, 1 / (1 / ex - WATER_SHIFT), ramanWidth)
                        ? Double.NaN
                        : value);
        remarks.note("Scatter of first and second order is masked: within " + Numerals.format(rayleighWidth)
                + " nm of Rayleigh and " + Numerals.format(ramanWidth) + " nm of Raman.");
    }

    private static boolean isNear(double em, double line, double width) {
        return width > 0 && (Math.abs(em - line) <= width || Math.abs(em - 2 * line) <= width);
    }

    /** Fluorescence is never bluer than its excitation, so what was measured there is noise. */
    void fillBelowExcitation(double replacement) {
        apply((sample, em, ex, value) -> em < ex && !Double.isNaN(value) ? replacement : value);
        remarks.note(
                "Emission below the excitation wavelength is " + (Double.isNaN(replacement) ? "masked." : "zero."));
    }
}
