package dev.polyad.hooi.internal.nonnegative;

import dev.polyad.hooi.internal.model.CoreTrimmer;
import dev.polyad.hooi.internal.model.TuckerModels;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.ErrorLevels;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;

/**
 * Makes a nonnegative model from one of any sign. In each mode it picks slices that lie far apart, by the successive
 * projection of Araújo et al. (2001). Where they cross is a core, which is nonnegative if the tensor is. A
 * {@link Rotation} then trades that against the negative entries of the factors.
 */
public final class GeometricStart {
    /** Slices are compared by direction, unless they are weaker than this share of the strongest and so may be noise. */
    private static final double WEAK_SLICE_SHARE = 0.1;

    /** Negative entries whose squares add up to this are left to the fit. */
    private static final double TOLERATED_NEGATIVE_SQUARES = 1e-10;

    /** Falling margins for the core, in units of 1 / its cells. They pull it off the many bounds that a sparse core sits on. */
    private static final double[] MARGINS = {2, 0.6, 0.2, 0.06};

    /** With this weight, the modes that were not picked anew keep their cones around the core. */
    private static final double HEAVY_CORE_WEIGHT = 30;

    private static final int STEPS = 60;
    private static final double ROUGH_GAIN = 2e-2;
    private static final double FINE_GAIN = 1e-3;
    private static final int MOST_RESTARTS = 60;

    private final TuckerModel model;
    private final SplittableRandom random;

    private GeometricStart(TuckerModel model, SplittableRandom random) {
        this.model = model;
        this.random = random;
    }

    /**
     * A start whose ranks may be lower than the model's, which has no direction to offer beyond its numerical rank.
     *
     * @param noise the share of the model's sum of squares that noise may have made negative
     * @param varied whether even the first slices are picked with an element of chance
     */
    public static TuckerModel of(
            TuckerModel signed, double noise, boolean varied, SplittableRandom random, BooleanSupplier cancelled) {
        TuckerModel whole = TuckerModels.allOrthogonal(TuckerModels.orthonormal(signed), Parallel.sequential());
        double norm = TuckerModels.norm(whole.core());
        if (norm == 0) {
            return NonnegativeModels.random(signed.shape(), whole.core().shape().sizes(), random)
                    .scaled(0);
        }
        TuckerModel unit = CoreTrimmer.trim(whole.scaled(1 / norm), Math.pow(ErrorLevels.NEGLIGIBLE, 2));
        TuckerModel rotated = new GeometricStart(unit, random)
                .rotated(Math.max(TOLERATED_NEGATIVE_SQUARES, noise), varied, cancelled);
        return NonnegativeModels.withUnitColumns(rotated.scaled(norm));
    }

    /** Tries ever costlier ways to rotate, until the negative entries are small enough. */
    private TuckerModel rotated(double enough, boolean varied, BooleanSupplier cancelled) {
        Matrix[] first = new Matrix[model.factors().size()];
        Arrays.setAll(first, mode -> picked(mode, varied));
        Rotation plain = new Rotation(model, 1, 0);
        Rotation.End best = plain.descend(first, STEPS, ROUGH_GAIN);
        if (best.cost() > enough && !cancelled.getAsBoolean()) {
            Matrix[] rotations = first;
            for (double margin : MARGINS) {
                rotations = new Rotation(model, 1, margin / model.core().shape().cells())
                        .descend(rotations, STEPS / MARGINS.length, ROUGH_GAIN)
                        .rotations();
            }
            Rotation.End annealed = plain.descend(rotations, STEPS, ROUGH_GAIN);
            best = annealed.cost() < best.cost() ? annealed : best;
        }
        Matrix[] rotations = best.cost() > enough ? restarted(best.rotations(), enough, cancelled) : best.rotations();
        return plain.clipped(plain.descend(rotations, STEPS, FINE_GAIN).rotations());
    }

    /** Picks the slices of one mode after another anew, until as many tries as there are components have gained little. */
    private Matrix[] restarted(Matrix[] rotations, double enough, BooleanSupplier cancelled) {
        Rotation heavy = new Rotation(model, HEAVY_CORE_WEIGHT, 0);
        Rotation.End best = heavy.descend(rotations, STEPS, ROUGH_GAIN);
        int patience = Arrays.stream(model.core().shape().sizes()).sum();
        for (int tried = 0, last = patience;
                tried < Math.min(last, MOST_RESTARTS) && best.cost() > enough && !cancelled.getAsBoolean();
                tried++) {
            Matrix[] changed = best.rotations().clone();
            changed[tried % changed.length] = picked(tried % changed.length, true);
            Rotation.End end = heavy.descend(changed, STEPS, ROUGH_GAIN);
            last = end.cost() < best.cost() / 2 ? tried + patience : last;
            best = end.cost() < best.cost() ? end : best;
        }
        return best.rotations();
    }

    /** The rotation that turns some distant rows of a mode's basis into the identity. */
    private Matrix picked(int mode, boolean varied) {
        double weak = varied ? Math.pow(WEAK_SLICE_SHARE, 2 * random.nextDouble()) : WEAK_SLICE_SHARE;
        return Rotation.transposedInverse(distantRows(model.factor(mode), weak, varied ? 3 : 0))
                .transpose();
    }

    /** As many rows of a basis as it has columns. Its first column tells how strong each slice is. */
    private Matrix distantRows(Matrix basis, double weak, double chance) {
        int rank = basis.columns();
        double[][] rows = Vectors.rows(basis);
        double strongest = Arrays.stream(basis.column(0)).map(Math::abs).max().orElseThrow();
        for (double[] row : rows) {
            Matrix.wrap(1, rank, row).scale((1 + chance * random.nextDouble()) / (Math.abs(row[0]) + weak * strongest));
        }
        double[][] picked = new double[rank][];
        for (int r = 0; r < rank; r++) {
            int longest = 0;
            double most = 0;
            for (int i = 0; i < rows.length; i++) {
                double squares = Vectors.dot(rows[i], rows[i]);
                longest = squares > most ? i : longest;
                most = Math.max(most, squares);
            }
            picked[r] = basis.row(longest);
            double[] direction = rows[longest].clone();
            for (double[] row : rows) {
                Vectors.add(row, -Vectors.dot(row, direction) / most, direction);
            }
        }
        return Matrix.of(picked);
    }
}
