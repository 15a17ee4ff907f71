package dev.polyad.receptor.internal.fit;

import dev.polyad.numerics.Factorizations;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Memory;
import java.util.Arrays;

/**
 * Exact least squares for the contributions of all samples at once, such that none is below its floor and each source's average 1. One
 * multiplier per source ties the samples together; Newton's method finds those, and block pivoting each sample's solution.
 */
public final class BalancedSolver {
    private static final double RIDGE = 1e-11;
    private static final double BALANCE_TOLERANCE = 1e-10;
    private static final int ROUNDS = 60;
    private static final int BLOCK_EXCHANGES = 3;

    private final int samples;
    private final int rank;
    private final double[] held;
    private final double[] floors;
    private final double[] grams;
    private final double[] rightHandSides;

    /** Each Gram matrix swept on its free variables, which leaves minus their inverse in their block. */
    private final double[] swept;
    /** The right-hand sides with every variable measured from its floor. */
    private final double[] shifted;

    private final boolean[] free;
    private final boolean[] stale;
    private final double[] multipliers;
    private final double[] pushes;
    private final double[] products;
    private boolean exchanged;

    /** For contributions that are held at 0 where {@code held} is not NaN. */
    public BalancedSolver(Matrix held, double[] floors) {
        this.held = held.data();
        this.floors = floors;
        samples = held.rows();
        rank = held.columns();
        grams = Memory.doubles((long) samples * rank * rank, "the equations of the samples");
        swept = Memory.doubles(grams.length, "the equations of the samples");
        rightHandSides = new double[samples * rank];
        shifted = new double[samples * rank];
        free = new boolean[samples * rank];
        stale = new boolean[samples];
        multipliers = new double[rank];
        pushes = new double[rank];
        products = new double[rank];
    }

    /** For the contributions that some controls allow. */
    public static BalancedSolver of(Controls controls) {
        double[] floors = new double[controls.profiles().columns()];
        Arrays.fill(floors, controls.floor());
        return new BalancedSolver(controls.contributions(), floors);
    }

    /** Sets a sample's equations from packed Gram matrices. The present contributions hint at which are free. */
    public void load(int sample, Matrix packedGrams, Matrix sides, Matrix present) {
        double[] packed = packedGrams.data();
        int next = sample * packedGrams.columns();
        int first = sample * rank;
        for (int r = 0; r < rank; r++) {
            for (int s = 0; s <= r; s++) {
                grams[(first + r) * rank + s] = packed[next];
                grams[(first + s) * rank + r] = packed[next++];
            }
            rightHandSides[first + r] = sides.data()[first + r];
            free[first + r] = Double.isNaN(held[first + r]) && present.data()[first + r] > floors[r];
        }
        stale[sample] = true;
    }

    /** Adds stiffness·(g − target)² for one contribution of a sample that was just loaded. */
    public void addSpring(int sample, int source, double stiffness, double target) {
        grams[(sample * rank + source) * rank + source] += stiffness;
        rightHandSides[sample * rank + source] += stiffness * target;
    }

    /** Changes the weight of one cell of a sample that was just loaded. */
    public void addCell(int sample, int channel, Matrix profiles, double weight, double value) {
        double[] f = profiles.data();
        for (int r = 0; r < rank; r++) {
            double weighted = weight * f[channel * rank + r];
            rightHandSides[sample * rank + r] += weighted * value;
            for (int s = 0; s < rank; s++) {
                grams[(sample * rank + r) * rank + s] += weighted * f[channel * rank + s];
            }
        }
    }

    /** How far apart two solutions are for one sample, in units of Q. */
    public double distance(int sample, Matrix one, Matrix other) {
        double[] a = one.data();
        double[] b = other.data();
        int first = sample * rank;
        double sum = 0;
        for (int r = first; r < first + rank; r++) {
            double row = 0;
            for (int s = 0; s < rank; s++) {
                row += grams[r * rank + s] * (a[first + s] - b[first + s]);
            }
            sum += row * (a[r] - b[r]);
        }
        return sum;
    }

    /** Writes the solution. */
    public void solve(Matrix contributions) {
        Matrix step = Matrix.zeros(1, rank);
        double slope = 0;
        boolean whole = false;
        for (int round = 0; round < ROUNDS; round++) {
            Matrix lack = solveEach(contributions);
            if ((whole && !exchanged) || Math.sqrt(lack.dot(lack)) <= BALANCE_TOLERANCE * samples) {
                return;
            }
            whole = step.dot(lack) >= -slope / 2;
            if (whole) {
                step = Factorizations.solve(summedInverses(), lack);
                slope = step.dot(lack);
            } else {
                step.scale(0.5);
                slope /= 2;
            }
            for (int r = 0; r < rank; r++) {
                multipliers[r] += whole ? step.data()[r] : -step.data()[r];
            }
        }
    }

