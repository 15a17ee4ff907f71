package dev.polyad.spi;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A CP factor's update in which each row depends only on its own row of the MTTKRP, so that it can run where the data
 * are. With G the Gram matrix and M the MTTKRP, it solves U (G + λI) = M, or = M + λ·(the old U) if it is proximal.
 * Immutable.
 *
 * @see TensorOperator#update
 * @since 1.0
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

    /** {@return plain least squares, with λ = 0 and no constraint} */
    public static RowUpdate plain() {
        return new RowUpdate(0, false, null);
    }

    /**
     * Damps towards zero.
     *
     * @param lambda λ, in the units of G; it must be finite and not negative, which is not checked
     * @return an update with no constraint
     */
    public static RowUpdate ridge(double lambda) {
        return new RowUpdate(lambda, false, null);
    }

    /**
     * Damps towards the old factor.
     *
     * @param lambda as for {@link #ridge}
     * @return an update with no constraint
     */
    public static RowUpdate proximal(double lambda) {
        return new RowUpdate(lambda, true, null);
    }

    /**
     * Has the update solved by a constraint's own {@link Constraint#solve}.
     *
     * @param rowConstraint one that treats each row alone and needs no standard units; it replaces any earlier one
     * @return a new update with the same damping
     */
    public RowUpdate under(Configured<Constraint> rowConstraint) {
        return new RowUpdate(damping, proximal, rowConstraint);
    }

    /** {@return λ, which is 0 for plain least squares} */
    public double damping() {
        return damping;
    }

    /** {@return whether the damping pulls towards the old factor} */
    public boolean isProximal() {
        return proximal;
    }

    /** {@return the constraint, if there is one} */
    public Optional<Configured<Constraint>> constraint() {
        return Optional.ofNullable(constraint);
    }
}
