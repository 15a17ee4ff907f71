package dev.polyad.receptor.internal.refit;

import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.receptor.internal.fit.BalancedSolver;
import dev.polyad.receptor.internal.fit.BlockSolver;
import dev.polyad.receptor.internal.fit.Factors;
import dev.polyad.receptor.internal.fit.Loss;
import dev.polyad.receptor.internal.fit.Problem;
import dev.polyad.receptor.internal.fit.Smoothing;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Memory;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The cost as a function of the profiles alone: the contributions are always the best ones that average 1. Used by one thread at a time. */
final class Objective {
    /** A sample's outliers are weighed anew until its fit moves by less than this much of Q. */
    private static final double REWEIGHING_TOLERANCE = 1e-4;

    private static final int REWEIGHINGS = 100;
    private static final int SAMPLES_AT_ONCE = 48;

    /** In units of Q. */
    private static final double BARRIER_WEIGHT = 0.1;

    final Variables variables;
    private final Problem problem;
    private final Pulls pulls;
    private final Matrix weightedValues;
    private final @Nullable Smoothing smoothing;
    private final BalancedSolver solver;

    /**
     * A model with its cost.
     *
     * @param q the cost without the pulls
     */
    record Point(double[] values, Factors factors, double cost, double q, double[] gradient) {}

    Objective(Problem problem, Pulls pulls) {
        this(
                problem,
                pulls,
                new Variables(problem.controls()),
                Matrices.hadamard(problem.weights(), problem.values()),
                problem.controls().smoothness() > 0 ? new Smoothing(problem) : null);
    }

    private Objective(
            Problem problem, Pulls pulls, Variables variables, Matrix weightedValues, @Nullable Smoothing smoothing) {
        this.problem = problem;
        this.pulls = pulls;
        this.variables = variables;
        this.weightedValues = weightedValues;
        this.smoothing = smoothing;
        solver = BalancedSolver.of(problem.controls());
    }

    /** The same for another thread. */
    Objective copy() {
        return new Objective(problem, pulls, variables, weightedValues, smoothing);
    }

    /** The point of some variables, with contributions that are sought from some near by. */
    Point at(double[] values, Matrix near) {
        Factors factors = new Factors(variables.profiles(values), near.copy());
        fitContributions(factors);
        Matrix forces = factors.fitted();
        double q = turnIntoForces(forces.data());
        Matrix gradient = Products.transposeMultiply(forces, factors.contributions());
        if (smoothing != null) {
            q += smoothing.penalty(factors);
            smoothing.addGradient(factors, gradient);
        }
        double cost = q + pulls.penalty(factors, gradient);
        return new Point(values, factors, cost, q, variables.gathered(gradient));
    }

    /** Replaces each fitted value by the cost's slope in it, and returns the cost. */
    private double turnIntoForces(double[] fitted) {
        double[] x = problem.values().data();
        double[] w = problem.weights().data();
        Loss loss = problem.loss();
        double sum = 0;
        for (int i = 0; i < fitted.length; i++) {
            double error = fitted[i] - x[i];
            double square = w[i] * error * error;
            sum += loss.cost(square);
            fitted[i] = 2 * w[i] * error * loss.weight(square);
        }
        return sum;
    }

