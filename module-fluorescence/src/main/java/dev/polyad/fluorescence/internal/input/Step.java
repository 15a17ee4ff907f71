package dev.polyad.fluorescence.internal.input;

import java.util.Locale;

/** The corrections that change the size of the values, so that data can be compared only if they have had the same. */
enum Step {
    SPECTRAL_CORRECTION,
    INNER_FILTER_CORRECTION,
    BLANK_SUBTRACTION,
    RAMAN_NORMALISATION;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ').replace("raman", "Raman");
    }
}
