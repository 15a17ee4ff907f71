package dev.polyad.cp.internal.search;

import dev.polyad.cp.internal.solver.Hybrid;
import dev.polyad.model.CpModel;
import dev.polyad.numerics.CpObjective;
import dev.polyad.numerics.FactorUpdate;
import dev.polyad.numerics.NormalEquations;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.FitContext;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.Comparator;
import java.util.OptionalInt;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Adds terms to a CP model and takes them away, for one start. On the way only the signs are constrained: a mode whose
 * constraints keep it nonnegative stays so.
 */
public final class Terms {
    private static final int PROBES = 4;
    private static final int POWER_SWEEPS = 8;
    private static final int SWEEPS_PER_NEW_TERM = 10;
    private static final int NEAR_CONSTANT_SWEEPS = 30;

    /** How far the halves of a split term are set apart, relative to their size. */
    private static final double SPLIT_DISTANCE = 0.3;

    private static final double LEAST_OBSERVED_SHARE = 0.03;
    static final int SPARE_TERMS = 2;
    private static final double FIRST_RIDGE = 0.3;
    private static final double RIDGE_DECAY = 0.96;
    private static final int RIDGE_SWEEPS = 150;
    private static final double LEAST_TERM_LOSS = 1e-7;
    private static final int RESCALING_ROUNDS = 200;

    final FitContext context;
    final Random random;
    private final CpObjective objective;
    private final FactorUpdate[] constraints;
    private final boolean[] nonnegative;

    /** For the start that a context belongs to. */
    public Terms(FitContext context) {
        this.context = context;
        random = RandomStart.generator(context);
        objective = new CpObjective(context.operator(), context.parallel());
        Shape shape = context.data().shape();
        int rank = context.request().rank().single();
        constraints = new FactorUpdate[shape.order()];
        nonnegative = new boolean[shape.order()];
        for (int mode = 0; mode < constraints.length; mode++) {
            constraints[mode] = FactorUpdate.of(context.constraints(mode), mode, shape.size(mode), rank);
            Matrix negative = Matrix.zeros(shape.size(mode), rank);
            Arrays.fill(negative.data(), -1);
            constraints[mode].project(negative);
            nonnegative[mode] = Arrays.stream(negative.data()).allMatch(value -> value >= 0);
        }
    }

    /** Whether no constraint asks for more than a sign. */
    boolean onlySignsAreConstrained() {
        return Arrays.stream(constraints).allMatch(update -> update.isFree() || update.isOnlyNonnegative());
    }

    /** The model after some sweeps of alternating least squares. */
    CpModel swept(CpModel model, int sweeps) {
        return Hybrid.sweeps(context, model, nonnegative, sweeps, sweep -> 0);
    }

    /** Grows a model from one random term, each further one being what the residual lacks most. */
    CpModel grown(int rank) {
        CpModel model = RandomStart.draw(context, 1, random);
        while (model.rank() < rank) {
            model = withResidualTerm(swept(model, SWEEPS_PER_NEW_TERM));
        }
        return model;
    }

    /** Factors whose entries come from a supplier. */
    static Matrix[] filled(Shape shape, int rank, DoubleSupplier entry) {
        Matrix[] factors = Arrays.stream(shape.sizes())
                .mapToObj(size -> Matrix.zeros(size, rank))
                .toArray(Matrix[]::new);
        Arrays.stream(factors).forEach(factor -> Arrays.setAll(factor.data(), i -> entry.getAsDouble()));
        return factors;
    }

    /** Sweeps from terms that are all nearly constant. Terms of one sign differ little, and a ridge would merge them. */
    CpModel nearConstant(int rank) {
        return swept(
                RandomStart.scaledToData(
                        context, filled(context.data().shape(), rank, () -> 1 + SPLIT_DISTANCE * random.nextDouble())),
                NEAR_CONSTANT_SWEEPS);
    }

    /** Fits spare terms too, and drops those that are least missed. */
    CpModel thinned(int rank) {
        return thinned(swept(RandomStart.draw(context, rank + SPARE_TERMS, random), SWEEPS_PER_NEW_TERM), rank);
    }

    /** Drops the least missed term, after some sweeps each time, until a rank is left. */
    CpModel thinned(CpModel oversized, int rank) {
        CpModel model = oversized;
        while (model.rank() > rank) {
            model = withoutWeakest(swept(model, 2 * SWEEPS_PER_NEW_TERM), model.rank());
        }
        return model;
    }

    /** Fits spare terms too, under a fading ridge, and keeps the heaviest. The ridge keeps terms from growing in the gaps. */
    CpModel pruned(int rank) {
        return pruned(RandomStart.draw(context, rank + SPARE_TERMS, random), rank);
    }