    private void fitContributions(Factors factors) {
        Matrix contributions = factors.contributions();
        Matrix grams = Products.multiply(problem.weights(), BlockSolver.pairs(factors.profiles()));
        Matrix sides = Products.multiply(weightedValues, factors.profiles());
        double[] ridge = smoothing == null ? new double[0] : smoothing.roughness(factors.profiles());
        Matrix weighedAt = contributions.copy();
        boolean[] hadOutliers = new boolean[contributions.rows()];
        double[] discounts = new double[problem.values().columns()];
        for (int round = 0; round < (problem.robust() ? REWEIGHINGS : 1); round++) {
            boolean changed = false;
            for (int sample = 0; sample < hadOutliers.length; sample++) {
                if (round > 0 && solver.distance(sample, contributions, weighedAt) < REWEIGHING_TOLERANCE) {
                    continue;
                }
                System.arraycopy(
                        contributions.data(),
                        sample * factors.rank(),
                        weighedAt.data(),
                        sample * factors.rank(),
                        factors.rank());
                boolean outliers = problem.robust() && findOutliers(sample, factors, discounts);
                if (round == 0 || outliers || hadOutliers[sample]) {
                    solver.load(sample, grams, sides, contributions);
                    addSprings(sample, ridge);
                    for (int channel = 0; outliers && channel < discounts.length; channel++) {
                        if (discounts[channel] != 0) {
                            solver.addCell(
                                    sample,
                                    channel,
                                    factors.profiles(),
                                    discounts[channel],
                                    problem.values().get(sample, channel));
                        }
                    }
                    hadOutliers[sample] = outliers;
                    changed = true;
                }
            }
            if (!changed) {
                break;
            }
            solver.solve(contributions);
        }
    }

    private void addSprings(int sample, double[] ridge) {
        for (int r = 0; r < ridge.length; r++) {
            solver.addSpring(sample, r, ridge[r], 0);
        }
        for (int i = 0; i < pulls.springs().size(); i++) {
            Pulls.Spring spring = pulls.springs().get(i);
            for (int r = 0; r < spring.targets().columns(); r++) {
                solver.addSpring(
                        sample,
                        r,
                        spring.stiffness().get(sample, r),
                        spring.targets().get(sample, r));
            }
        }
    }

    /** Writes the change in the weight of each of a sample's cells, and tells whether there is any. */
    private boolean findOutliers(int sample, Factors factors, double[] discounts) {
        double[] f = factors.profiles().data();
        double[] g = factors.contributions().data();
        int rank = factors.rank();
        boolean any = false;
        for (int channel = 0, cell = sample * discounts.length; channel < discounts.length; channel++, cell++) {
            double error = problem.values().data()[cell];
            for (int r = 0; r < rank; r++) {
                error -= f[channel * rank + r] * g[sample * rank + r];
            }
            double weight = problem.weights().data()[cell];
            discounts[channel] = weight * (problem.loss().weight(weight * error * error) - 1);
            any |= discounts[channel] != 0;
        }
        return any;
    }

    /**
     * The Hessian in the variables while the same contributions stay at their floor. Those near it are stiffened as by a barrier, so that a free rotation
     * does not leap past them. That of Gauss and Newton, which leaves out the
     * residuals' part, is never indefinite.
     */
    double[][] hessian(Point point, boolean gaussNewton) {
        Matrix contributions = point.factors.contributions();
        Matrix stiffness = contributions.copy();
        Matrix own = Products.multiply(
                problem.weights(), Matrices.hadamard(point.factors.profiles(), point.factors.profiles()));
        Arrays.setAll(
                stiffness.data(),
                i -> Math.min(
                        own.data()[i],
                        BARRIER_WEIGHT
                                / Math.pow(
                                        contributions.data()[i]
                                                - problem.controls().floor(),
                                        2)));
        Pulls anchored = pulls.plus(1, new Pulls(List.of(new Pulls.Spring(stiffness, contributions)), List.of()));
        return new Objective(problem, anchored, variables, weightedValues, smoothing).hessianAsItIs(point, gaussNewton);
    }

