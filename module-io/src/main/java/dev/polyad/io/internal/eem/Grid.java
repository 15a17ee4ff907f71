package dev.polyad.io.internal.eem;

import dev.polyad.InvalidInputException;
import dev.polyad.io.internal.text.Numerals;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Distinct wavelengths in nanometres, ascending. */
record Grid(double[] wavelengths) {
    /** Instruments store wavelengths as floats, and exports round them differently. */
    private static final double TOLERANCE = 2e-3;

    /** The indices that put wavelengths in ascending order. */
    static int[] ascending(double[] wavelengths) {
        return IntStream.range(0, wavelengths.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> wavelengths[i]))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    static Grid of(double[] unsorted, String what) {
        double[] sorted = Arrays.stream(unsorted).sorted().toArray();
        for (int i = 1; i < sorted.length; i++) {
            if (sorted[i] - sorted[i - 1] <= TOLERANCE) {
                throw new InvalidInputException("the " + what + " " + Numerals.format(sorted[i]) + " occurs twice");
            }
        }
        return new Grid(sorted);
    }

    int size() {
        return wavelengths.length;
    }

    double at(int i) {
        return wavelengths[i];
    }

    double first() {
        return wavelengths[0];
    }

    double last() {
        return wavelengths[size() - 1];
    }

    boolean covers(double wavelength) {
        return wavelength >= first() - TOLERANCE && wavelength <= last() + TOLERANCE;
    }

    /** How another grid differs from this one, if it does. */
    Optional<String> difference(Grid other) {
        if (size() != other.size()) {
            return Optional.of(other + " against " + this);
        }
        return IntStream.range(0, size())
                .filter(i -> Math.abs(at(i) - other.at(i)) > TOLERANCE)
                .mapToObj(i -> Numerals.format(other.at(i)) + " nm against " + Numerals.format(at(i)) + " nm")
                .findFirst();
    }

    Grid within(double low, double high, String mode) {
        double[] kept = Arrays.stream(wavelengths)
                .filter(x -> x >= low - TOLERANCE && x <= high + TOLERANCE)
                .toArray();
        if (kept.length == 0) {
            throw new InvalidInputException(
                    "none of the " + mode + " wavelengths (" + this + ") lies from " + Numerals.format(low) + " to "
                            + Numerals.format(high) + " nm, the range that is asked for or shared");
        }
        return new Grid(kept);
    }

    /** Interpolates linearly at a wavelength that this grid covers. At a grid point the value is untouched. */
    double interpolate(double wavelength, IntToDoubleFunction value) {
        int found = Arrays.binarySearch(wavelengths, wavelength - TOLERANCE);
        int above = Math.min(size() - 1, found < 0 ? -found - 1 : found);
        if (above == 0 || at(above) <= wavelength + TOLERANCE) {
            return value.applyAsDouble(above);
        }
        double share = (wavelength - at(above - 1)) / (at(above) - at(above - 1));
        return (1 - share) * value.applyAsDouble(above - 1) + share * value.applyAsDouble(above);
    }

    @Override
    public String toString() {
        return size() + " from " + Numerals.format(first()) + " to " + Numerals.format(last()) + " nm";
    }
}
