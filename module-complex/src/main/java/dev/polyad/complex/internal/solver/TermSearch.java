package dev.polyad.complex.internal.solver;

import dev.polyad.complex.internal.algebra.ComplexMatrices;
import dev.polyad.complex.internal.model.Doubts;
import dev.polyad.complex.internal.model.RandomTerms;
import dev.polyad.complex.internal.model.RealForm;
import dev.polyad.complex.internal.model.Term;
import dev.polyad.complex.internal.model.TermSum;
import dev.polyad.numerics.CpObjective;
import dev.polyad.numerics.ErrorLevels;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.ArrayList;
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

    /** The share of the cells, below which most starts without a ridge run off into the gaps. */
    private static final double MOSTLY_MISSING = 0.3;

    /** A step is a sweep, or a dearer Levenberg-Marquardt step. */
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
                && Doubts.meanWeight(context.operator()) < MOSTLY_MISSING
                && index % 3 != 2) {
            return underRidge(context, random);
        }
        Optional<TermSum> algebraic =
                isCp() && index % 2 == 0 ? AlgebraicStart.of(context, ranks.size(), random) : Optional.empty();
        return algebraic.orElseGet(() -> RandomTerms.draw(context, ranks, random));
    }

    /** Sweeps under a fading ridge, for CP with spare terms, of which the lightest then go. */
    private TermSum underRidge(FitContext context, Random random) {
        List<int[]> roomy = isCp() ? Collections.nCopies(ranks.size() + SPARE_TERMS, ranks.get(0)) : ranks;
        TermProblem problem = new TermProblem(context, RandomTerms.draw(context, roomy, random));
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

    /** One term after another, the weakest first, is drawn anew. */
    @Override
    public Optional<TermSum> repair(FitContext context, TermSum best, int attempt) {
        if (ranks.size() == 1) {
            return Optional.empty();
        }
        List<Term> terms = new ArrayList<>(best.terms());
        terms.sort(Comparator.comparingDouble(Term::norm));
        Term old = terms.remove(attempt % terms.size());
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
