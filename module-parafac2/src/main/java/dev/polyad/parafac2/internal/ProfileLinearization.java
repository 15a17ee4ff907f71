package dev.polyad.parafac2.internal;

import dev.polyad.numerics.LevenbergMarquardt;
import dev.polyad.numerics.Products;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * The Gauss-Newton model of a {@link ProfileDescent}, over the scores and loadings, with the profiles following them.
 * The exact inverse for complete samples with free profiles preconditions it.
 */
final class ProfileLinearization implements LevenbergMarquardt.Linearization {
    /** Bounds and gaps make the matrix differ from the preconditioner's, so its flattest directions are not trusted. */
    private static final double LEAST_DAMPING = 1e-8;

    private final Samples samples;
    private final Terms at;
    private final ProfileFit.Sensitivity sensitivity;
    private final Parallel parallel;
    private final Matrix cross;
    private final Matrix loadingGram;
    private final Curvature relaxed;
    private final double[] gradient;
    private final int scoreCount;

    /** Takes the gradient by each Fₖ = C diag(aₖ). */
    ProfileLinearization(
            Samples samples, Terms at, ProfileFit.Sensitivity sensitivity, List<Matrix> gradients, Parallel parallel) {
        this.samples = samples;
        this.at = at;
        this.sensitivity = sensitivity;
        this.parallel = samples.isComplete() ? Parallel.sequential() : parallel;
        cross = at.cross();
        relaxed = new Curvature(at.factors());
        scoreCount = at.scores().data().length;
        loadingGram = Products.gram(at.loadings());
        Sums sums = new Sums();
        for (int k = 0; k < gradients.size(); k++) {
            sums.add(k, gradients.get(k));
        }
        gradient = sums.toVector();
    }

    /** Derivatives by the scores and loadings, summed over the samples. */
    private final class Sums {
        private final double[] byScores = new double[scoreCount];
        private final Matrix byLoadings = Matrix.zeros(at.loadings().rows(), at.rank());

        /** What dC and C are to be multiplied by, and added to that. */
        private final Matrix timesChange = Matrix.zeros(at.rank(), at.rank());

        private final Matrix timesLoadings = Matrix.zeros(at.rank(), at.rank());

        /** Adds a derivative by Fₖ. */
        void add(int k, Matrix byFactor) {
            System.arraycopy(Columns.dots(byFactor, at.loadings()), 0, byScores, k * at.rank(), at.rank());
            byLoadings.add(1, Columns.scaled(byFactor, at.scores().row(k)));
        }

        double[] toVector() {
            return Vectors.join(byScores, byLoadings.data());
        }
    }

    @Override
    public double[] gradient() {
        return gradient;
    }

    /** One sample's part in a product, before its multipliers have changed. */
    private interface Change {
        /** That of its cross products. */
        Matrix ofCrossProducts();

        /** Works out the product once the multipliers have changed too, and returns what adds it to the sums. */
        Consumer<Sums> product(Matrix multipliers);
    }

    @Override
    public double[] apply(double[] vector) {
        Matrix all = Matrix.wrap(vector.length / at.rank(), at.rank(), vector);
        Matrix ofLoadings = all.rowRange(samples.count(), all.rows());
        Matrix overlap = Products.transposeMultiply(at.loadings(), ofLoadings);
        List<Change> changes = Threads.map(
                parallel,
                samples.count(),
                k -> samples.weights(k) == null
                        ? new OfComplete(k, all.row(k), overlap)
                        : new OfWeighted(k, all.row(k), ofLoadings));
        List<Matrix> multipliers = sensitivity
                .equalizer()
                .changes(changes.stream().map(Change::ofCrossProducts).toList());
        Sums sums = new Sums();
        Threads.map(parallel, samples.count(), k -> changes.get(k).product(multipliers.get(k)))
                .forEach(part -> part.accept(sums));
        sums.byLoadings.add(1, Products.multiply(ofLoadings, sums.timesChange));
        sums.byLoadings.add(1, Products.multiply(at.loadings(), sums.timesLoadings));
        return sums.toVector();
    }

