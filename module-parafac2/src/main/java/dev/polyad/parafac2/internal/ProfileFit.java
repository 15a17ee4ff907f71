package dev.polyad.parafac2.internal;

import dev.polyad.numerics.Products;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The best profiles for given scores and loadings, with gaps, weights or nonnegativity, and with equal cross products.
 *
 * <p>Each sample has a symmetric matrix Nₖ of Lagrange multipliers for its cross products, and these sum to 0. Given
 * Nₖ, each row is a small least-squares problem. Newton's method then finds the multipliers that make the cross
 * products equal. Where those would leave a row's problem not convex, as for a component that a sample lacks, the row
 * is also pulled towards its last profiles. The result then fits at least as well as those would.
 */
final class ProfileFit {
    /** Cross products count as equal within this share of the profiles' lengths. */
    private static final double CROSS_PRODUCT_TOLERANCE = 1e-11;

    private static final double LEAST_PULL = 1e-9;
    private static final double PULL_DECAY = 0.5;

    /** A component that a sample lacks is pulled as if it had this share of its usual sum of squares. */
    private static final double LEAST_PRESENCE = 1e-3;

    /** A step must leave the problems convex even if it were this much longer. */
    private static final double CONVEXITY_MARGIN = 1.25;

    /** The damping of Newton's method is a multiple of the gap that is left, which grows after a short step. */
    private static final double FIRST_DAMPING_PER_GAP = 0.01;

    private static final double SHORT_STEP = 0.3;
    private static final double LEAST_DAMPING = 1e-13;
    private static final int MOST_TRIALS = 20;

    /** A step is long enough where the slope is within this share of the first. */
    private static final double SLOPE_TOLERANCE = 0.7;

    private final Parallel parallel;
    private final Matrix scores;
    private final Matrix loadings;
    private final List<Sample> samples;

    /**
     * What a fit hands to the next.
     *
     * @param pulls for each kind of row of each sample, relative to the curvature of the sample's cost
     */
    record State(List<Matrix> profiles, List<Matrix> multipliers, List<double[]> pulls) {
        static State of(Samples data, List<Matrix> profiles, double pull) {
            int rank = profiles.get(0).columns();
            return new State(
                    profiles,
                    profiles.stream().map(own -> Matrix.zeros(rank, rank)).toList(),
                    IntStream.range(0, data.count())
                            .mapToObj(k -> Columns.filled(data.rowKinds(k).count(), pull))
                            .toList());
        }
    }

    ProfileFit(Samples data, Matrix scores, Matrix loadings, boolean nonnegative, State last, Parallel parallel) {
        this.parallel = parallel;
        this.scores = scores;
        this.loadings = loadings;
        List<RowProblems> problems =
                forEach(k -> new RowProblems(data, k, Columns.scaled(loadings, scores.row(k)), nonnegative));
        double[] usual = new double[scores.columns()];
        problems.forEach(own -> Vectors.add(usual, 1.0 / problems.size(), own.curvatures()));
        double largest = Arrays.stream(usual).max().orElseThrow();
        Arrays.setAll(usual, r -> usual[r] > 0 ? usual[r] : largest > 0 ? largest : 1);
        samples = forEach(k -> new Sample(problems.get(k), usual, last, k));
    }

    private <T> List<T> forEach(IntFunction<T> task) {
        return Threads.map(parallel, scores.rows(), task);
    }

    private static final class Sample {
        private final RowProblems rows;
        private final double[] stiffness;
        private final Matrix multipliers;
        private Matrix profiles;

        Sample(RowProblems rows, double[] usual, State last, int k) {
            this.rows = rows;
            stiffness = rows.curvatures();
            double share = IntStream.range(0, usual.length)
                    .mapToDouble(r -> stiffness[r] / usual[r] / usual.length)
                    .sum();
            Vectors.add(stiffness, LEAST_PRESENCE * Math.max(share, LEAST_PRESENCE), usual);
            multipliers = last.multipliers.get(k).copy();
            rows.pullTowards(
                    last.profiles.get(k),
                    stiffness,
                    Arrays.stream(last.pulls.get(k))
                            .map(pull -> Math.max(LEAST_PULL, PULL_DECAY * pull))
                            .toArray());
            rows.makeConvex(after(multipliers, CONVEXITY_MARGIN - 1));
            profiles = rows.solve(multipliers, last.profiles.get(k));
        }

        /** The multipliers after a step of some length. */
        Matrix after(Matrix step, double length) {
            Matrix moved = multipliers.copy();
            moved.add(length, step);
            return moved;
        }

        double safeLength(Matrix step) {
            double length = 1;
            for (int i = 0; i < 2 * MOST_TRIALS && !rows.isConvex(after(step, CONVEXITY_MARGIN * length)); i++) {
                length /= 2;
            }
            return length;
        }
    }

