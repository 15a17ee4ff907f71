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
 *
 * <p>The exceptions are a factor under {@link Trait#FIXES_SCALE} or under {@link Trait#NONNEGATIVITY} alone, and one
 * that is only being moved into the allowed set, such as a start: these come as they are. In a fit it is the solver that
 * applies a constraint, perhaps from several threads at once.
 *
 * @since 1.0
 */
public interface Constraint extends Plugin {
    /**
     * The id of the standard constraint with {@link Trait#NONNEGATIVITY}, which every installation that can fit has.
     *
     * @since 1.1
     */
    String NONNEGATIVE_ID = "nonnegative";

    /**
     * What a solver must know of a constraint. Solvers rely on each trait without checking it.
     *
     * @since 1.0
     */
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

    /**
     * Replaces the factor V by the U that minimises {@code step}·g(U) + ½‖U − V‖²: a projection, if g only forbids. It
     * may be called many times in each update of the factor.
     *
     * @param factor V, which receives U. It has a row for each index of the mode and a column for each component, or is
     *     a part of that under {@link Trait#COLUMNWISE} or {@link Trait#ROWWISE}
     * @param step above 0; it has no effect on a projection
     * @param parameters this constraint's
     */
    void prox(Matrix factor, double step, Parameters parameters);

    /**
     * Optionally lowers ½ tr(U G Uᵀ) − tr(Uᵀ M) + g(U) by a faster method of its own, in place from the factor given.
     * It is asked only where this is the mode's one constraint, and where all rows share G, which gaps and weights can
     * prevent. Under {@link Trait#NONNEGATIVITY} it is handed blocks of rows instead, or single rows with their own G.
     *
     * @param gram G, of rank × rank, symmetric and perhaps singular; not to be modified
     * @param mttkrp M, of the factor's size; not to be modified
     * @param factor U, which holds the present values and receives the new ones
     * @param parameters this constraint's
     * @return true if it did the update; false, the default, to leave the factor alone and have {@link #prox} used
     */
    default boolean solve(Matrix gram, Matrix mttkrp, Matrix factor, Parameters parameters) {
        return false;
    }

    /**
     * Evaluates a penalty, so that starts can be ranked by all that they minimise. It is asked only of a constraint
     * with {@link Trait#PENALTY}.
     *
     * @param factor the whole of U; not to be modified
     * @param parameters this constraint's
     * @return g(U), finite and not negative; by default 0
     * @since 1.1
     */
    default double penalty(Matrix factor, Parameters parameters) {
        return 0;
    }

    /**
     * Says what a solver may assume. It is asked often, so it must be cheap.
     *
     * @param parameters this constraint's, on which alone the traits may depend
     * @return the traits; by default only {@link Trait#FIXES_SIGN}
     */
    default Set<Trait> traits(Parameters parameters) {
        return Set.of(Trait.FIXES_SIGN);
    }

    /**
     * Checks that it can hold on a factor of this size, beside the mode's other constraints. A solver asks when it sets
     * up the mode's update, so perhaps many times in a fit. By default anything is accepted.
     *
     * @param rows the size of the mode; 1 where a new sample is scored
     * @param columns the number of components
     * @param parameters this constraint's
     * @param others the mode's constraints without this one
     * @throws InvalidInputException saying why not
     */
    default void check(int rows, int columns, Parameters parameters, List<Configured<Constraint>> others) {}
}
