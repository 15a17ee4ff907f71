package dev.polyad.parafac2.internal;

import dev.polyad.PluginException;
import dev.polyad.numerics.LevenbergMarquardt;
import dev.polyad.numerics.Products;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Fits samples with gaps, weights or nonnegative profiles. Levenberg-Marquardt steps move the scores and loadings, and
 * at each point a {@link ProfileFit} finds the profiles. So every iterate is a PARAFAC2 model within the bounds.
 */
final class ProfileDescent implements Descent, LevenbergMarquardt.Problem {
    private static final int NEWTON_STEPS = 30;
    private static final int NEWTON_STEPS_AT_START = 100;
    private static final int RETRIES = 3;

    private final Samples samples;
    private final boolean nonnegative;
    private final Parallel parallel;
    private final int scoreRows;
    private final int rank;
    private final LevenbergMarquardt steps;
    private ProfileFit fit;
    private double cost;

    /** Whether no profiles were found for the last point on trial. */
    private boolean unsolved;

    private boolean stalled;

    /** The start must be within the bounds, but its cross products may differ. */
    ProfileDescent(Samples samples, Terms start, Bounds bounds, double damping, Parallel parallel) {
        this.samples = samples;
        this.parallel = parallel;
        nonnegative = bounds.profiles();
        scoreRows = start.scores().rows();
        rank = start.rank();
        fit = new ProfileFit(
                samples,
                start.scores(),
                start.loadings(),
                nonnegative,
                ProfileFit.State.of(samples, start.profiles(), 0),
                parallel);
        // A stronger pull makes the problem more convex, and in the end the profiles need only stay where they are.
        for (int attempt = 0; !fit.equalize(NEWTON_STEPS_AT_START); attempt++) {
            if (attempt == 2 * RETRIES) {
                throw new PluginException(
                        "the computation broke down: no profiles with equal cross products were found");
            }
            List<Matrix> centre = attempt < RETRIES ? fit.terms().profiles() : alike(start.profiles());
            ProfileFit.State pulled = ProfileFit.State.of(samples, centre, Math.pow(100, attempt % RETRIES));
            fit = new ProfileFit(samples, start.scores(), start.loadings(), nonnegative, pulled, parallel);
        }
        cost = costOf(fit.terms());
        double[] vector = Vectors.join(start.scores().data(), start.loadings().data());
        steps = new LevenbergMarquardt(this, vector, bounds.mask(start.factors(), vector.length), damping);
    }

    /** The shortest sample's profiles for every sample. */
    private static List<Matrix> alike(List<Matrix> profiles) {
        Matrix shortest =
                profiles.stream().min(Comparator.comparingInt(Matrix::rows)).orElseThrow();
        return profiles.stream()
                .map(own -> Matrix.wrap(own.rows(), own.columns(), Arrays.copyOf(shortest.data(), own.data().length)))
                .toList();
    }

    @Override
    public double step() {
        double before = cost;
        steps.step();
        stalled = cost == before && unsolved;
        return cost;
    }

    @Override
    public boolean isStalled() {
        return stalled;
    }

    @Override
    public double cost() {
        return cost;
    }

    @Override
    public Terms terms() {
        return fit.terms();
    }

    @Override
    public double cost(double[] x) {
        Matrix all = Matrix.wrap(x.length / rank, rank, x);
        Matrix scores = all.rowRange(0, scoreRows);
        Matrix loadings = all.rowRange(scoreRows, all.rows());
        if (Arrays.equals(scores.data(), terms().scores().data())
                && Arrays.equals(loadings.data(), terms().loadings().data())) {
            return cost;
        }
        ProfileFit trial = new ProfileFit(samples, scores, loadings, nonnegative, fit.state(), parallel);
        unsolved = !trial.equalize(NEWTON_STEPS);
        double trialCost = unsolved ? Double.NaN : costOf(trial.terms());
        if (trialCost < cost) {
            fit = trial;
            cost = trialCost;
        }
        return trialCost;
    }

    private double costOf(Terms terms) {
        return Threads.map(parallel, scoreRows, k -> {
                    Matrix residual = residual(terms, k);
                    return residual.dot(samples.weighted(k, residual));
                })
                .stream()
                .reduce(0.0, Double::sum);
    }

    private Matrix residual(Terms terms, int k) {
        Matrix residual = Products.multiply(
                terms.profiles().get(k), terms.scaledLoadings(k).transpose());
        residual.add(-1, samples.slices().get(k));
        return residual;
    }

    @Override
    public LevenbergMarquardt.Linearization linearize(double[] x) {
        Terms terms = terms();
        List<Matrix> gradients = Threads.map(
                parallel,
                scoreRows,
                k -> Products.transposeMultiply(terms.profiles().get(k), samples.weighted(k, residual(terms, k)))
                        .transpose());
        return new ProfileLinearization(samples, terms, fit.sensitivity(), gradients, parallel);
    }
}
