package dev.polyad.parafac2.internal;

import dev.polyad.numerics.Products;
import dev.polyad.numerics.RowSolver;
import dev.polyad.tensor.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The least-squares problems of one sample's rows, for given F = C diag(a). Row j minimises b (Qⱼ + S) bᵀ − 2 b tⱼᵀ,
 * where Qⱼ and tⱼ come from the data, and the caller gives a shift S that all rows share. Each kind of row may also be
 * pulled towards given profiles, which keeps its problem convex.
 */
final class RowProblems {
    private static final double LARGEST_PULL = 1e6;
    private static final double PULL_GROWTH = 4;

    private final int rank;
    private final boolean nonnegative;
    private final RowKinds kinds;

    /** Qⱼ for each kind of row, as {@link Pairs}. */
    private final double[] grams;

    private final Matrix sides;

    /** For each kind of row, what multiplies the stiffness. */
    private final double[] pulls;

    private double[] stiffness;
    private Matrix centre;

    RowProblems(Samples samples, int sample, Matrix factor, boolean nonnegative) {
        this.nonnegative = nonnegative;
        rank = factor.columns();
        kinds = samples.rowKinds(sample);
        grams = Products.multiply(kinds.weights(), Pairs.ofRows(factor)).data();
        sides = Products.multiply(samples.weighted(sample, samples.slices().get(sample)), factor);
        pulls = new double[kinds.count()];
        stiffness = new double[rank];
        centre = sides;
    }

    /** The mean diagonal of the Qⱼ. */
    double[] curvatures() {
        double[] means = new double[rank];
        for (int j = 0; j < sides.rows(); j++) {
            for (int r = 0; r < rank; r++) {
                means[r] += grams[kinds.ofRow(j) * Pairs.count(rank) + Pairs.index(r, r)] / sides.rows();
            }
        }
        return means;
    }

    /** Adds pull · Σᵣ stiffnessᵣ (bᵣ − centreᵣ)² to the cost of each row, with a pull above 0 for each kind. */
    void pullTowards(Matrix profiles, double[] ofComponents, double[] ofKinds) {
        centre = profiles;
        stiffness = ofComponents;
        System.arraycopy(ofKinds, 0, pulls, 0, pulls.length);
    }

    double[] pulls() {
        return pulls.clone();
    }

    private Matrix matrix(int kind, Matrix shift) {
        Matrix sum = Pairs.unpack(grams, kind * Pairs.count(rank), rank);
        sum.add(1, shift);
        for (int r = 0; r < rank; r++) {
            sum.data()[r * (rank + 1)] += pulls[kind] * stiffness[r];
        }
        return sum;
    }

    /** Raises the pull on those rows whose problems would not be strictly convex, and returns whether there were any. */
    boolean makeConvex(Matrix shift) {
        boolean raised = false;
        for (int kind = 0; kind < pulls.length; kind++) {
            while (pulls[kind] < LARGEST_PULL && !new Cholesky(matrix(kind, shift)).isDefinite()) {
                pulls[kind] *= PULL_GROWTH;
                raised = true;
            }
        }
        return raised;
    }

    boolean isConvex(Matrix shift) {
        for (int kind = 0; kind < pulls.length; kind++) {
            if (!new Cholesky(matrix(kind, shift)).isDefinite()) {
                return false;
            }
        }
        return true;
    }

    /** The solutions, found from a guess at them. */
    Matrix solve(Matrix shift, Matrix guess) {
        Matrix[] matrices = new Matrix[pulls.length];
        Cholesky[] systems = new Cholesky[nonnegative ? 0 : pulls.length];
        Arrays.setAll(matrices, kind -> matrix(kind, shift));
        Arrays.setAll(systems, kind -> new Cholesky(matrices[kind]));
        RowSolver solver = new RowSolver(rank);
        Matrix rows = guess.copy();
        double[] side = new double[rank];
        double[] row = new double[rank];
        for (int j = 0; j < rows.rows(); j++) {
            int kind = kinds.ofRow(j);
            for (int r = 0; r < rank; r++) {
                side[r] = sides.data()[j * rank + r] + pulls[kind] * stiffness[r] * centre.data()[j * rank + r];
            }
            if (nonnegative) {
                System.arraycopy(rows.data(), j * rank, row, 0, rank);
                solver.solveNonnegative(matrices[kind].data(), side, row);
            } else {
                systems[kind].solve(side, 0);
            }
            System.arraycopy(nonnegative ? row : side, 0, rows.data(), j * rank, rank);
        }
        return rows;
    }

    /** How solutions respond to small changes of their problems, while the entries that are 0 stay so. */
    Response response(Matrix shift, Matrix rows) {
        List<Matrix> inverses = new ArrayList<>();
        int[] groups = new int[rows.rows()];
        Map<Long, Integer> known = new HashMap<>();
        boolean[] held = new boolean[rank];
        for (int j = 0; j < groups.length; j++) {
            // Rows of one kind with the same zeros share an inverse.
            long key = kinds.ofRow(j);
            for (int r = 0; r < rank && nonnegative; r++) {
                held[r] = rows.data()[j * rank + r] <= 0;
                key = 2 * key + (held[r] ? 1 : 0);
            }
            Integer group = known.putIfAbsent(key, inverses.size());
            groups[j] = group == null ? inverses.size() : group;
            if (group == null) {
                inverses.add(new Cholesky(matrix(kinds.ofRow(j), shift), held, 0).inverse());
            }
        }
        return new Response(rows, inverses, groups);
    }
}