    /**
     * A complete sample's derivative by F is dF Φ + F dBᵀB, and dB depends on dF only through dFᵀF. So its part takes
     * only R × R matrices.
     */
    private final class OfComplete implements Change {
        private final int k;
        private final double[] scores;
        private final double[] ofScores;

        /** Cᵀ dF. */
        private final Matrix seen;

        /** −Bᵀ dB. */
        private final Matrix fall;

        OfComplete(int k, double[] ofScores, Matrix overlap) {
            this.k = k;
            this.ofScores = ofScores;
            scores = at.scores().row(k);
            seen = Columns.scaled(overlap, scores);
            seen.add(1, Columns.scaled(loadingGram, ofScores));
            fall = sensitivity.responses().get(k).fall(Columns.scaled(seen.transpose(), scores));
        }

        @Override
        public Matrix ofCrossProducts() {
            return Columns.mapped(fall, value -> -2 * value);
        }

        @Override
        public Consumer<Sums> product(Matrix multipliers) {
            fall.add(1, sensitivity.responses().get(k).fall(multipliers));
            return sums -> {
                for (int r = 0; r < scores.length; r++) {
                    for (int s = 0; s < scores.length; s++) {
                        int entry = s * scores.length + r;
                        double turned = scores[s] * fall.get(r, s);
                        sums.byScores[k * scores.length + r] +=
                                seen.get(r, s) * cross.get(s, r) - loadingGram.get(r, s) * turned;
                        sums.timesChange.data()[entry] += scores[s] * cross.get(s, r) * scores[r];
                        sums.timesLoadings.data()[entry] += (ofScores[s] * cross.get(s, r) - turned) * scores[r];
                    }
                }
            };
        }
    }

    private final class OfWeighted implements Change {
        private final int k;
        private final Matrix profiles;
        private final Matrix factor;
        private final Matrix ofCells;

        /** −dB. */
        private final Matrix fall;

        OfWeighted(int k, double[] ofScores, Matrix ofLoadings) {
            this.k = k;
            profiles = at.profiles().get(k);
            factor = at.scaledLoadings(k);
            Matrix ofFactor = Columns.scaled(ofLoadings, at.scores().row(k));
            ofFactor.add(1, Columns.scaled(at.loadings(), ofScores));
            ofCells = Products.multiply(profiles, ofFactor.transpose());
            fall = sensitivity.responses().get(k).solveRows(Products.multiply(samples.weighted(k, ofCells), factor));
        }

        @Override
        public Matrix ofCrossProducts() {
            return Columns.mapped(Products.transposeMultiply(profiles, fall), value -> -2 * value);
        }

        @Override
        public Consumer<Sums> product(Matrix multipliers) {
            fall.add(1, sensitivity.responses().get(k).solveRows(Products.multiply(profiles, multipliers)));
            ofCells.add(-1, Products.multiply(fall, factor.transpose()));
            Matrix byFactor = Products.transposeMultiply(profiles, samples.weighted(k, ofCells))
                    .transpose();
            return sums -> sums.add(k, byFactor);
        }
    }

    @Override
    public double curvature() {
        return relaxed.size();
    }

    /** That inverse also has the variables of H, which lie between the scores and the loadings. */
    @Override
    public UnaryOperator<double[]> preconditioner(double damping, boolean[] held) {
        int square = at.rank() * at.rank();
        boolean[] widened = Arrays.copyOf(Arrays.copyOf(held, scoreCount), held.length + square);
        System.arraycopy(held, scoreCount, widened, scoreCount + square, held.length - scoreCount);
        UnaryOperator<double[]> inverse = relaxed.inverse(damping + LEAST_DAMPING * curvature(), widened);
        return vector -> {
            double[] solved = inverse.apply(Vectors.join(
                    Arrays.copyOf(vector, scoreCount),
                    new double[square],
                    Arrays.copyOfRange(vector, scoreCount, vector.length)));
            return Vectors.join(
                    Arrays.copyOf(solved, scoreCount), Arrays.copyOfRange(solved, scoreCount + square, solved.length));
        };
    }
}
