package dev.polyad.receptor.internal.refit;

import dev.polyad.numerics.Products;
import dev.polyad.receptor.internal.fit.Factors;
import dev.polyad.receptor.internal.fit.Solution;
import dev.polyad.receptor.internal.input.Pull;
import dev.polyad.receptor.internal.input.Statistics;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** One pull of the settings, as a penalty on a model whose contributions average 1. */
final class Wish {
    private static final double RELATIVE_TOLERANCE = 0.01;
    final Pull pull;
    final int source;
    private final Solution solution;
    private final int[] samples;
    private final Matrix amount;
    private final Matrix over;

    Wish(Solution solution, int source, Pull pull) {
        this.solution = solution;
        this.source = source;
        this.pull = pull;
        samples = pull.period().isEmpty()
                ? new int[0]
                : solution.settings().samplesIn(pull.period(), solution.layout().samples());
        amount = entries(pull.species());
        over = entries(pull.over());
    }

    private Matrix entries(String species) {
        Matrix entries =
                Matrix.zeros(solution.layout().channels(), solution.factors().rank());
        if (!species.isEmpty()) {
            Arrays.stream(solution.settings().channels(species, pull.size(), solution.layout()))
                    .forEach(channel -> entries.set(channel, source, 1));
        }
        return entries;
    }

    /** What is pulled: a mean concentration, a ratio of two, or a period's contribution as a share of the usual one. */
    double valueIn(Factors unit) {
        if (samples.length > 0) {
            return Arrays.stream(samples)
                    .mapToDouble(sample -> unit.contributions().get(sample, source))
                    .average()
                    .orElseThrow();
        }
        return amount.dot(unit.profiles()) / (pull.over().isEmpty() ? 1 : over.dot(unit.profiles()));
    }

    /** Whether a model is not within its values, or has not moved its way. */
    boolean isMissedBy(Factors unit, Factors base) {
        double value = valueIn(unit);
        double slack = RELATIVE_TOLERANCE * Math.abs(pull.high() == 0 ? valueIn(base) : value);
        if (pull.direction() != 0) {
            return pull.direction() * (value - valueIn(base)) <= 0 && (pull.direction() > 0 || value > 0);
        }
        return !(value >= pull.low() - slack && value <= pull.high() + slack);
    }

    /** At a strength of 1, it is as stiff as the data would be if nothing else could move. */
    Pulls penalty(Factors base) {
        Matrix weights = solution.problem().weights();
        if (samples.length > 0) {
            Matrix curvatures = Products.multiply(weights, Matrices.hadamard(base.profiles(), base.profiles()));
            Matrix stiffness = Matrix.zeros(curvatures.rows(), curvatures.columns());
            Matrix targets = stiffness.copy();
            double usual = Statistics.median(curvatures.column(source));
            for (int sample : samples) {
                stiffness.set(sample, source, usual);
                // A target beyond the floor brings a contribution all the way down to it.
                targets.set(
                        sample,
                        source,
                        pull.direction() > 0
                                ? 2 * Math.max(1, base.contributions().get(sample, source))
                                : solution.problem().controls().floor() < 0 ? 0 : -1);
            }
            return new Pulls(List.of(new Pulls.Spring(stiffness, targets)), List.of());
        }
        Matrix curvatures =
                Products.transposeMultiply(weights, Matrices.hadamard(base.contributions(), base.contributions()));
        double far = Double.POSITIVE_INFINITY;
        List<Pulls.Band> bands = new ArrayList<>();
        if (pull.direction() != 0) {
            double whole = Arrays.stream(
                            Products.transposeMultiply(amount, base.profiles()).row(source))
                    .sum();
            bands.add(
                    pull.direction() > 0
                            ? band(amount, 2 * whole, far, curvatures)
                            : band(amount, -far, -whole, curvatures));
        } else if (pull.over().isEmpty()) {
            bands.add(band(amount, pull.low(), pull.high(), curvatures));
        } else if (pull.low() == pull.high()) {
            bands.add(band(lessRatio(pull.low()), 0, 0, curvatures));
        } else {
            bands.add(band(lessRatio(pull.low()), 0, far, curvatures));
            if (pull.high() < far) {
                bands.add(band(lessRatio(pull.high()), -far, 0, curvatures));
            }
        }
        return new Pulls(List.of(), bands);
    }

    private Matrix lessRatio(double ratio) {
        Matrix difference = amount.copy();
        difference.add(-ratio, over);
        return difference;
    }

    private static Pulls.Band band(Matrix coefficients, double low, double high, Matrix curvatures) {
        double[] c = coefficients.data();
        double variance = IntStream.range(0, c.length)
                .filter(i -> curvatures.data()[i] > 0)
                .mapToDouble(i -> c[i] * c[i] / curvatures.data()[i])
                .sum();
        return new Pulls.Band(coefficients, low, high, variance > 0 ? 1 / variance : 0);
    }
}
