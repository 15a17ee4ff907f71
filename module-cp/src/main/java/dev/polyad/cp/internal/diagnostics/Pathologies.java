package dev.polyad.cp.internal.diagnostics;

import dev.polyad.data.Axis;
import dev.polyad.model.CpModel;
import dev.polyad.numerics.ErrorLevels;
import dev.polyad.numerics.Products;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Loss;
import dev.polyad.spi.Search;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Finds bottlenecks, swamps and diverging terms, as Comon, Luciani and de Almeida (2009) define them, and terms that are zero. */
public final class Pathologies {
    private static final double BOTTLENECK_COSINE = 0.98;
    private static final double SWAMP_COSINE = 0.85;
    private static final double CANCELLING_CONGRUENCE = -0.8;
    private static final double LEAST_RELATIVE_WEIGHT = 1e-10;

    /** Terms this many times larger than their sum are cancelling each other. */
    private static final double CANCELLING_SIZE_RATIO = 1.5;

    /** Diverging terms of size w leave an error of about 1/w or 1/w², and far more than this over w³. */
    private static final double DIVERGENCE_ERROR_FACTOR = 1e-4;

    private final CpModel model;
    private final double[] weights;
    private final List<Matrix> cosines;
    private final Matrix congruence;
    private final double norm;

    private Pathologies(CpModel given) {
        model = given.normalized();
        double largest = Math.max(
                Double.MIN_NORMAL,
                Arrays.stream(model.weights()).map(Math::abs).max().orElseThrow());
        weights = Arrays.stream(model.weights()).map(w -> w / largest).toArray();
        cosines = model.factors().stream().map(Products::gram).toList();
        congruence = cosines.stream().reduce(Matrices::hadamard).orElseThrow();
        Matrix row = Matrix.wrap(1, weights.length, weights);
        norm = Math.sqrt(Math.max(0, Products.multiply(row, congruence).dot(row)));
    }

    /** What a user should know, in plain words. Components count from 1. */
    public static List<String> warnings(CpModel model, FitContext context) {
        Pathologies found = new Pathologies(model);
        List<String> warnings = new ArrayList<>();
        if (model.shape().order() == 2
                && model.rank() > 1
                && context.request().constraints().isEmpty()
                && context.loss()
                        .filter(loss -> loss.plugin().traits().contains(Loss.Trait.NONNEGATIVE_MODEL))
                        .isEmpty()) {
            return List.of(
                    "The components of a matrix are not unique: any mixture of them fits as well. Constraints such as nonnegativity, or a third mode, can tell them apart.");
        }
        if (found.vanished().isEmpty() && found.diverging().isEmpty()) {
            found.addLikenesses(context.data().axes(), warnings);
            return warnings;
        }
        TensorOperator operator = context.operator();
        double error = Math.sqrt(operator.squaredResidual(model.factorsWithWeightsIn(0)) / operator.squaredNorm());
        // A local minimum looks the same as a rank that is too high, so a lower rank is advised only for a confirmed
        // fit.
        boolean best = error <= ErrorLevels.PERFECT
                || context.findings().build().metrics().getOrDefault(Search.CONFIRMED, 0.0) == 1;
        if (!found.vanished().isEmpty()) {
            warnings.add("These components are zero: " + String.join(", ", found.vanished())
                    + (best
                            ? ". The data, under any constraints given, need a lower rank."
                            : ". Either the data need no more, or a better fit was missed; more starts would tell."));
        }
        if (diverges(model, error)) {
            warnings.add(
                    "Components " + found.diverging().orElseThrow()
                            + " are diverging: they are large and nearly cancel each other, so neither means anything alone. "
                            + (best
                                    ? "A best fit of this rank may not exist; try a lower rank, or nonnegativity."
                                    : "Either no best fit of this rank exists, or it was missed; more starts would tell, and nonnegativity prevents this."));
        } else {
            found.addLikenesses(context.data().axes(), warnings);
        }
        return warnings;
    }

