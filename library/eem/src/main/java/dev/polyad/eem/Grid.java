package dev.polyad.eem;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Axis;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Distinct wavelengths in nanometres, ascending. */
public record Grid(double[] wavelengths) {
    /** Instruments store wavelengths as floats, and exports round them differently. */
    private static final double TOLERANCE = 2e-3;

    /** The indices that put wavelengths in ascending order. */
    public static int[] ascending(double[] wavelengths) {
        return IntStream.range(0, wavelengths.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> wavelengths[i]))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    public static Grid of(double[] unsorted, String what) {
        double[] sorted = Arrays.stream(unsorted).sorted().toArray();
        for (int i = 1; i < sorted.length; i++) {
            if (sorted[i] - sorted[i - 1] <= TOLERANCE) {
                throw new InvalidInputException("the " + what + " " + format(sorted[i]) + " occurs twice");
            }
        }
        return new Grid(sorted);
    }

    public int size() {
        return wavelengths.length;
    }

    public double at(int i) {
        return wavelengths[i];
    }

    public double first() {
        return wavelengths[0];
    }

    public double last() {
        return wavelengths[size() - 1];
    }

    public boolean covers(double wavelength) {
        return wavelength >= first() - TOLERANCE && wavelength <= last() + TOLERANCE;
    }

    /** Whether a wavelength is one of these. */
    public boolean has(double wavelength) {
        int found = Arrays.binarySearch(wavelengths, wavelength - TOLERANCE);
        int above = found < 0 ? -found - 1 : found;
        return above < size() && at(above) <= wavelength + TOLERANCE;
    }

    /** How another grid differs from this one, if it does. */
    public Optional<String> difference(Grid other) {
        if (size() != other.size()) {
            return Optional.of(other + " against " + this);
        }
        return IntStream.range(0, size())
                .filter(i -> Math.abs(at(i) - other.at(i)) > TOLERANCE)
                .mapToObj(i -> format(other.at(i)) + " nm against " + format(at(i)) + " nm")
                .findFirst();
    }

    public Grid within(double low, double high, String mode) {
        double[] kept = Arrays.stream(wavelengths)
                .filter(x -> x >= low - TOLERANCE && x <= high + TOLERANCE)
                .toArray();
        if (kept.length == 0) {
            throw new InvalidInputException("none of the " + mode + " wavelengths (" + this + ") lies from "
                    + format(low) + " to " + format(high) + " nm, the range that is asked for or shared");
        }
        return new Grid(kept);
    }

    /** Interpolates linearly at a wavelength that this grid covers. At a grid point the value is untouched. */
    public double interpolate(double wavelength, IntToDoubleFunction value) {
        int found = Arrays.binarySearch(wavelengths, wavelength - TOLERANCE);
        int above = Math.min(size() - 1, found < 0 ? -found - 1 : found);
        if (above == 0 || at(above) <= wavelength + TOLERANCE) {
            return value.applyAsDouble(above);
        }
        double share = (wavelength - at(above - 1)) / (at(above) - at(above - 1));
        return (1 - share) * value.applyAsDouble(above - 1) + share * value.applyAsDouble(above);
    }

    /** A number as it stands in a message or a label. */
    public static String format(double value) {
        return Axis.of("", value).label(0);
    }

    @Override
    public String toString() {
        return size() + " from " + format(first()) + " to " + format(last()) + " nm";
    }
}
