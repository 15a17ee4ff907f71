package dev.polyad.parafac2.internal;

import dev.polyad.numerics.ErrorLevels;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrix;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Makes starts and repairs, by fitting the {@link Core} with free profiles and loadings.
 *
 * <p>Data stay a PARAFAC2 model when the shared mode is whitened and each sample is scaled. That removes the
 * collinearity of the loadings and evens out the samples, so most starts begin on such slices.
 */
final class Starts {
    private static final double FAR_DAMPING = 0.1;
    private static final double ROUGH_TOLERANCE = 1e-3;
    private static final double FINE_TOLERANCE = 1e-6;
    private static final double RIDGE = 1e-6;
    private static final int MOST_STEPS = 100;

    /** A repair changes the model this often, and goes on from each change that gains. */
    private static final int PERTURBATIONS = 6;

    /** Few samples leave many minima with wrong signs, but make each change cheap. */
    private static final int PERTURBATIONS_IF_FEW_SAMPLES = 30;

    private static final int SAMPLES_PER_COMPONENT = 3;

    /** Whitening raises no direction by more than this against the strongest. */
    private static final double LARGEST_GAIN = 1e7;

    private static final double PERTURBATION_SIZE = 0.2;

    private final Core core;
    private final FitContext context;
    private final Random random;
    private final int rank;
    private final boolean positiveScores;

    /** The lengths of the core's leading columns. */
    private final double[] strengths;

    private final double[] sampleSizes;
    private final List<Matrix> whitened;

    Starts(Core core, FitContext context) {
        this.core = core;
        this.context = context;
        random = RandomStart.generator(context.seed());
        rank = context.request().rank().single();
        positiveScores = Bounds.of(context).scores();
        double[] squares = new double[core.basis().columns()];
        core.slices().forEach(slice -> Vectors.add(squares, 1, Columns.dots(slice, slice)));
        strengths = IntStream.range(0, rank)
                .mapToDouble(r -> Math.max(Math.sqrt(squares[r]), Math.sqrt(squares[0]) / LARGEST_GAIN))
                .toArray();
        whitened = core.slices().stream()
                .map(slice -> Rotations.squared(Columns.scaled(leading(slice), Columns.reciprocals(strengths))))
                .toList();
        sampleSizes = whitened.stream()
                .mapToDouble(slice -> Math.sqrt(slice.dot(slice)))
                .toArray();
        double[] scales = Columns.reciprocals(sampleSizes);
        for (int k = 0; k < scales.length; k++) {
            whitened.get(k).scale(scales[k]);
        }
    }

    /** Whether the samples restrict the model so little that it can make up for wrong signs. */
    static boolean areFew(int samples, int rank) {
        return samples < SAMPLES_PER_COMPONENT * rank;
    }

    private Matrix leading(Matrix matrix) {
        return matrix.selectColumns(IntStream.range(0, rank).toArray());
    }

    /** A start of the kind whose turn it is. */
    Terms fresh(int index) {
        if (index % 4 == 0 || (positiveScores && index % 2 == 0)) {
            // Amounts are positive in most data, and holding them so at first keeps wrong signs from settling in.
            Factors guess = unwhitened(uncorrelated(index == 0 ? Matrix.identity(rank) : rotation()));
            return finish(descend(core.slices(), guess, true, FAR_DAMPING, ROUGH_TOLERANCE)
                    .factors());
        }
        Factors guess = index % 4 == 1 || positiveScores ? uncorrelated(commonAxes()) : likeOneSample(rotation());
        return finish(unwhitened(descend(whitened, guess, positiveScores, FAR_DAMPING, ROUGH_TOLERANCE)
                .factors()));
    }