    private void addLikenesses(List<Axis> axes, List<String> warnings) {
        Optional<Pair> swamp = worst(this::leastCosine, SWAMP_COSINE);
        if (swamp.isPresent()) {

            warnings.add(
                    "Components " + swamp.get() + " are nearly parallel along every axis (cosine at least "
                            + format(leastCosine(swamp.get()))
                            + "). This is a swamp: plain ALS crawls here, and noise moves these components much more than it moves the fit.");
        } else {
            addBottlenecks(axes, warnings);
        }
    }

    /** Whether terms diverge. An exact fit with moderate terms does not, and neither does a matrix model. */
    static boolean diverges(CpModel model, double error) {
        Pathologies found = new Pathologies(model);
        return model.shape().order() > 2
                && found.diverging().isPresent()
                && !(error <= ErrorLevels.PERFECT && error <= DIVERGENCE_ERROR_FACTOR * Math.pow(found.norm, 3));
    }

    private List<String> vanished() {
        return IntStream.range(0, weights.length)
                .filter(r -> Math.abs(weights[r]) < LEAST_RELATIVE_WEIGHT)
                .mapToObj(r -> Integer.toString(r + 1))
                .toList();
    }

    /** Cancellation is judged against the whole model, or against the pair's own sum. */
    private Optional<Pair> diverging() {
        return worst(
                pair -> {
                    double smaller = Math.min(Math.abs(weights[pair.first]), Math.abs(weights[pair.second]));
                    boolean outsized = smaller > CANCELLING_SIZE_RATIO * norm && signedCongruence(pair) < 0;
                    return outsized ? 1 - signedCongruence(pair) : -signedCongruence(pair);
                },
                -CANCELLING_CONGRUENCE);
    }

    private double signedCongruence(Pair pair) {
        return congruence.get(pair.first, pair.second) * Math.signum(weights[pair.first] * weights[pair.second]);
    }

    private double leastCosine(Pair pair) {
        return cosines.stream()
                .mapToDouble(matrix -> Math.abs(matrix.get(pair.first, pair.second)))
                .min()
                .orElseThrow();
    }

    private void addBottlenecks(List<Axis> axes, List<String> warnings) {
        for (int mode = 0; mode < cosines.size(); mode++) {
            Matrix matrix = cosines.get(mode);
            // With fewer rows than components, some columns are bound to be close.
            if (model.shape().size(mode) >= model.rank()) {
                Optional<Pair> pair = worst(p -> Math.abs(matrix.get(p.first, p.second)), BOTTLENECK_COSINE);
                if (pair.isPresent()) {
                    warnings.add(
                            "Components " + pair.get() + " are nearly parallel "
                                    + (axes.get(mode).name().isEmpty()
                                            ? "in mode " + mode
                                            : "along " + axes.get(mode).name())
                                    + " (cosine "
                                    + format(Math.abs(matrix.get(pair.get().first, pair.get().second)))
                                    + "). This is a bottleneck: the data hardly tell them apart there, so their other loadings are uncertain.");
                }
            }
        }
    }

    /** The pair of live terms with the highest score, if it passes a threshold. */
    private Optional<Pair> worst(ToDoubleFunction<Pair> score, double threshold) {
        int[] alive = IntStream.range(0, weights.length)
                .filter(r -> Math.abs(weights[r]) >= LEAST_RELATIVE_WEIGHT)
                .toArray();
        return Arrays.stream(alive)
                .boxed()
                .flatMap(r -> Arrays.stream(alive).filter(s -> s > r).mapToObj(s -> new Pair(r, s)))
                .max(Comparator.comparingDouble(score))
                .filter(pair -> score.applyAsDouble(pair) > threshold);
    }

    private static String format(double cosine) {
        return String.format(Locale.ROOT, "%.3f", cosine);
    }

    private record Pair(int first, int second) {
        @Override
        public String toString() {
            return (first + 1) + " and " + (second + 1);
        }
    }
}
