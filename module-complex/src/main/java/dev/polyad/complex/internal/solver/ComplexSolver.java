package dev.polyad.complex.internal.solver;

import dev.polyad.complex.internal.family.ComplexBtd;
import dev.polyad.complex.internal.family.ComplexCp;
import dev.polyad.complex.internal.family.ComplexFamily;
import dev.polyad.complex.internal.family.ComplexTucker;
import dev.polyad.complex.internal.model.Doubts;
import dev.polyad.complex.internal.model.TermSum;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Search;
import dev.polyad.spi.Solver;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** The solvers of the complex families. Each takes gaps and weights, and begins at random unless it is given a start. */
public abstract class ComplexSolver implements Solver {
    private final ComplexFamily family;
    private final String id;
    private final String description;

    private ComplexSolver(ComplexFamily family, String id, String description) {
        this.family = family;
        this.id = id;
        this.description = description;
    }

    @Override
    public String id() {
        return id;
    }

    @Override
    public String description() {
        return description;
    }

    @Override
    public String family() {
        return family.id();
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.WEIGHTS);
    }

    List<int[]> ranks(FitContext context) {
        return family.ranks(context.request().rank(), context.data().shape());
    }

    static TermProblem problem(FitContext context) {
        return new TermProblem(context, (TermSum) context.start());
    }

    /** A solver that has the engine search. */
    private abstract static class Searching extends ComplexSolver {
        private final Function<List<int[]>, ComplexSearch> search;

        Searching(ComplexFamily family, String description, Function<List<int[]>, ComplexSearch> search) {
            super(family, "auto", description);
            this.search = search;
        }

        @Override
        public int defaultMaxIterations() {
            return 2000;
        }

        @Override
        public Iteration start(FitContext context) {
            return search.apply(ranks(context)).iterate(context, (TermSum) context.start());
        }

        @Override
        public Optional<Search<?>> search(FitContext context) {
            return Optional.of(search.apply(ranks(context)));
        }
    }

    /** The default for CP. */
    public static final class CpAuto extends Searching {
        /** For the service loader. */
        public CpAuto() {
            super(
                    new ComplexCp(),
                    "Searches among algebraic and random starts of ALS and Levenberg-Marquardt, on compressed data where that pays.",
                    TermSearch::new);
        }
    }

    /** The default for block terms. */
    public static final class BtdAuto extends Searching {
        /** For the service loader. */
        public BtdAuto() {
            super(
                    new ComplexBtd(),
                    "Searches among random starts of Levenberg-Marquardt, on compressed data where that pays.",
                    TermSearch::new);
        }
    }

    /** The default for Tucker. */
    public static final class TuckerAuto extends Searching {
        /** For the service loader. */
        public TuckerAuto() {
            super(
                    new ComplexTucker(),
                    "HOOI from several starts, on compressed data where that pays.",
                    TuckerSearch::new);
        }
    }

    /** Plain alternating least squares. */
    public static final class Als extends ComplexSolver {
        /** For the service loader. */
        public Als() {
            super(new ComplexCp(), "als", "Alternating least squares.");
        }

        @Override
        public Iteration start(FitContext context) {
            return new Alternation(problem(context), 0, 1);
        }
    }

    /** Regularised alternating least squares (Navasca, De Lathauwer and Kindermann 2008). */
    public static final class Rals extends ComplexSolver {
        /** The default first weight, as a share of the curvature. */
        private static final double FIRST_WEIGHT_SHARE = 0.1;

        /** For the service loader. */
        public Rals() {
            super(
                    new ComplexCp(),
                    "rals",
                    "ALS pulled towards the previous factors by a fading weight, which shortens swamps.");
        }

        @Override
        public List<Parameter> parameters() {
            return List.of(
                    Parameter.of(
                                    "lambda",
                                    Parameter.Type.REAL,
                                    "The first weight, in the data's units; by default it scales with the data.")
                            .atLeast(0),
                    Parameter.real("decay", 0.85, "What the weight is multiplied by after each sweep.")
                            .within(0, 1));
        }

        @Override
        public Iteration start(FitContext context) {
            TermProblem problem = problem(context);
            // Each Gram matrix holds the squares of all the factors but one.
            double power = 2 - 2.0 / problem.form.order();
            double weight = context.parameters().isGiven("lambda")
                    ? context.parameters().real("lambda") * StrictMath.pow(context.scale(), power)
                    : FIRST_WEIGHT_SHARE
                            * problem.meanWeight
                            * StrictMath.pow(
                                    Doubts.normOfData(context.operator())
                                            / Math.sqrt(ranks(context).size()),
                                    power);
            return new Alternation(problem, weight, context.parameters().real("decay"));
        }
    }
}