    /** The best of some changes to a model, which is another minimum if any of them found one. */
    Terms repaired(Terms flawed, int attempt) {
        Factors own = core.compress(flawed);
        ProcrustesDescent origin = descend(whitened, whitened(own), positiveScores, ROUGH_TOLERANCE, ROUGH_TOLERANCE);
        ProcrustesDescent present = origin;
        ProcrustesDescent best = null;
        int perturbations =
                areFew(whitened.size(), rank) && !positiveScores ? PERTURBATIONS_IF_FEW_SAMPLES : PERTURBATIONS;
        for (int perturbation = 0; perturbation < perturbations && !isPerfect(present); perturbation++) {
            ProcrustesDescent trial = descend(
                    whitened,
                    changed(present.factors(), attempt + perturbation),
                    positiveScores,
                    FAR_DAMPING,
                    ROUGH_TOLERANCE);
            boolean isOther = Math.abs(trial.cost() - origin.cost()) > 10 * ROUGH_TOLERANCE * origin.cost();
            best = isOther && (best == null || trial.cost() < best.cost()) ? trial : best;
            present = trial.cost() < present.cost() ? trial : present;
        }
        // Whitening drops the core's spare columns, which may hold a component that the model has missed.
        return attempt % 4 == 3 || best == null ? finish(withoutWeakest(own)) : finish(unwhitened(best.factors()));
    }

    /** A model whose scores and loadings are each mixed a little with the other components'. */
    Terms perturbed(Terms flawed) {
        return new Terms(mixed(flawed.scores()), flawed.profiles(), mixed(flawed.loadings()));
    }

    private Matrix mixed(Matrix factor) {
        Matrix mixture = Columns.drawn(rank, rank, () -> PERTURBATION_SIZE * random.nextGaussian() / Math.sqrt(rank));
        return Products.multiply(factor, Cholesky.shifted(mixture, 1));
    }

    /** A model with one more component. */
    Terms grown(Terms lower) {
        return finish(withOneMore(core.compress(lower)));
    }

    private Factors changed(Factors factors, int kind) {
        int first = random.nextInt(rank);
        int second = (first + 1 + random.nextInt(Math.max(1, rank - 1))) % rank;
        if (kind % 3 == 0) {
            return likeOneSample(factors.loadings());
        } else if (kind % 3 == 1 && !positiveScores) {
            Matrix scores = factors.scores().copy();
            int sample = random.nextInt(scores.rows());
            scores.set(sample, first, -scores.get(sample, first));
            return factors.withScores(scores);
        }
        Matrix loadings = Columns.unit(factors.loadings());
        double[] one = loadings.column(first);
        double[] other = loadings.column(second);
        double angle = 2 * Math.PI * random.nextDouble();
        for (int m = 0; m < rank; m++) {
            loadings.set(m, first, Math.cos(angle) * one[m] + Math.sin(angle) * other[m]);
            loadings.set(m, second, Math.cos(angle) * other[m] - Math.sin(angle) * one[m]);
        }
        return likeOneSample(loadings);
    }

    private Factors withoutWeakest(Factors factors) {
        double[] sizes = factors.balanced().scores().columnNorms();
        int weakest = 0;
        for (int r = 1; r < rank; r++) {
            weakest = sizes[r] < sizes[weakest] ? r : weakest;
        }
        int dropped = weakest;
        int[] kept = IntStream.range(0, rank).filter(r -> r != dropped).toArray();
        if (kept.length == 0) {
            return factors;
        }
        Matrix root = new Cholesky(Products.gram(factors.root().selectColumns(kept)))
                .lower()
                .transpose();
        return withOneMore(new Factors(
                factors.scores().selectColumns(kept), root, factors.loadings().selectColumns(kept)));
    }

