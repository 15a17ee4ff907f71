package dev.polyad.blocks;

import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The driver's copy of the factors that the other processes have, so that only a changed one travels. */
public final class SentFactors {
    private final @Nullable Matrix[] sent;

    /** None has been sent. */
    public SentFactors(int order) {
        sent = new Matrix[order];
    }

    /** Notes that the other processes are to have this factor, and returns whether it differs from their copy. */
    public boolean replace(int mode, @Nullable Matrix factor) {
        Matrix old = sent[mode];
        boolean same = old == null ? factor == null : (factor != null && Arrays.equals(old.data(), factor.data()));
        if (!same) {
            sent[mode] = factor == null ? null : factor.copy();
        }
        return !same;
    }
}
