package dev.polyad.complex.internal.solver;

import dev.polyad.complex.internal.algebra.ComplexMatrices;
import dev.polyad.complex.internal.model.Doubts;
import dev.polyad.complex.internal.model.RandomTerms;
import dev.polyad.complex.internal.model.RealForm;
import dev.polyad.complex.internal.model.Term;
import dev.polyad.complex.internal.model.TermSum;
import dev.polyad.numerics.Assignment;
import dev.polyad.numerics.CpObjective;
import dev.polyad.numerics.ErrorLevels;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The starts and repairs of complex CP and block term models. */
final class TermSearch extends ComplexSearch {
    private static final double FIRST_RIDGE = 0.3;
    private static final double RIDGE_DECAY = 0.93;
    private static final int RIDGE_SWEEPS = 70;
    private static final int SPARE_TERMS = 2;
    private static final int OVERSIZED_FIT_ITERATIONS = 30;
    private static final int MOST_GROWTH = 4;

    /** With less than this share of the cells observed, most starts without a ridge grow without bound in the gaps. */
    private static final double OBSERVED_SHARE_FOR_RIDGE = 0.3;

    /** An iteration is a sweep or a Levenberg-Marquardt step, which costs more; this is their mean cost. */
    private static final int SWEEPS_PER_ITERATION = 4;

    private static final int ITERATIONS_PER_START = 200;

    TermSearch(List<int[]> ranks) {
        super(ranks);
    }

    private boolean isCp() {
        return ranks.stream().allMatch(sizes -> Shape.of(sizes).cells() == 1);
    }

    @Override
    public Iteration iterate(FitContext context, TermSum start) {
        return new SweepsThenNewton(new TermProblem(context, start), false);
    }

    @Override
    public Iteration polish(FitContext context, TermSum start) {
        return new SweepsThenNewton(new TermProblem(context, start), true);
    }

    @Override
    public TermSum start(FitContext context, int index) {
        Random random = RandomTerms.generator(context.seed());
        if (context.data().weights().isEmpty()
                && Doubts.meanWeight(context.operator()) < OBSERVED_SHARE_FOR_RIDGE
                && index % 3 != 2) {
            return underRidge(context, random);
        }
        if (index % 2 == 1 && hasUnequalTerms()) {
            return fromOversized(
                    context, RandomTerms.draw(context, Collections.nCopies(ranks.size(), envelope()), random));
        }
        Optional<TermSum> algebraic = isCp() && (index < 2 || index % 2 == 1)
                ? AlgebraicStart.of(context, ranks.size(), random)
                : Optional.empty();
        return algebraic.orElseGet(() -> RandomTerms.draw(context, ranks, random));
    }

    private int[] envelope() {
        return IntStream.range(0, ranks.get(0).length)
                .map(mode -> ranks.stream().mapToInt(sizes -> sizes[mode]).max().orElseThrow())
                .toArray();
    }

    /** Whether terms could settle on a block of the wrong size, and giving each room for any block is affordable. */
    private boolean hasUnequalTerms() {
        long oversized = RealForm.realRank(Collections.nCopies(ranks.size(), envelope()));
        return ranks.stream().anyMatch(sizes -> !Arrays.equals(sizes, ranks.get(0)))
                && oversized <= MOST_GROWTH * RealForm.realRank(ranks);
    }

    /** Fits terms that are all of the largest size, and then cuts each to the size that loses least. */
    private TermSum fromOversized(FitContext context, TermSum oversized) {
        Iteration fit = iterate(context, oversized);
        double before = Double.POSITIVE_INFINITY;
        for (int step = 0;
                step < OVERSIZED_FIT_ITERATIONS && before > ErrorLevels.NEGLIGIBLE && !context.cancelled();
                step++) {
            before = fit.step();
        }
        List<Term> terms = ((TermSum) fit.model()).map(Term::canonical).terms();
        int[] places = Assignment.maximize(Matrix.of(terms.stream()
                .map(term -> ranks.stream()
                        .mapToDouble(sizes -> Math.pow(term.truncated(sizes).norm(), 2))
                        .toArray())
                .toArray(double[][]::new)));
        return new TermSum(IntStream.range(0, terms.size())
                .mapToObj(t -> terms.get(t).truncated(ranks.get(places[t])))
                .toList());
    }

    /** Sweeps under a fading ridge, for CP with spare terms, of which the lightest then go. */
    private TermSum underRidge(FitContext context, Random random) {
        List<int[]> oversized = isCp() ? Collections.nCopies(ranks.size() + SPARE_TERMS, ranks.get(0)) : ranks;
        TermProblem problem = new TermProblem(context, RandomTerms.draw(context, oversized, random));
        Matrix[] unknowns = problem.start;
        for (int sweep = 0; sweep < RIDGE_SWEEPS && !context.cancelled(); sweep++) {
            double share = FIRST_RIDGE * StrictMath.pow(RIDGE_DECAY, sweep);
            problem.sweep(unknowns, (equations, factor) -> equations.damped(share * equations.meanDiagonal(), null));
            unknowns = problem.balanced(unknowns);
        }
        return new TermSum(problem.form.modelOf(unknowns).terms().stream()
                .sorted(Comparator.comparingDouble(term -> -term.norm()))
                .limit(ranks.size())
                .toList());
    }

    /** One term after another, the weakest first, is drawn anew. Unequal terms may also trade their sizes. */
    @Override
    public Optional<TermSum> repair(FitContext context, TermSum best, int attempt) {
        if (ranks.size() == 1) {
            return Optional.empty();
        }
        if (attempt % 2 == 0 && hasUnequalTerms()) {
            Random random = RandomTerms.generator(context.seed());
            return Optional.of(fromOversized(context, best.map(term -> RandomTerms.widened(term, envelope(), random))));
        }
        List<Term> terms = new ArrayList<>(best.terms());
        terms.sort(Comparator.comparingDouble(Term::norm));
        Term old = terms.remove(attempt / (hasUnequalTerms() ? 2 : 1) % terms.size());
        return Optional.of(new TermSum(terms)
                .plus(RandomTerms.draw(context, List.of(old.ranks()), RandomTerms.generator(context.seed()))
                        .terms()
                        .get(0)));
    }

    /** No model with fewer columns in a mode is nearer than the last singular value of that unfolding. */
    @Override
    public double dominance(FitContext context, TermSum model, double error) {
        RealForm form = new RealForm(model.ranks());
        Matrix[] unknowns = form.unknownsOf(model);
        DoubleStream byMode = IntStream.range(0, form.order()).mapToDouble(mode -> {
            Matrix factor = unknowns[mode];
            if (factor.rows() < ComplexMatrices.columns(factor)) {
                return 0;
            }
            Matrix coordinates = ComplexMatrices.adjointMultiply(ComplexMatrices.orthonormalize(factor), factor);
            double[] squares = ComplexMatrices.eigenvalues(ComplexMatrices.multiply(
                    ComplexMatrices.multiply(coordinates, form.gramOfStacked(mode, unknowns)),
                    ComplexMatrices.adjoint(coordinates)));
            return squares[squares.length - 1] - ErrorLevels.ROUNDING * squares[0];
        });
        // A CP model needs one such mode. Block terms can be wrong in any.
        return overResidual((isCp() ? byMode.max() : byMode.min()).orElseThrow(), context, error);
    }

    @Override
    public int iterationsPerStart() {
        return ITERATIONS_PER_START;
    }

    @Override
    public double iterationWork(FitContext context) {
        return SWEEPS_PER_ITERATION
                * new CpObjective(context.operator(), context.parallel()).sweepWork((int) RealForm.realRank(ranks));
    }
}
