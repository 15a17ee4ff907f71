package dev.polyad.testkit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.InvalidInputException;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.Constraint.Trait;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.function.Executable;

/**
 * A constraint's step is a proximal one, its traits are true, and its own solve agrees with that step.
 *
 * <p>The checks run with the {@link #settings}, and again with each other word of each parameter that is a choice. Most
 * run on 20 seeded factors of 9 x 3, a size that the constraint must accept, and compare to 1e-6. Where a set is not
 * convex, the projection may be 1% farther than another allowed factor. Unless the constraint declares
 * {@code NON_CONVEX}, its step must be firmly nonexpansive, within an absolute 1e-9. After 31 calls of its own solve,
 * if it has one, a proximal gradient step of 0.1 must leave the factor in place to 1e-3.
 *
 * @since 1.0
 */
public abstract class ConstraintContract extends PluginContract<Constraint> {
    private static final int TRIALS = 20;
    private static final double TOLERANCE = 1e-6;

    /** For subclasses, which name their constraints in {@link #plugins()}. */
    protected ConstraintContract() {
        super(Constraint.class);
    }

    @Override
    final void addChecks(Constraint constraint, BiConsumer<String, Executable> check) {
        variants(constraint).forEach((variant, parameters) -> {
            Case tested = new Case(constraint, parameters);
            Set<Trait> traits = constraint.traits(parameters);
            check.accept("stays finite and repeats itself" + variant, tested::staysFinite);
            if (traits.contains(Trait.PENALTY)) {
                check.accept("does nothing at a vanishing step" + variant, trials(tested::vanishes));
            } else {
                check.accept("projects on the nearest allowed factor" + variant, trials(tested::projects));
                if (!traits.contains(Trait.FIXES_SCALE)) {
                    check.accept("allows any scale, lacking FIXES_SCALE" + variant, trials(tested::allowsAnyScale));
                }
            }
            if (!traits.contains(Trait.NON_CONVEX)) {
                check.accept("is convex, lacking NON_CONVEX" + variant, trials(tested::isConvex));
            }
            if (!traits.contains(Trait.FIXES_SIGN)) {
                check.accept("allows any sign, lacking FIXES_SIGN" + variant, trials(tested::allowsAnySign));
            }
            if (traits.contains(Trait.COLUMNWISE)) {
                check.accept("treats each column alone" + variant, trials(tested::isColumnwise));
            }
            check.accept("solves as its proximal step would, or not at all" + variant, trials(tested::solves));
        });
    }

    private static Executable trials(Consumer<Planted> trial) {
        return () -> IntStream.range(0, TRIALS).mapToObj(Planted::seed).forEach(trial);
    }

    private record Case(Constraint constraint, Parameters parameters) {
        private static Matrix draw(Planted planted) {
            return planted.normal(9, 3);
        }

        private Matrix prox(Matrix factor, double step) {
            Matrix result = factor.copy();
            constraint.prox(result, step, parameters);
            return result;
        }

        private boolean has(Trait trait) {
            return constraint.traits(parameters).contains(trait);
        }

        void staysFinite() {
            Planted planted = Planted.seed(1);
            constraint.check(9, 3, parameters, List.of());
            List<Matrix> factors = List.of(
                    draw(planted),
                    Matrix.zeros(9, 3),
                    Matrix.of(planted.tensor(9, 3).map(x -> 1)),
                    planted.normal(1, 1),
                    planted.normal(2, 5));
            for (Matrix factor : factors) {
                if (accepts(factor)) {
                    double[] result = prox(factor, 1).data();
                    Checks.assertFinite(result, "the step from " + Arrays.toString(factor.data()));
                    assertArrayEquals(result, prox(factor, 1).data(), "a second call");
                }
            }
        }

        private boolean accepts(Matrix factor) {
            try {
                constraint.check(factor.rows(), factor.columns(), parameters, List.of());
                return true;
            } catch (InvalidInputException refusal) {
                return false;
            }
        }

