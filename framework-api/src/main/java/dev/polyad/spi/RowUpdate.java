package dev.polyad.spi;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A CP factor's update in which each row depends only on its own row of the MTTKRP, so that it can run where the data
 * are. With G the Gram matrix and M the MTTKRP, it solves U (G + λI) = M, or = M + λ·(the old U) if it is proximal.
 */
public final class RowUpdate {
    private final double damping;
    private final boolean proximal;
    private final @Nullable Configured<Constraint> constraint;

    private RowUpdate(double damping, boolean proximal, @Nullable Configured<Constraint> constraint) {
        this.damping = damping;
        this.proximal = proximal;
        this.constraint = constraint;
    }

    /** Plain least squares. */
    public static RowUpdate plain() {
        return new RowUpdate(0, false, null);
    }

    /** Damped towards zero. */
    public static RowUpdate ridge(double lambda) {
        return new RowUpdate(lambda, false, null);
    }

    /** Damped towards the old factor. */
    public static RowUpdate proximal(double lambda) {
        return new RowUpdate(lambda, true, null);
    }

    /** Solved by a constraint's own {@link Constraint#solve}, which must treat each row alone and need no standard units. */
    public RowUpdate under(Configured<Constraint> rowConstraint) {
        return new RowUpdate(damping, proximal, rowConstraint);
    }

    /** λ. */
    public double damping() {
        return damping;
    }

    /** Whether the damping pulls towards the old factor. */
    public boolean isProximal() {
        return proximal;
    }

    /** The constraint, if there is one. */
    public Optional<Configured<Constraint>> constraint() {
        return Optional.ofNullable(constraint);
    }
}
