package dev.polyad.numerics;

import dev.polyad.InvalidInputException;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.Constraint.Trait;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * All that an alternating CP solver needs to honour any constraint or penalty. It takes each mode's least-squares
 * problem in the data's own units, and converts to the standard units of {@link Constraint} and back. It keeps state
 * from sweep to sweep, so use one per start. Not thread-safe.
 *
 * @since 1.1
 */
public final class ModeUpdates {
    private final FactorUpdate[] updates;
    private final int rank;
    private final double squaredNorm;
    private final Parallel parallel;
    private final boolean penalised;

    /** By mode and term, the ridge that would shrink the term as that mode's penalty does. */
    private final double[][] shrinkage;

    /**
     * Takes updates that the caller has made.
     *
     * @param updates one for each mode, in order; the list is copied, but the updates must serve no other start
     * @param rank the number of terms
     * @param squaredNorm that of the data, Σ w·x², above 0
     * @param parallel the threads that share a factor's rows
     */
    public ModeUpdates(List<FactorUpdate> updates, int rank, double squaredNorm, Parallel parallel) {
        this.updates = updates.toArray(FactorUpdate[]::new);
        this.rank = rank;
        this.squaredNorm = squaredNorm;
        this.parallel = parallel;
        penalised = updates.stream().anyMatch(update -> update.has(Trait.PENALTY));
        shrinkage = new double[updates.size()][rank];
    }

    /**
     * The updates of a fit.
     *
     * @param context gives the data, the constraints and the threads
     * @param rank the number of terms
     * @return new updates, for one start
     * @throws InvalidInputException if a mode's constraints cannot hold together
     */
    public static ModeUpdates of(FitContext context, int rank) {
        Shape shape = context.data().shape();
        return new ModeUpdates(
                IntStream.range(0, shape.order())
                        .mapToObj(mode -> FactorUpdate.of(context.constraints(mode), mode, shape.size(mode), rank))
                        .toList(),
                rank,
                context.operator().squaredNorm(),
                context.parallel());
    }

    /**
     * Improves one factor under its constraints, by {@link FactorUpdate#update}; a frozen one is left alone.
     *
     * @param mode which, counted from 0
     * @param equations its problem, as from {@link CpObjective#normalEquations(int, Matrix[])}; not modified
     * @param factors all of them, of which only the others' column lengths are read
     * @param factor holds the mode's present values and receives the new ones; usually {@code factors[mode]}
     * @throws dev.polyad.PluginException if a shared Gram matrix that has to be factorised is not finite
     */
    public void solve(int mode, NormalEquations equations, Matrix[] factors, Matrix factor) {
        FactorUpdate update = updates[mode];
        NormalEquations own = penalised ? equations.ridged(otherPenalties(mode, factors)) : equations;
        if (update.isFree() || update.isOnlyNonnegative()) {
            update.update(own, factor, parallel);
            return;
        }
        double[] toStandard = standardScales(mode, factors);
        double[] back = Arrays.stream(toStandard).map(scale -> 1 / scale).toArray();
        factor.scaleColumns(toStandard);
        NormalEquations standard = own.rescaled(back, 1 / squaredNorm);
        update.update(standard, factor, parallel);
        if (update.has(Trait.PENALTY) && !update.has(Trait.FIXES_SCALE)) {
            measurePenalty(mode, standard, factor);
        }
        factor.scaleColumns(back);
    }

    /**
     * Twice the sum of the penalties, which added to the squared relative error gives {@link Iteration#objective}.
     *
     * @param factors one for each mode, in the data's units; not modified
     * @return that value, taken in standard units; nothing if there is no penalty
     */
    public OptionalDouble penalty(Matrix[] factors) {
        if (!penalised) {
            return OptionalDouble.empty();
        }
        double sum = 0;
        for (int mode = 0; mode < factors.length; mode++) {
            Matrix standard = factors[mode].copy();
            standard.scaleColumns(standardScales(mode, factors));
            sum += 2 * updates[mode].penalty(standard);
        }
        return OptionalDouble.of(sum);
    }

    /** Measures the penalty from the optimality condition: at the solution, the gradients of the fit and of the penalty along each column cancel. */
    private void measurePenalty(int mode, NormalEquations standard, Matrix factor) {
        Matrix pulls = Products.transposeMultiply(factor, standard.gradient(factor));
        double[] norms = factor.columnNorms();
        Arrays.setAll(shrinkage[mode], r -> norms[r] > 0 ? Math.max(0, -pulls.get(r, r) / norms[r] / norms[r]) : 0);
    }

    /** A penalty acts on a whole term's size, so it is added as a ridge to the other modes, which would otherwise grow to undo it. */
    private double[] otherPenalties(int mode, Matrix[] factors) {
        double[] scales = lengthsOfOthers(mode, factors);
        return IntStream.range(0, rank)
                .mapToDouble(r -> squaredNorm
                        * scales[r]
                        * scales[r]
                        * IntStream.range(0, factors.length)
                                .filter(other -> other != mode)
                                .mapToDouble(other -> shrinkage[other][r])
                                .sum())
                .toArray();
    }

    /** A factor whose size a constraint sets is never rescaled. */
    private double[] standardScales(int mode, Matrix[] factors) {
        return updates[mode].has(Trait.FIXES_SCALE) ? ones() : lengthsOfOthers(mode, factors);
    }

    /** What moves the other modes' lengths into this mode's columns, for data of norm 1. */
    private double[] lengthsOfOthers(int mode, Matrix[] factors) {
        double[] scales = ones();
        for (int other = 0; other < factors.length; other++) {
            double[] norms = other == mode ? ones() : factors[other].columnNorms();
            Arrays.setAll(scales, r -> scales[r] * (norms[r] > 0 ? norms[r] : 1));
        }
        Arrays.setAll(scales, r -> scales[r] / Math.sqrt(squaredNorm));
        return scales;
    }

    private double[] ones() {
        return DoubleStream.generate(() -> 1).limit(rank).toArray();
    }
}
