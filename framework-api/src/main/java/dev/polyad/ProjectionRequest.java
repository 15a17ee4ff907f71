package dev.polyad;

import java.util.OptionalInt;

/**
 * How to score new samples; see {@link Polyad#project}. Immutable.
 *
 * @since 1.1
 */
public final class ProjectionRequest {
    private final OptionalInt mode;
    private final boolean interpolates;

    private ProjectionRequest(OptionalInt mode, boolean interpolates) {
        this.mode = mode;
        this.interpolates = interpolates;
    }

    /**
     * {@return the request with the samples in the family's usual mode, and no interpolation} On a model that was
     * itself scored, the usual mode is the one that it was scored in.
     */
    public static ProjectionRequest defaults() {
        return new ProjectionRequest(OptionalInt.empty(), false);
    }

    /**
     * Says where the samples are.
     *
     * @param samples their mode, counted from 0; it is checked when they are scored
     * @return a new request
     */
    public ProjectionRequest mode(int samples) {
        return new ProjectionRequest(OptionalInt.of(samples), interpolates);
    }

    /** {@return the mode of the samples, if it was set} */
    public OptionalInt mode() {
        return mode;
    }

    /**
     * {@return a new request that interpolates linearly along each numeric axis that differs from the model's} The
     * model's cells beyond the new data's range, or next to a gap, count as missing.
     */
    public ProjectionRequest interpolated() {
        return new ProjectionRequest(mode, true);
    }

    /** {@return whether {@link #interpolated()} was asked for} */
    public boolean interpolates() {
        return interpolates;
    }
}
