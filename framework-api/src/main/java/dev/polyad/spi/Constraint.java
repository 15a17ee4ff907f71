package dev.polyad.spi;

import dev.polyad.InvalidInputException;
import dev.polyad.tensor.Matrix;
import java.util.List;
import java.util.Set;

/**
 * A condition or a penalty on one factor. A proximal step is enough: solvers then use ADMM.
 *
 * <p>A constraint sees the factor in standard units: the data have norm 1, the other modes have unit columns, and this
 * factor carries the weights. So a penalty's strength means the same on any data.
 */
public interface Constraint extends Plugin {
    /**
     * The id of the standard constraint with {@link Trait#NONNEGATIVITY}, which every installation that can fit has.
     *
     * @since 1.1
     */
    String NONNEGATIVE_ID = "nonnegative";

    /** What a solver must know of a constraint. */
    enum Trait {
        /** It discourages values, where a constraint without this trait forbids them. */
        PENALTY,
        /** It acts on each column alone, so it may be handed one column at a time. */
        COLUMNWISE,
        /** The set that it allows is not convex. */
        NON_CONVEX,
        /** It sets the size of the factor, which is therefore never rescaled. */
        FIXES_SCALE,
        /** It may break when a column changes sign. */
        FIXES_SIGN,
        /** The factor keeps its starting values. */
        FROZEN,
        /**
         * It forbids negative entries and nothing else, so a solver with {@link Solver.Capability#NONNEGATIVE} honours it.
         *
         * @since 1.1
         */
        NONNEGATIVITY,
        /**
         * It acts on each row alone, so it also holds for new samples that are scored on a model.
         *
         * @since 1.1
         */
        ROWWISE
    }

    /** Replaces the factor V by the U that minimises {@code step}·g(U) + ½‖U − V‖²: a projection, if g only forbids. */
    void prox(Matrix factor, double step, Parameters parameters);

    /**
     * Optionally lowers ½ tr(U G Uᵀ) − tr(Uᵀ M) + g(U) by a faster method of its own, in place from the factor given.
     * It is asked only where this is the mode's one constraint.
     *
     * @return false to leave the factor alone and have ADMM used
     */
    default boolean solve(Matrix gram, Matrix mttkrp, Matrix factor, Parameters parameters) {
        return false;
    }

    /**
     * The value g(U) of a penalty, so that starts can be ranked by all that they minimise; by default 0.
     *
     * @since 1.1
     */
    default double penalty(Matrix factor, Parameters parameters) {
        return 0;
    }

    /** Its traits. */
    default Set<Trait> traits(Parameters parameters) {
        return Set.of(Trait.FIXES_SIGN);
    }

    /**
     * Checks that it can hold on a factor of this size, beside the mode's other constraints.
     *
     * @throws InvalidInputException saying why not
     */
    default void check(int rows, int columns, Parameters parameters, List<Configured<Constraint>> others) {}
}
