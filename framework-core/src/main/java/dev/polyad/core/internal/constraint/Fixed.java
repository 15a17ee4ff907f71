package dev.polyad.core.internal.constraint;

import dev.polyad.spi.Constraint;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Matrix;
import java.util.Set;

/** Holds a factor at its starting values. */
public final class Fixed implements Constraint {
    @Override
    public String id() {
        return "fixed";
    }

    @Override
    public String description() {
        return "The factor keeps the values of the given start.";
    }

    @Override
    public void prox(Matrix factor, double step, Parameters parameters) {
        // Solvers never update a frozen factor, so there is nothing to undo.
    }

    @Override
    public Set<Trait> traits(Parameters parameters) {
        return Set.of(Trait.FROZEN, Trait.FIXES_SCALE, Trait.FIXES_SIGN);
    }
}
