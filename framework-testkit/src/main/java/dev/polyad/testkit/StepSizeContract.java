package dev.polyad.testkit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.spi.Parameters;
import dev.polyad.spi.StepSize;
import java.util.Arrays;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.function.Executable;

/**
 * A step-size rule gives a finite step on any line, from that line alone, and makes progress where that is easy.
 *
 * <p>It takes 12 steps in a row on each of seven polynomials: three bowls, and lines that have two valleys, go uphill,
 * are flat or are exact already. The same lines must give the same bits. On a bowl whose lowest point is at 1 the cost
 * must fall, even after a step of 0. The checks run with the {@link #settings}, and again with each other word of each
 * parameter that is a choice.
 *
 * @since 1.0
 */
public abstract class StepSizeContract extends PluginContract<StepSize> {
    private static final int ITERATIONS = 12;

    /** Polynomials, constant term first: a bowl at 1, at 0.001 and at 40; two valleys; uphill; flat; already exact. */
    private static final double[][] COSTS = {
        {1.5, -2, 1},
        {0.5, -2, 1000},
        {1, -0.04, 0.0005},
        {3, -6, 11, -6, 1},
        {1, 2, 2},
        {1, 0, 0},
        {0, 0, 1}
    };

    /** For subclasses, which name their rules in {@link #plugins()}. */
    protected StepSizeContract() {
        super(StepSize.class);
    }

    @Override
    final void addChecks(StepSize rule, BiConsumer<String, Executable> check) {
        variants(rule).forEach((variant, parameters) -> {
            check.accept("gives a finite step on any line" + variant, () -> {
                for (double[] cost : COSTS) {
                    Checks.assertFinite(steps(rule, parameters, cost), "a step on " + Arrays.toString(cost));
                }
            });
            check.accept("repeats itself" + variant, () -> {
                double[] first = steps(rule, parameters, COSTS[3]);
                steps(rule, parameters, COSTS[1]);
                assertArrayEquals(first, steps(rule, parameters, COSTS[3]), "the same lines");
            });
            check.accept("goes downhill where the solver's own step is the best" + variant, () -> {
                // A step of 0 in the iteration before must not be the end of all progress.
                for (double previous : new double[] {1, 0}) {
                    Polynomial line = new Polynomial(COSTS[0], previous, previous == 0 ? 2 : 1);
                    double step = rule.choose(line, parameters);
                    assertTrue(line.value(step) < line.value(0), "the step is " + step + " after one of " + previous);
                }
            });
        });
    }

    private static double[] steps(StepSize rule, Parameters parameters, double[] cost) {
        double[] steps = new double[ITERATIONS];
        for (int i = 0; i < steps.length; i++) {
            steps[i] = rule.choose(new Polynomial(cost, i == 0 ? 1 : steps[i - 1], i + 1), parameters);
        }
        return steps;
    }

    private record Polynomial(double[] coefficients, double previous, int iteration) implements StepSize.Line {
        @Override
        public double value(double step) {
            double value = 0;
            for (int power = coefficients.length - 1; power >= 0; power--) {
                value = value * step + coefficients[power];
            }
            return value;
        }

        @Override
        public double slope() {
            return coefficients[1];
        }

        @Override
        public double[] polynomial() {
            return coefficients.clone();
        }
    }
}