    private double[][] hessianAsItIs(Point point, boolean gaussNewton) {
        Factors factors = at(point.values, point.factors.contributions()).factors;
        Matrix errors = factors.fitted();
        errors.add(-1, problem.values());
        Matrix weights = problem.weights().copy();
        Arrays.setAll(
                weights.data(),
                i -> weights.data()[i]
                        * problem.loss().weight(weights.data()[i] * errors.data()[i] * errors.data()[i]));
        errors.scale(gaussNewton ? 0 : 1);
        Matrix half = withContributionsFixed(factors, weights);
        Matrix ofSums = Matrix.zeros(factors.rank(), half.rows());
        for (int first = 0; first < weights.rows(); first += SAMPLES_AT_ONCE) {
            Matrix coupling = coupling(factors, weights, errors, first);
            Matrix response = response(coupling, first, ofSums);
            half.add(-1, Products.transposeMultiply(coupling, response));
        }
        half.add(1, Products.multiply(Factorizations.solve(solver.summedInverses(), ofSums.transpose()), ofSums));
        for (Pulls.Band band : pulls.bands()) {
            Matrix row = Matrix.wrap(1, half.rows(), band.coefficients().data());
            half.add(
                    band.excess(factors.profiles()) != 0 || band.low() == band.high() ? band.stiffness() : 0,
                    Products.gram(row));
        }
        double[][] hessian = new double[variables.count][variables.count];
        for (int entry = 0; entry < half.rows(); entry++) {
            if (variables.index[entry] >= 0) {
                Curvature.addMultiple(
                        2 * variables.multiples[entry],
                        variables.gathered(half.rowRange(entry, entry + 1)),
                        hessian[variables.index[entry]]);
            }
        }
        return hessian;
    }

    private Matrix withContributionsFixed(Factors factors, Matrix weights) {
        int rank = factors.rank();
        int entries = factors.profiles().data().length;
        Memory.require(4L * entries * entries, "refitting profiles of " + entries + " entries");
        Matrix half = Matrix.zeros(entries, entries);
        Matrix packed = Products.transposeMultiply(weights, BlockSolver.pairs(factors.contributions()));
        for (int first = 0, next = 0; first < entries; first += rank) {
            for (int r = first; r < first + rank; r++) {
                for (int s = first; s <= r; s++) {
                    half.set(r, s, packed.data()[next]);
                    half.set(s, r, packed.data()[next++]);
                }
            }
        }
        int block = problem.sizes() * rank;
        for (int first = 0; smoothing != null && first < entries; first += block) {
            double[] springs = new double[block * block];
            smoothing.addTo(springs, first / block, factors.contributions().columnNorms());
            for (int i = 0; i < springs.length; i++) {
                half.data()[(first + i / block) * entries + first + i % block] += springs[i];
            }
        }
        return half;
    }

    /** Half the second derivatives by a run of samples' contributions (rows) and the profiles' entries. */
    private static Matrix coupling(Factors factors, Matrix weights, Matrix errors, int first) {
        int rank = factors.rank();
        double[] f = factors.profiles().data();
        double[] g = factors.contributions().data();
        Matrix coupling = Matrix.zeros(Math.min(SAMPLES_AT_ONCE, weights.rows() - first) * rank, f.length);
        double[] c = coupling.data();
        for (int row = 0; row < coupling.rows(); row++) {
            int sample = first + row / rank;
            int source = row % rank;
            for (int channel = 0; channel < weights.columns(); channel++) {
                double weight = weights.get(sample, channel);
                int at = row * f.length + channel * rank;
                for (int r = 0; r < rank; r++) {
                    c[at + r] = weight * f[channel * rank + source] * g[sample * rank + r];
                }
                c[at + source] += weight * errors.get(sample, channel);
            }
        }
        return coupling;
    }

    /** How those contributions answer the entries. Each source's sum over the samples is added up too. */
    private Matrix response(Matrix coupling, int first, Matrix ofSums) {
        int rank = ofSums.rows();
        Matrix response = Matrix.zeros(coupling.rows(), coupling.columns());
        Matrix inverse = Matrix.zeros(rank, rank);
        for (int row = 0; row < coupling.rows(); row += rank) {
            int sample = first + row / rank;
            Arrays.setAll(inverse.data(), i -> solver.inverse(sample, i / rank, i % rank));
            Matrix own = Products.multiply(inverse, coupling.rowRange(row, row + rank));
            System.arraycopy(own.data(), 0, response.data(), row * coupling.columns(), own.data().length);
            ofSums.add(1, own);
        }
        return response;
    }
}