    /** Adds the direction that the loadings leave most of, with profiles orthogonal to the others. */
    private Factors withOneMore(Factors lower) {
        Matrix span = Factorizations.orthonormalize(lower.loadings());
        List<Matrix> rests = core.slices().stream()
                .map(slice -> {
                    Matrix rest = slice.copy();
                    rest.add(-1, Products.multiply(Products.multiply(slice, span), span.transpose()));
                    return rest;
                })
                .toList();
        Matrix direction = Factorizations.eigen(
                        Threads.sum(Parallel.sequential(), rests.size(), k -> Products.gram(rests.get(k))))
                .left()
                .selectColumns(0);
        double[] scores = rests.stream()
                .mapToDouble(rest -> Products.multiply(rest, direction).columnNorms()[0])
                .toArray();
        Matrix root = Matrix.identity(rank);
        for (int p = 0; p < rank - 1; p++) {
            System.arraycopy(lower.root().row(p), 0, root.data(), p * rank, rank - 1);
        }
        return new Factors(
                Columns.widened(lower.scores(), scores), root, Columns.widened(lower.loadings(), direction.data()));
    }

    private Matrix rotation() {
        return Factorizations.orthonormalize(Columns.drawn(rank, rank, random::nextGaussian));
    }

    /** The eigenvectors of a random mixture of the cross products, which are the loadings if the profiles are orthogonal. */
    private Matrix commonAxes() {
        Matrix mixture = Matrix.zeros(rank, rank);
        whitened.forEach(slice -> mixture.add(random.nextGaussian(), Products.gram(slice)));
        return Factorizations.eigen(mixture).left();
    }

    /** Whitened factors with orthogonal profiles, for orthogonal loadings. */
    private Factors uncorrelated(Matrix loadings) {
        Matrix scores = Matrix.of(whitened.stream()
                .map(slice -> Products.multiply(slice, loadings).columnNorms())
                .toArray(double[][]::new));
        return new Factors(scores, Matrix.identity(rank), loadings);
    }

    /** Whitened factors that fit a random sample exactly, so that Φ is no compromise between wrong signs. */
    private Factors likeOneSample(Matrix loadings) {
        Matrix dual = Products.multiply(loadings, new Cholesky(Products.gram(loadings)).inverse());
        Matrix free = Columns.unit(Products.multiply(whitened.get(random.nextInt(whitened.size())), dual));
        // The sample may lack a component, or be blank.
        Matrix root = new Cholesky(Cholesky.shifted(Products.gram(free), RIDGE))
                .lower()
                .transpose();
        Factors factors = new Factors(Matrix.zeros(whitened.size(), rank), root, loadings);
        SignSearch signs = new SignSearch(factors);
        return factors.withScores(
                Matrix.of(whitened.stream().map(signs::estimate).toArray(double[][]::new)));
    }

    private Factors whitened(Factors factors) {
        return new Factors(
                Columns.scaled(factors.scores().transpose(), Columns.reciprocals(sampleSizes))
                        .transpose(),
                factors.root(),
                Columns.scaled(leading(factors.loadings().transpose()), Columns.reciprocals(strengths))
                        .transpose());
    }

    private Factors unwhitened(Factors factors) {
        Matrix back = Columns.scaled(leading(Matrix.identity(core.basis().columns())), strengths);
        return new Factors(
                Columns.scaled(factors.scores().transpose(), sampleSizes).transpose(),
                factors.root(),
                Products.multiply(back, factors.loadings()));
    }

    private Terms finish(Factors guess) {
        return core.expand(
                descend(core.slices(), guess, positiveScores, ROUGH_TOLERANCE, FINE_TOLERANCE)
                        .factors(),
                context.parallel());
    }

    private ProcrustesDescent descend(
            List<Matrix> slices, Factors start, boolean positive, double damping, double tolerance) {
        ProcrustesDescent descent = new ProcrustesDescent(
                slices,
                positive ? start.withScores(Columns.mapped(start.scores(), Math::abs)) : start,
                new Bounds(positive, false, false),
                damping,
                Parallel.sequential());
        for (int step = 0; step < MOST_STEPS && !isPerfect(descent) && !context.cancelled(); step++) {
            double before = descent.cost();
            if (before - descent.step() <= tolerance * before) {
                break;
            }
        }
        return descent;
    }

    private static boolean isPerfect(Descent descent) {
        return descent.cost() <= ErrorLevels.PERFECT * ErrorLevels.PERFECT;
    }
}