    /** Runs Newton's method, and returns whether it made the cross products equal. */
    boolean equalize(int mostSteps) {
        double dampingPerGap = FIRST_DAMPING_PER_GAP;
        for (int step = 0; ; step++) {
            Terms now = terms();
            Matrix cross = now.cross();
            List<Matrix> gaps = gaps(now.profiles(), cross);
            double gap = largest(gaps, cross);
            if (gap <= CROSS_PRODUCT_TOLERANCE || step == mostSteps || !Double.isFinite(gap)) {
                return gap <= CROSS_PRODUCT_TOLERANCE;
            }
            double damping = LEAST_DAMPING + dampingPerGap * Math.min(1, gap);
            Equalizer equalizer = new Equalizer(forEach(k -> {
                Sample sample = samples.get(k);
                Response response = sample.rows.response(sample.multipliers, sample.profiles);
                return Equalizer.compliance(response, cross, sample.stiffness, damping);
            }));
            double length = move(equalizer.changes(gaps), gaps, cross);
            dampingPerGap = length < SHORT_STEP
                    ? Math.min(1, 10 * dampingPerGap)
                    : length == 1 ? dampingPerGap / 4 : dampingPerGap;
        }
    }

    private static List<Matrix> gaps(List<Matrix> profiles, Matrix cross) {
        return profiles.stream()
                .map(own -> {
                    Matrix gap = Products.gram(own);
                    gap.add(-1, cross);
                    return gap;
                })
                .toList();
    }

    /** The most that a sample's cross product differs from Φ, as a share of the two profiles' lengths. */
    private static double largest(List<Matrix> gaps, Matrix cross) {
        double largest = 0;
        for (int r = 0; r < cross.rows(); r++) {
            for (int s = 0; s <= r; s++) {
                double size = Math.max(Double.MIN_NORMAL, Math.sqrt(cross.get(r, r) * cross.get(s, s)));
                for (Matrix gap : gaps) {
                    largest = Math.max(largest, Math.abs(gap.get(r, s)) / size);
                }
            }
        }
        return largest;
    }

    /**
     * Takes a step, and returns its length. The dual function is concave along it, and is judged by its slope, since its values are
     * lost in rounding. Where an entry leaves 0 the slope can fall steeply; the step then ends just past that kink, so that the next
     * one knows of it.
     */
    private double move(List<Matrix> steps, List<Matrix> gaps, Matrix cross) {
        List<Double> safe = forEach(k -> samples.get(k).safeLength(steps.get(k)));
        double firstSlope = slope(steps, gaps);
        double tooShort = 0;
        double tooLong = safe.stream().reduce(1.0, Math::min);
        double length = tooLong;
        List<Matrix> profiles = profilesAfter(steps, length);
        for (int trial = 0; trial < MOST_TRIALS && firstSlope > 0; trial++) {
            double share = slope(steps, gaps(profiles, cross)) / firstSlope;
            if (share < -SLOPE_TOLERANCE) {
                tooLong = length;
            } else if (share > SLOPE_TOLERANCE && trial > 0) {
                tooShort = length;
            } else {
                break;
            }
            length = tooShort == 0 ? tooLong * Math.max(0.1, 1 / (1 - share)) : Math.sqrt(tooShort * tooLong);
            profiles = profilesAfter(steps, length);
        }
        for (int k = 0; k < samples.size(); k++) {
            Sample sample = samples.get(k);
            sample.multipliers.add(length, steps.get(k));
            boolean pulled = safe.get(k) < 1
                    && sample.rows.makeConvex(sample.after(steps.get(k), CONVEXITY_MARGIN * (1 - length)));
            sample.profiles = pulled ? sample.rows.solve(sample.multipliers, profiles.get(k)) : profiles.get(k);
        }
        return length;
    }

    private List<Matrix> profilesAfter(List<Matrix> steps, double length) {
        return forEach(k -> {
            Sample sample = samples.get(k);
            return sample.rows.solve(sample.after(steps.get(k), length), sample.profiles);
        });
    }

    private static double slope(List<Matrix> steps, List<Matrix> gaps) {
        return IntStream.range(0, steps.size())
                .mapToDouble(k -> steps.get(k).dot(gaps.get(k)))
                .sum();
    }

    Terms terms() {
        return new Terms(scores, samples.stream().map(sample -> sample.profiles).toList(), loadings);
    }

    State state() {
        return new State(
                terms().profiles(),
                samples.stream().map(sample -> sample.multipliers).toList(),
                samples.stream().map(sample -> sample.rows.pulls()).toList());
    }

    /** How each sample's profiles follow the other factors, and the multipliers that keep the cross products equal. */
    record Sensitivity(List<Response> responses, Equalizer equalizer) {}

    /** As Gauss-Newton steps need it, without the curvature that the multipliers add. */
    Sensitivity sensitivity() {
        Matrix cross = terms().cross();
        Matrix none = Matrix.zeros(cross.rows(), cross.rows());
        List<Response> responses = forEach(k -> samples.get(k).rows.response(none, samples.get(k).profiles));
        return new Sensitivity(
                responses,
                new Equalizer(forEach(
                        k -> Equalizer.compliance(responses.get(k), cross, samples.get(k).stiffness, LEAST_DAMPING))));
    }
}
