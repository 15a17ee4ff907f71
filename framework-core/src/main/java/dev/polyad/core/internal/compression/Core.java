package dev.polyad.core.internal.compression;

import dev.polyad.core.internal.backend.Bases;
import dev.polyad.data.Dataset;

/**
 * One step of compression.
 *
 * @param lost the share of the sum of squares that lies outside the bases
 * @param guessed the share of the cells that had to be filled in from a model; 0 where the step is exact
 */
public record Core(Dataset data, Bases bases, double lost, double guessed) {
    /** The error, on the data that were compressed, of a model that has this error on the core. */
    public double errorBefore(double error) {
        return Math.sqrt(lost + (1 - lost) * error * error);
    }

    /** The inverse of {@link #errorBefore}; 0 where compression alone loses more. */
    public double errorAfter(double error) {
        return Math.sqrt(Math.max(0, error * error - lost) / (1 - lost));
    }
}
