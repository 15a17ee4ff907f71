package dev.polyad.core.internal.compression;

import dev.polyad.model.CpModel;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.CpObjective;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.spi.Compressor;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensor;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Finds a Tucker model to fill gaps from, by filling them and compressing in turns. */
final class Filling {
    /** Filling ends when its own error is below this share of what the model leaves of the observed cells. */
    static final double FILL_ERROR_SHARE = 0.05;

    private static final int MOST_ROUNDS = 12;
    private static final int RANK_ONE_SWEEPS = 2;

    /** A squared relative change of the fill below this is lost in rounding. */
    private static final double LEAST_SQUARED_CHANGE = 1e-14;

    private final Gaps gaps;
    private final TensorOperator operator;
    private final Shape shape;
    private final Compressor compressor;
    private final Function<Tensor, FitContext> contexts;
    private final Parallel parallel;

    Filling(Gaps gaps, FitContext context, Compressor compressor, Function<Tensor, FitContext> contexts) {
        this.gaps = gaps;
        this.compressor = compressor;
        this.contexts = contexts;
        operator = context.operator();
        shape = operator.shape();
        parallel = context.parallel();
    }

    /**
     * A model to fill the gaps from. It begins at rank 1 and never has spare dimensions, which would fit the errors of
     * the fill and keep them.
     */
    Guess guess(int[] sizes, double guessed, boolean scattered) {
        Guess guess = new Guess(rankOne(), Double.POSITIVE_INFINITY);
        double lastChange = 0;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            TuckerModel next = compress(gaps.filledFrom(guess.model), sizes, guess);
            double change = squaredChange(guess.model, next);
            guess = new Guess(next, squaredError(next));
            // With scattered gaps, each round shrinks the change by the missing share. Otherwise the rate is measured.
            double rate =
                    Math.max(guessed * guessed, round == 0 ? (scattered ? 0 : 1) : Math.min(1, change / lastChange));
            double left = change * rate * (scattered ? guessed : 1);

            if (change <= LEAST_SQUARED_CHANGE || left <= FILL_ERROR_SHARE * guess.squaredError) {
                break;
            }
            lastChange = change;
        }
        return guess;
    }

    record Guess(TuckerModel model, double squaredError) {}

    /** Starts from the earlier model only if each of its dimensions outweighs its residual; otherwise it could hide a weak component. */
    TuckerModel compress(Tensor filled, int[] sizes, Guess earlier) {
        double weakest = IntStream.range(0, shape.order())
                .filter(mode -> sizes[mode] < shape.size(mode))
                .mapToObj(mode ->
                        Products.gram(Tensors.unfold(earlier.model.core(), mode).transpose()))
                .flatMapToDouble(
                        gram -> Arrays.stream(Factorizations.eigen(gram).values()))
                .min()
                .orElse(0);
        return weakest > earlier.squaredError * operator.squaredNorm()
                ? compressor.recompress(contexts.apply(filled), sizes, earlier.model)
                : compressor.compress(contexts.apply(filled), sizes);
    }

    /** A rank-one fit by least squares on the observed cells. Filling the gaps with zeros would bias it low, and later rounds would keep that bias. */
    private TuckerModel rankOne() {
        CpObjective objective = new CpObjective(operator, parallel);
        SplittableRandom random = new SplittableRandom(0);
        Matrix[] factors = new Matrix[shape.order()];
        Arrays.setAll(
                factors,
                mode -> Matrix.wrap(
                        shape.size(mode),
                        1,
                        random.doubles(shape.size(mode), -0.5, 1).toArray()));
        for (int step = 0; step < RANK_ONE_SWEEPS * factors.length; step++) {
            objective.normalEquations(step % factors.length, factors).solve(factors[step % factors.length], parallel);
        }
        CpModel unit = CpModel.of(factors).normalized();
        int[] ones = new int[shape.order()];
        Arrays.fill(ones, 1);
        return TuckerModel.of(
                DenseTensor.wrap(Shape.of(ones), unit.weights()), unit.factors().toArray(Matrix[]::new));
    }

    double squaredError(TuckerModel tucker) {
        return gaps.squaredResidual(tucker) / operator.squaredNorm();
    }

    private double squaredChange(TuckerModel before, TuckerModel after) {
        DenseTensor moved = before.core();
        for (int mode = 0; mode < shape.order(); mode++) {
            moved = Products.project(
                    moved, mode, Products.transposeMultiply(before.factor(mode), after.factor(mode)), parallel);
        }
        double size = Tensors.inner(after.core(), after.core());
        return (size + Tensors.inner(before.core(), before.core()) - 2 * Tensors.inner(moved, after.core())) / size;
    }
}
