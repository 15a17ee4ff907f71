package dev.polyad.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.spi.Loss;
import java.util.Arrays;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.function.Executable;

/**
 * A loss's slope is the derivative of its excess, which is finite and not negative, and its traits are true.
 *
 * <p>It is tried at each of the values 0, 1, 2, 7, 0.5 and −3 that it accepts, and at models from −30 to 30 as far as it allows them. A loss
 * that adapts is tried again after one step.
 *
 * @since 1.1
 */
public abstract class LossContract extends PluginContract<Loss> {
    private static final double[] VALUES = {0, 1, 2, 7, 0.5, -3};
    private static final double[] MODELS = {-30, -2.1, -0.3, 0, 0.01, 0.4, 1, 1.0002, 2.7, 30};
    private static final double STEP = 1e-6;

    /** For subclasses, which name their losses in {@link #plugins()}. */
    protected LossContract() {
        super(Loss.class);
    }

    @Override
    final void addChecks(Loss loss, BiConsumer<String, Executable> check) {
        variants(loss).forEach((variant, parameters) -> {
            Loss.Cellwise first = loss.cellwise(parameters);
            check.accept("is sound at each cell" + variant, () -> checkCells(loss, first));
            check.accept("is sound once it has adapted" + variant, () -> checkCells(loss, first.adapted(1)));
        });
    }

    private static void checkCells(Loss loss, Loss.Cellwise function) {
        boolean nonnegative = loss.traits().contains(Loss.Trait.NONNEGATIVE_MODEL);
        double[] accepted =
                Arrays.stream(VALUES).filter(x -> function.refusal(x).isEmpty()).toArray();
        assertTrue(accepted.length > 0, "it accepts none of " + Arrays.toString(VALUES));
        for (double x : accepted) {
            for (double m :
                    Arrays.stream(MODELS).filter(m -> m >= 0 || !nonnegative).toArray()) {
                String place = " at x = " + x + " and m = " + m;
                double[] own = evaluate(function, x, m);
                Checks.assertFinite(own, "the excess, slope or curvature" + place);
                assertTrue(own[0] >= 0 && own[2] >= 0, "the excess or the curvature is negative" + place);
                if (m > 0 || !nonnegative) {
                    double slope =
                            (evaluate(function, x, m + STEP)[0] - evaluate(function, x, m - STEP)[0]) / (2 * STEP);
                    assertEquals(slope, own[1], 1e-5 * (1 + Math.abs(slope)), "the slope" + place);
                }
                if (x == 0 && loss.traits().contains(Loss.Trait.LINEAR_AT_ZERO)) {
                    assertEquals(m, own[0], 1e-12, "the excess of a loss that is linear at zero" + place);
                }
                if (!loss.traits().contains(Loss.Trait.LINKED)) {
                    assertEquals(m, function.mean(m), "the mean of a loss without a link" + place);
                }
            }
        }
    }

    private static double[] evaluate(Loss.Cellwise function, double x, double m) {
        double[][] results = new double[3][1];
        function.evaluate(1, new double[] {x}, new double[] {m}, results[0], results[1], results[2]);
        return new double[] {results[0][0], results[1][0], results[2][0]};
    }
}