        void vanishes(Planted planted) {
            Matrix factor = draw(planted);
            Checks.assertClose(factor, prox(factor, 1e-12), TOLERANCE, "a step of 1e-12");
        }

        void projects(Planted planted) {
            Matrix factor = draw(planted);
            Matrix nearest = prox(factor, 1);
            Checks.assertClose(nearest, prox(nearest, 1), TOLERANCE, "projecting twice, without PENALTY");
            Checks.assertClose(nearest, prox(factor, 0.01), TOLERANCE, "another step, without PENALTY");
            for (double spread : new double[] {0.1, 1}) {
                Matrix moved = factor.copy();
                moved.add(spread, draw(planted));
                // Sets that are not convex are often projected on by a few rounds of an iteration.
                double slack = has(Trait.NON_CONVEX) ? 1.01 : 1 + TOLERANCE;
                assertTrue(
                        Checks.distance(factor.data(), nearest.data())
                                <= slack
                                        * Checks.distance(
                                                factor.data(), prox(moved, 1).data()),
                        "another allowed factor is nearer");
            }
        }

        void allowsAnyScale(Planted planted) {
            Matrix allowed = prox(draw(planted), 1);
            allowed.scaleColumns(new double[] {1e3, 0.5, 7});
            Checks.assertClose(allowed, prox(allowed, 1), TOLERANCE, "an allowed factor with rescaled columns");
        }

        void allowsAnySign(Planted planted) {
            double[] signs = {-1, 1, -1};
            Matrix factor = draw(planted);
            Matrix expected = prox(factor, 1);
            expected.scaleColumns(signs);
            factor.scaleColumns(signs);
            Checks.assertClose(expected, prox(factor, 1), TOLERANCE, "columns of the other sign");
        }

        /** The proximal step of a convex function is firmly nonexpansive. */
        void isConvex(Planted planted) {
            for (double spread : new double[] {0.1, 1, 3}) {
                Matrix factor = draw(planted);
                Matrix apart = draw(planted);
                apart.scale(spread);
                Matrix other = factor.copy();
                other.add(1, apart);
                Matrix moved = prox(other, 1);
                moved.add(-1, prox(factor, 1));
                assertTrue(
                        moved.dot(moved) <= moved.dot(apart) + Checks.ROUNDING_TOLERANCE,
                        "the step pulls two factors apart");
            }
        }

        void isColumnwise(Planted planted) {
            Matrix factor = draw(planted);
            Checks.assertClose(
                    prox(factor, 1).selectColumns(1), prox(factor.selectColumns(1), 1), TOLERANCE, "one column");
        }

        void solves(Planted planted) {
            Matrix other = planted.normal(30, 3);
            Matrix gram = Matrices.multiply(other.transpose(), other);
            gram.scale(1.0 / 30);
            Matrix mttkrp = draw(planted);
            Matrix start = prox(draw(planted), 1);
            Matrix factor = start.copy();
            Matrix givenGram = gram.copy();
            Matrix givenMttkrp = mttkrp.copy();
            if (!constraint.solve(givenGram, givenMttkrp, factor, parameters)) {
                assertArrayEquals(start.data(), factor.data(), "solve() returned false but changed the factor");
                return;
            }
            for (int round = 0; round < 30; round++) {
                constraint.solve(givenGram, givenMttkrp, factor, parameters);
            }
            assertArrayEquals(gram.data(), givenGram.data(), "solve() modified the Gram matrix");
            assertArrayEquals(mttkrp.data(), givenMttkrp.data(), "solve() modified the MTTKRP");
            // A minimum is where a short proximal gradient step leads nowhere.
            double step = 0.1;
            Matrix next = factor.copy();
            next.add(-step, Matrices.multiply(factor, gram));
            next.add(step, mttkrp);
            Checks.assertClose(prox(next, step), factor, 1e-3, "the solution, against a proximal gradient step");
        }
    }
}
