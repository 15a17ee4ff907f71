package dev.polyad.receptor.internal.refit;

import dev.polyad.receptor.internal.fit.Factors;
import dev.polyad.receptor.internal.fit.Problem;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Penalties that draw a model towards what is wanted of it. They act on contributions that average 1, and on the profiles of those. */
public record Pulls(List<Spring> springs, List<Band> bands) {
    /** No penalty. */
    public static final Pulls NONE = new Pulls(List.of(), List.of());

    /** Σ stiffness·(contribution − target)², with both matrices sample × source. */
    public record Spring(Matrix stiffness, Matrix targets) {}

    /** The stiffness times the squared distance of Σ coefficient·entry of the profiles from a range. */
    public record Band(Matrix coefficients, double low, double high, double stiffness) {
        double excess(Matrix profiles) {
            double value = coefficients.dot(profiles);
            return value - Math.max(low, Math.min(high, value));
        }
    }

    /** Whether there is no penalty. */
    public boolean isEmpty() {
        return springs.isEmpty() && bands.isEmpty();
    }

    /** These, and others at a multiple of their strength. */
    Pulls plus(double strength, Pulls others) {
        List<Spring> allSprings = new ArrayList<>(springs);
        for (Spring spring : others.springs) {
            Matrix stiffness = spring.stiffness.copy();
            stiffness.scale(strength);
            allSprings.add(new Spring(stiffness, spring.targets));
        }
        return new Pulls(
                allSprings,
                Stream.concat(
                                bands.stream(),
                                others.bands.stream()
                                        .map(band -> new Band(
                                                band.coefficients, band.low, band.high, strength * band.stiffness)))
                        .toList());
    }

    /** Those of the chosen samples, which may repeat. */
    public Pulls resampled(int[] samples) {
        return new Pulls(
                springs.stream()
                        .map(spring -> new Spring(
                                Problem.rows(spring.stiffness, samples), Problem.rows(spring.targets, samples)))
                        .toList(),
                bands);
    }

    /** The penalty. Its gradient in the profiles is added to the one given. */
    double penalty(Factors factors, Matrix gradient) {
        double sum = 0;
        for (Spring spring : springs) {
            Matrix stretch = factors.contributions().copy();
            stretch.add(-1, spring.targets);
            sum += Matrices.hadamard(spring.stiffness, stretch).dot(stretch);
        }
        for (Band band : bands) {
            double excess = band.excess(factors.profiles());
            sum += band.stiffness * excess * excess;
            gradient.add(2 * band.stiffness * excess, band.coefficients);
        }
        return sum;
    }
}
