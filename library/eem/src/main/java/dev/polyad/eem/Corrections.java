package dev.polyad.eem;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Findings;
import dev.polyad.tensor.DenseTensor;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The corrections of a sample x emission x excitation tensor, each in place and each leaving a note. */
public record Corrections(DenseTensor values, Grid emission, Grid excitation, Findings.Builder remarks) {

    // The band of Lawaetz and Stedmon (2009).
    private static final double RAMAN_EXCITATION = 350;
    private static final double RAMAN_FROM = 371;
    private static final double RAMAN_TO = 428;

    /** Above this sum of absorbances the correction errs by more than 5% (Kothawala et al., 2013). */
    private static final double HIGHEST_ABSORBANCE = 1.5;

    /** A new value for a cell. */
    public interface Change {
        double apply(int sample, double em, double ex, double value);
    }

    /** Changes every cell. */
    public void apply(Change change) {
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
    public void innerFilter(List<Spectrum> spectra, double pathLength) {
        BitSet dark = new BitSet();
        apply((sample, em, ex, value) -> {
            double total = (spectra.get(sample).at(em, "absorbance")
                            + spectra.get(sample).at(ex, "absorbance"))
                    / pathLength;
            dark.set(sample, dark.get(sample) || total > HIGHEST_ABSORBANCE);
            return value * Math.pow(10, total / 2);
        });
        remarks.note("The inner-filter effect was corrected from absorbances over " + Grid.format(pathLength) + " cm.");
        dark.stream()
                .forEach(sample -> remarks.warn(spectra.get(sample).name() + " absorbs too much (over 1.5 at excitation"
                        + " plus emission) for a reliable inner-filter correction; dilute it."));
    }

    /** Subtracts from each sample its own blank. */
    public void subtract(List<Eem> blanks) {
        apply((sample, em, ex, value) -> value - blanks.get(sample).at(em, ex));
        List<String> names = blanks.stream().map(Eem::name).distinct().toList();
        remarks.note(
                names.size() == 1
                        ? "The blank " + names.get(0) + " was subtracted."
                        : "Each sample had its own blank subtracted.");
    }

    /** The area of water's Raman peak, by the trapezoidal rule, and if asked less that under the line between the band's ends. */
    public static double ramanArea(Eem blank, boolean lessBaseline) {
        Grid grid = blank.emission();
        if (!blank.excitation().covers(RAMAN_EXCITATION) || !grid.covers(RAMAN_FROM) || !grid.covers(RAMAN_TO)) {
            throw new InvalidInputException("the blank does not cover the Raman peak (excitation 350 nm, emission 371"
                    + " to 428 nm); give its area with --raman-area");
        }
        double area = lessBaseline
                ? -(RAMAN_TO - RAMAN_FROM)
                        * (blank.at(RAMAN_FROM, RAMAN_EXCITATION) + blank.at(RAMAN_TO, RAMAN_EXCITATION))
                        / 2
                : 0;
        for (int i = 1; i < grid.size(); i++) {
            double from = Math.max(RAMAN_FROM, grid.at(i - 1));
            double to = Math.min(RAMAN_TO, grid.at(i));
            if (to > from) {
                area += (to - from) * (blank.at(from, RAMAN_EXCITATION) + blank.at(to, RAMAN_EXCITATION)) / 2;
            }
        }
        if (!(area > 0)) {
            throw new InvalidInputException(
                    "the Raman peak of " + blank.name() + " has the area " + area + ", which is not positive");
        }
        return area;
    }

    /** Divides each sample by its own Raman area. */
    public void normalise(double[] areas) {
        apply((sample, em, ex, value) -> value / areas[sample]);
        double least = Arrays.stream(areas).min().orElseThrow();
        double most = Arrays.stream(areas).max().orElseThrow();
        remarks.note("Intensities are in Raman units: divided by "
                + (least == most
                        ? String.format(Locale.ROOT, "the area %.6g", least)
                        : String.format(Locale.ROOT, "each blank's area, from %.5g to %.5g", least, most))
                + ".");
    }

    /** Marks as missing the cells in some bands. */
    public void maskScatter(List<ScatterBand> bands) {
        List<ScatterBand> masked =
                bands.stream().filter(band -> !band.isEmpty()).toList();
        if (!masked.isEmpty()) {
            apply((sample, em, ex, value) -> {
                for (ScatterBand band : masked) {
                    if (band.holds(em, ex)) {
                        return Double.NaN;
                    }
                }
                return value;
            });
            remarks.note("Scatter is masked: "
                    + masked.stream().map(ScatterBand::toString).collect(Collectors.joining(", ")) + ".");
        }
    }

    /** Replaces the cells whose emission is below their excitation, where there can be no fluorescence. */
    public void fillBelowExcitation(String choice) {
        if (choice.equals("keep")) {
            return;
        }
        double replacement = choice.equals("zero") ? 0 : Double.NaN;
        apply((sample, em, ex, value) -> em < ex && !Double.isNaN(value) ? replacement : value);
        remarks.note(
                "Emission below the excitation wavelength is " + (Double.isNaN(replacement) ? "masked." : "zero."));
    }
}