    /** Solves each sample under the present multipliers, which are 0 until {@link #solve} is called. Returns what each source's sum lacks. */
    public Matrix solveEach(Matrix contributions) {
        double[] g = contributions.data();
        double[] lack = new double[rank];
        Arrays.fill(lack, samples);
        exchanged = false;
        for (int sample = 0; sample < samples; sample++) {
            int first = sample * rank;
            int attempt = 0;
            do {
                if (stale[sample]) {
                    sweep(sample);
                }
                multiply(first);
            } while (attempt < 20 * rank && exchange(sample, attempt++ < BLOCK_EXCHANGES));
            for (int r = 0; r < rank; r++) {
                g[first + r] = isFixed(first + r) ? 0 : floors[r] + (free[first + r] ? Math.max(0, -products[r]) : 0);
                lack[r] -= g[first + r];
            }
        }
        return Matrix.wrap(1, rank, lack);
    }

    private boolean isFixed(int entry) {
        return Double.isNaN(shifted[entry]);
    }

    private void sweep(int sample) {
        int first = sample * rank;
        int corner = first * rank;
        System.arraycopy(grams, corner, swept, corner, rank * rank);
        double trace = 0;
        for (int r = 0; r < rank; r++) {
            trace += grams[corner + r * rank + r];
        }
        for (int r = 0; r < rank; r++) {
            double side = rightHandSides[first + r];
            for (int s = 0; s < rank; s++) {
                side -= Double.isNaN(held[first + s]) ? grams[corner + r * rank + s] * floors[s] : 0;
            }
            // A sample with no data could take any value, and would make the averages mean nothing.
            boolean fixed = !Double.isNaN(held[first + r]) || !(trace > 0);
            shifted[first + r] = fixed ? Double.NaN : side;
            free[first + r] &= !fixed;
            swept[corner + r * rank + r] += RIDGE * trace;
        }
        for (int k = 0; k < rank; k++) {
            if (free[first + k]) {
                pivot(corner, k);
            }
        }
        stale[sample] = false;
    }

    private void pivot(int corner, int k) {
        double[] t = swept;
        int row = corner + k * rank;
        double inverse = 1 / t[row + k];
        for (int r = 0; r < rank; r++) {
            if (r != k) {
                int own = corner + r * rank;
                double ratio = t[own + k] * inverse;
                for (int s = 0; s < rank; s++) {
                    t[own + s] -= ratio * t[row + s];
                }
                t[own + k] = ratio;
            }
        }
        for (int s = 0; s < rank; s++) {
            t[row + s] *= inverse;
        }
        t[row + k] = -inverse;
    }

    private void multiply(int first) {
        for (int s = 0; s < rank; s++) {
            pushes[s] = free[first + s] ? shifted[first + s] + multipliers[s] : 0;
        }
        for (int r = 0; r < rank; r++) {
            double sum = 0;
            for (int s = 0; s < rank; s++) {
                sum += swept[(first + r) * rank + s] * pushes[s];
            }
            products[r] = sum;
        }
    }

    /** Frees or bounds the variables that break the conditions of optimality: all, or to be sure of ending only the last (Murty 1974). */
    private boolean exchange(int sample, boolean all) {
        int first = sample * rank;
        for (int r = rank - 1; r >= 0 && (all || !stale[sample]); r--) {
            double push = shifted[first + r] + multipliers[r];
            if (free[first + r]
                    ? products[r] > BALANCE_TOLERANCE
                    : products[r] - push < -BALANCE_TOLERANCE * Math.abs(push)) {
                free[first + r] = !free[first + r];
                stale[sample] = true;
                exchanged = true;
            }
        }
        return stale[sample];
    }

    /** An entry of the inverse of a sample's Gram matrix among its free variables; 0 for the others. */
    public double inverse(int sample, int r, int s) {
        int first = sample * rank;
        return free[first + r] && free[first + s] ? -swept[(first + r) * rank + s] : 0;
    }

    /** How the sources' sums answer the multipliers. */
    public Matrix summedInverses() {
        Matrix sum = Matrix.zeros(rank, rank);
        for (int sample = 0; sample < samples; sample++) {
            for (int r = 0; r < rank; r++) {
                for (int s = 0; s < rank; s++) {
                    sum.data()[r * rank + s] += inverse(sample, r, s);
                }
            }
        }
        for (int r = 0; r < rank; r++) {
            // A source at its floor everywhere would otherwise never leave it.
            boolean stuck = sum.get(r, r) == 0;
            for (int entry = r; stuck && entry < free.length; entry += rank) {
                sum.data()[r * rank + r] +=
                        isFixed(entry) || grams[entry * rank + r] == 0 ? 0 : 1 / grams[entry * rank + r];
            }
        }
        return sum;
    }
}