    /** The same from a given model with spare terms. */
    CpModel pruned(CpModel start, int rank) {
        CpModel oversized = Hybrid.sweeps(context, start, nonnegative, RIDGE_SWEEPS, Terms::ridge)
                .normalized();
        double[] weights = oversized.weights();
        int[] heaviest = IntStream.range(0, weights.length)
                .boxed()
                .sorted(Comparator.comparingDouble(r -> -Math.abs(weights[r])))
                .limit(rank)
                .mapToInt(r -> r)
                .toArray();
        CpModel model = select(oversized, heaviest);
        // The ridge shrinks weak terms to zero, or makes them copies of strong ones. Those are grown again.
        while (model.rank() > 1
                && Arrays.stream(objective.termLosses(model.factorsWithWeightsIn(0)))
                        .anyMatch(loss -> loss < LEAST_TERM_LOSS)) {
            model = withoutWeakest(model, model.rank());
        }
        IntToDoubleFunction fading = sweep -> ridge(RIDGE_SWEEPS + 5 * sweep);
        model = Hybrid.sweeps(context, model, nonnegative, RIDGE_SWEEPS / 10, fading);
        while (model.rank() < rank) {
            model = Hybrid.sweeps(context, withResidualTerm(model), nonnegative, RIDGE_SWEEPS / 10, fading);
        }
        return model;
    }

    private static double ridge(int sweep) {
        return FIRST_RIDGE * StrictMath.pow(RIDGE_DECAY, sweep);
    }

    /** The terms, the least missed first. */
    int[] byLoss(CpModel model) {
        double[] losses = objective.termLosses(model.factorsWithWeightsIn(0));
        return IntStream.range(0, losses.length)
                .boxed()
                .sorted(Comparator.comparingDouble(r -> losses[r]))
                .mapToInt(r -> r)
                .toArray();
    }

    /** The term that lies most in the gaps, if the observed cells hold far less of it than of another. */
    OptionalInt inGaps(CpModel model) {
        double[] shares = objective.observedShares(model.factorsWithWeightsIn(0));
        double most = Arrays.stream(shares).max().orElseThrow();
        return IntStream.range(0, shares.length)
                .filter(r -> shares[r] < LEAST_OBSERVED_SHARE * most)
                .reduce((a, b) -> shares[b] < shares[a] ? b : a);
    }

    /** The model without the least missed of its first terms. */
    CpModel withoutWeakest(CpModel model, int among) {
        return without(
                model,
                Arrays.stream(byLoss(model)).filter(r -> r < among).findFirst().orElseThrow());
    }

    static CpModel without(CpModel model, int term) {
        return select(
                model, IntStream.range(0, model.rank()).filter(r -> r != term).toArray());
    }

    private static CpModel select(CpModel model, int[] terms) {
        double[] weights = model.weights();
        return CpModel.of(
                Arrays.stream(terms).mapToDouble(r -> weights[r]).toArray(),
                model.factors().stream()
                        .map(factor -> factor.selectColumns(terms))
                        .toArray(Matrix[]::new));
    }

    /** The model with a last term that lowers its error, and the most of several tried, by the power method on the residual. */
    public CpModel withResidualTerm(CpModel model) {
        Matrix[] factors = model.factorsWithWeightsIn(0);
        Matrix[] probes = new Matrix[factors.length];
        Arrays.setAll(
                probes, mode -> unitColumns(RandomStart.normal(random, factors[mode].rows(), PROBES), mode, true));
        double[] gains = new double[PROBES];
        for (int sweep = 0; sweep < POWER_SWEEPS; sweep++) {
            for (int mode = 0; mode < probes.length; mode++) {
                Matrix pull = objective.residualMttkrp(mode, factors, probes);
                Matrix unit = unitColumns(pull.copy(), mode, false);
                for (int p = 0; p < PROBES; p++) {
                    gains[p] = unit.selectColumns(p).dot(pull.selectColumns(p));
                    if (gains[p] > 0) {
                        probes[mode].setColumn(p, unit.column(p));
                    }
                }
            }
        }
        int best = IntStream.range(0, PROBES).reduce(0, (a, b) -> gains[b] > gains[a] ? b : a);
        Matrix[] term =
                Arrays.stream(probes).map(probe -> probe.selectColumns(best)).toArray(Matrix[]::new);
        NormalEquations alone = objective.normalEquations(0, term);
        double curvature = term[0].dot(alone.gradient(term[0])) + term[0].dot(alone.rightHandSide());
        return withTerm(model.normalized(), curvature > 0 ? gains[best] / curvature : 0, term);
    }

