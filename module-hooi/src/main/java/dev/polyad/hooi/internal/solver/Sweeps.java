package dev.polyad.hooi.internal.solver;

import dev.polyad.hooi.internal.svd.DenseUnfolding;
import dev.polyad.hooi.internal.svd.LeadingVectors;
import dev.polyad.hooi.internal.svd.Singular;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Products;
import dev.polyad.spi.FitContext;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Higher-order orthogonal iteration (De Lathauwer, De Moor and Vandewalle 2000) on complete data. */
public final class Sweeps {
    private static final int FEWEST_STEPS = 2;
    private static final int MOST_STEPS = 8;

    /** Multiplies the data by the transposed factors of some modes. */
    interface Projection {
        DenseTensor project(List<Integer> modes, Matrix[] factors);
    }

    private final FitContext context;
    private final Matrix[] factors;

    /** Each factor with the spare vectors of its last update, from which the next one starts. */
    private final Matrix[] subspaces;

    /** The modes that are truncated, the one updated last in front. The others keep the identity as their factor. */
    private final List<Integer> modes;

    /** Begins from factors with orthonormal columns. */
    Sweeps(FitContext context, List<Matrix> start) {
        this.context = context;
        this.factors = start.toArray(Matrix[]::new);
        for (int mode = 0; mode < factors.length; mode++) {
            if (factors[mode].columns() == factors[mode].rows()) {
                factors[mode] = Matrix.identity(factors[mode].rows());
            }
        }
        this.subspaces = factors.clone();
        this.modes = truncatedModes(
                context.data().shape(), start.stream().mapToInt(Matrix::columns).toArray());
        Collections.reverse(modes);
    }

    /** A model near the best, in about five passes: a rough sequential truncation, then one sweep. */
    public static TuckerModel sketch(FitContext context, int[] ranks) {
        Shape shape = context.data().shape();
        Matrix[] factors = new Matrix[ranks.length];
        Arrays.setAll(
                factors,
                mode -> ranks[mode] == shape.size(mode)
                        ? Matrix.identity(ranks[mode])
                        : Matrix.zeros(shape.size(mode), 0));
        DenseTensor data = context.data().tensor().toDense();
        DenseTensor rest = data;
        for (int mode : truncatedModes(shape, ranks)) {
            // The first mode costs whole passes, and the sweep returns to it first.
            int steps = rest.equals(data) ? 1 : FEWEST_STEPS;
            factors[mode] = new LeadingVectors(new DenseUnfolding(rest, mode, context.parallel()), ranks[mode])
                    .improved(factors[mode], steps, context.seed() + mode)
                    .leading(ranks[mode]);
            rest = Products.project(rest, mode, factors[mode], context.parallel());
        }
        return new Sweeps(context, List.of(factors)).sweep(new PartialProducts(data, context.parallel())::project);
    }

    /** The modes whose rank is below their size, the one that shrinks the tensor most in front. */
    static List<Integer> truncatedModes(Shape shape, int[] ranks) {
        List<Integer> modes = new ArrayList<>();
        for (int mode = 0; mode < ranks.length; mode++) {
            if (ranks[mode] < shape.size(mode)) {
                modes.add(mode);
            }
        }
        modes.sort(Comparator.comparingDouble(mode -> (double) ranks[mode] / shape.size(mode)));
        return modes;
    }

    /** Updates every factor once, and returns them with the data's projection as the core. */
    TuckerModel sweep(Projection data) {
        if (modes.isEmpty()) {
            return TuckerModel.of(data.project(modes, factors).copy(), factors);
        }
        DenseTensor partial = update(data);
        for (int done = 1; done < modes.size(); done++) {
            partial = update(data);
        }
        int last = modes.get(0);
        return TuckerModel.of(Products.project(partial, last, factors[last], context.parallel()), factors);
    }

    /** Updates the factor that has waited longest, and returns the data projected on the others. */
    private DenseTensor update(Projection data) {
        int mode = modes.remove(modes.size() - 1);
        int rank = factors[mode].columns();
        DenseTensor partial = data.project(modes, factors);
        LeadingVectors vectors = new LeadingVectors(new DenseUnfolding(partial, mode, context.parallel()), rank);
        // Steps are taken while they are cheap beside a pass over the data.
        double affordable = (double) context.data().shape().cells() * rank / 2 / vectors.stepCost();
        int steps = (int) Math.max(FEWEST_STEPS, Math.min(MOST_STEPS, affordable));
        Singular singular = vectors.improved(subspaces[mode], steps, context.seed() + mode);
        factors[mode] = singular.leading(rank);
        subspaces[mode] = singular.vectors();
        modes.add(0, mode);
        return partial;
    }
}
