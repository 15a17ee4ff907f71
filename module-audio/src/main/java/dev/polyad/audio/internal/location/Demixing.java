package dev.polyad.audio.internal.location;

import dev.polyad.audio.internal.spectrum.ComplexRow;
import dev.polyad.audio.internal.spectrum.Directions;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * Splits one bin into independent parts, by iterative source steering (Scheibler and Ono 2020). There are at most as many parts as
 * channels, and they come in no order.
 */
final class Demixing {
    private static final int SWEEPS = 20;
    private static final int POWER_STEPS = 6;

    /** A room's tail is longer than the window, so each part is taken to hold this share of the others. Without it, a lone source would be split. */
    private static final double LEAKED_SHARE = 0.02;

    /** A part this weak beside another is rounding error. */
    private static final double LEAST_RELATIVE_SIZE = 1e-12;

    private final ComplexRow[] parts;
    private final double[][] directions;
    private final double[][] powers;

    /** Demixes the rows of a bin's channels, and destroys them. */
    Demixing(ComplexRow[] channels, int count) {
        int frames = channels[0].real().length;
        parts = ComplexRow.zeros(count, frames);
        directions = new double[count][];
        powers = new double[count][frames];
        Arrays.setAll(directions, part -> extractPrincipal(channels, parts[part]));
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            double[][] weights = inverseVariances();
            for (int part = 0; part < count; part++) {
                steer(part, weights);
            }
        }
        measurePowers();
    }

    /** The live directions of the parts. */
    double[][] directions() {
        return directions;
    }

    /** The live power of each part in each frame. */
    double[][] powers() {
        return powers;
    }

    /** The power of each part over all frames. */
    double[] energies() {
        return Arrays.stream(powers)
                .mapToDouble(own -> Arrays.stream(own).sum())
                .toArray();
    }

    /** Exchanges the directions and the powers of two parts. */
    void swap(int a, int b) {
        Collections.swap(Arrays.asList(directions), a, b);
        Collections.swap(Arrays.asList(powers), a, b);
    }

    /** Moves the strongest principal component from the channels into a part, and returns its direction. */
    private static double[] extractPrincipal(ComplexRow[] channels, ComplexRow part) {
        double[] ones = new double[part.real().length];
        Arrays.fill(ones, 1);
        double[] direction = new double[2 * channels.length];
        part.assign(Collections.max(List.of(channels), Comparator.comparingDouble(row -> row.dot(row, ones)[0])));
        for (int step = 0; step < POWER_STEPS; step++) {
            for (int c = 0; c < channels.length; c++) {
                System.arraycopy(channels[c].dot(part, ones), 0, direction, 2 * c, 2);
            }
            Directions.normalize(direction);
            part.assignAlong(direction, channels);
        }
        for (int c = 0; c < channels.length; c++) {
            channels[c].add(-direction[2 * c], -direction[2 * c + 1], part);
        }
        return direction;
    }

    private void measurePowers() {
        for (int part = 0; part < parts.length; part++) {
            Arrays.fill(powers[part], 0);
            parts[part].addRealProductTo(powers[part], 1, parts[part]);
        }
    }

    private double[][] inverseVariances() {
        measurePowers();
        double[] total = new double[powers[0].length];
        for (double[] own : powers) {
            ComplexRow.smooth(own, 1);
            for (int t = 0; t < total.length; t++) {
                total[t] += own[t];
            }
        }
        for (double[] own : powers) {
            for (int t = 0; t < total.length; t++) {
                own[t] = 1 / (own[t] + LEAKED_SHARE * total[t] + Double.MIN_NORMAL);
            }
        }
        return powers;
    }

    /** Takes what the other parts hold of one part out of them, and turns that part's direction so that the sum stays the same. */
    private void steer(int part, double[][] weights) {
        ComplexRow own = parts[part];
        double[] direction = directions[part];
        for (int other = 0; other < parts.length; other++) {
            double size = other == part ? 0 : own.dot(own, weights[other])[0];
            if (size > LEAST_RELATIVE_SIZE) {
                double[] shared = parts[other].dot(own, weights[other]);
                double re = shared[0] / size;
                double im = shared[1] / size;
                parts[other].add(-re, -im, own);
                for (int i = 0; i < direction.length; i += 2) {
                    direction[i] += re * directions[other][i] - im * directions[other][i + 1];
                    direction[i + 1] += re * directions[other][i + 1] + im * directions[other][i];
                }
            }
        }
        double[] length = new double[own.real().length];
        Arrays.fill(length, Directions.normalize(direction));
        own.scale(length);
    }
}