    /** The model with a last term more, which has one column for each mode. */
    static CpModel withTerm(CpModel model, double weight, Matrix[] term) {
        CpModel longer = select(
                model,
                IntStream.rangeClosed(0, model.rank())
                        .map(r -> r % model.rank())
                        .toArray());
        double[] weights = longer.weights();
        weights[model.rank()] = weight;
        for (int mode = 0; mode < term.length; mode++) {
            longer.factor(mode).setColumn(model.rank(), term[mode].data());
        }
        return CpModel.of(weights, longer.factors().toArray(Matrix[]::new));
    }

    private Matrix unitColumns(Matrix matrix, int mode, boolean reflect) {
        double[] values = matrix.data();
        if (nonnegative[mode]) {
            Arrays.setAll(values, i -> reflect ? Math.abs(values[i]) : Math.max(0, values[i]));
        }
        matrix.scaleColumns(Arrays.stream(matrix.columnNorms())
                .map(norm -> norm >= Double.MIN_NORMAL ? 1 / norm : 0)
                .toArray());
        return matrix;
    }

    /** The model with one term as two halves that differ a little, of which the second comes last. */
    static CpModel withSplitTerm(CpModel model, int term, Random random) {
        CpModel split = select(
                model,
                IntStream.rangeClosed(0, model.rank())
                        .map(r -> r < model.rank() ? r : term)
                        .toArray());
        for (Matrix factor : split.factors()) {
            for (int i = 0; i < factor.rows(); i++) {
                double change = SPLIT_DISTANCE * (2 * random.nextDouble() - 1) * factor.get(i, term);
                factor.set(i, term, factor.get(i, term) + change);
                factor.set(i, model.rank(), factor.get(i, model.rank()) - change);
            }
        }
        double[] weights = split.weights();
        weights[term] /= 2;
        weights[model.rank()] /= 2;
        return CpModel.of(weights, split.factors().toArray(Matrix[]::new));
    }

    /**
     * The model moved into the constraints. A column's sign and length are free, so they are first chosen to need the
     * least change, with the rest going to the weights.
     */
    public CpModel withinConstraints(CpModel model) {
        if (Arrays.stream(constraints).allMatch(FactorUpdate::isFree)) {
            return model;
        }
        CpModel unit = model.normalized();
        double[] weights = unit.weights();
        Matrix[] factors = unit.factors().toArray(Matrix[]::new);
        for (int mode = 0; mode < factors.length; mode++) {
            if (constraints[mode].has(Constraint.Trait.FIXES_SIGN)) {
                rescale(factors[mode], signs(factors[mode]), weights);
                int rounds = constraints[mode].has(Constraint.Trait.FIXES_SCALE) ? RESCALING_ROUNDS : 0;
                for (int round = 0; round < rounds; round++) {
                    rescale(factors[mode], scalesTowardsProjection(factors[mode], constraints[mode]), weights);
                }
            }
            constraints[mode].project(factors[mode]);
        }
        // A negative weight goes to a mode that may change sign, or else was wrong anyway.
        IntStream.range(0, factors.length)
                .filter(mode -> !constraints[mode].has(Constraint.Trait.FIXES_SIGN))
                .findFirst()
                .ifPresent(mode -> factors[mode].scaleColumns(
                        Arrays.stream(weights).map(w -> w < 0 ? -1 : 1).toArray()));
        return CpModel.of(Arrays.stream(weights).map(Math::abs).toArray(), factors);
    }

    /** Scales a factor's columns, and the weights the other way. */
    private static void rescale(Matrix factor, double[] scales, double[] weights) {
        for (int r = 0; r < weights.length; r++) {
            weights[r] /= scales[r];
        }
        factor.scaleColumns(scales);
    }

    private static double[] signs(Matrix factor) {
        return IntStream.range(0, factor.columns())
                .mapToDouble(r -> Arrays.stream(factor.column(r))
                                        .map(x -> x * Math.abs(x))
                                        .sum()
                                < 0
                        ? -1
                        : 1)
                .toArray();
    }

    private static double[] scalesTowardsProjection(Matrix factor, FactorUpdate constraints) {
        Matrix projected = factor.copy();
        constraints.project(projected);
        return IntStream.range(0, factor.columns())
                .mapToDouble(r -> projected.selectColumns(r).dot(factor.selectColumns(r))
                        / factor.selectColumns(r).dot(factor.selectColumns(r)))
                .map(scale -> scale > 0 && Double.isFinite(scale) ? scale : 1)
                .toArray();
    }
}
