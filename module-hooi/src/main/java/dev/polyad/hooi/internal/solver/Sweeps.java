package dev.polyad.hooi.internal.solver;

import dev.polyad.hooi.internal.model.Ranks;
import dev.polyad.hooi.internal.model.TuckerModels;
import dev.polyad.hooi.internal.svd.LeadingVectors;
import dev.polyad.hooi.internal.svd.Singular;
import dev.polyad.hooi.internal.svd.Unfolding;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.FilledTensor;
import dev.polyad.spi.FitContext;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.tensor.Tensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Higher-order orthogonal iteration (De Lathauwer, De Moor and Vandewalle 2000) on complete data. */
public final class Sweeps {
    /** Steps of subspace iteration in an update. It need not converge, since the next sweep takes it up. */
    private static final int STEPS = 2;

    private static final int SPARSE_START_STEPS = 6;

    /** Where the spare singular values fall to this share of the last one wanted, one step gains as much as several. */
    private static final double SPECTRAL_GAP_RATIO = 0.1;

    /** The dimensions that the search adds to a core beyond what its model needs. */
    private static final int SPARE_DIMENSIONS = 3;

    /** The largest singular values of noise lie closer together than this. */
    private static final double SIGNAL_TO_NOISE_RATIO = 2;

    /** Multiplies the data by the transposed factors of some modes. */
    interface Projection {
        Tensor project(List<Integer> modes, Matrix[] factors);
    }

    private final FitContext context;
    private final Matrix[] factors;
    private final boolean[] clearGaps;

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
        int[] ranks = TuckerModels.ranks(start);
        this.modes = ProjectedStart.isNeeded(context, ranks)
                ? ProjectedStart.modes(context.data().shape(), ranks)
                : Ranks.truncatedModes(context.data().shape(), ranks);
        this.clearGaps = new boolean[factors.length];
        Collections.reverse(modes);
    }

    /** A model of the context's complete data near the best, in about five passes: a rough start, then one sweep. */
    public static TuckerModel sketch(FitContext context, int[] ranks) {
        Tensor tensor = context.data().tensor();
        List<Integer> truncated = Ranks.truncatedModes(tensor.shape(), ranks);
        if (truncated.size() == 1 && (tensor instanceof DenseTensor || tensor instanceof FilledTensor)) {
            // With no other mode to project on, a sweep would only repeat this at the full size.
            int mode = truncated.get(0);
            LeadingVectors.Truncated only = new LeadingVectors(
                            Unfolding.of(tensor, mode, context.parallel()), ranks[mode])
                    .truncate(1, context.seed());
            Matrix[] factors = new Matrix[ranks.length];
            Arrays.setAll(factors, other -> other == mode ? only.vectors() : Matrix.identity(ranks[other]));
            return TuckerModel.of(only.rest().toDense(), factors);
        }
        Projection data = new CompleteData(context)::project;
        if (!ProjectedStart.isNeeded(context, ranks)) {
            return new Sweeps(context, roughFactors(context, tensor, ranks)).sweep(data);
        }
        TuckerModel quick = new Sweeps(context, ProjectedStart.factors(context, ranks, false)).sweep(data);
        if (hasOnlyStrongParts(quick, truncated)) {
            return quick;
        }
        Sweeps thorough = new Sweeps(context, ProjectedStart.factors(context, ranks, true));
        thorough.sweep(data);
        return thorough.sweep(data);
    }

    /** Whether every dimension but the spare ones is well above the noise, so that no component as strong can have been missed. */
    private static boolean hasOnlyStrongParts(TuckerModel model, List<Integer> modes) {
        double[][] spectra = TuckerModels.spectra(model);
        return modes.stream()
                .map(mode -> spectra[mode])
                .allMatch(values -> values.length > SPARE_DIMENSIONS
                        && values[values.length - 1 - SPARE_DIMENSIONS]
                                >= SIGNAL_TO_NOISE_RATIO * values[values.length - 1]);
    }

    /** One sweep from the factors of a model of like data, which random columns bring up to the ranks. */
    public static TuckerModel sketchFrom(FitContext context, int[] ranks, TuckerModel near) {
        Shape shape = context.data().shape();
        if (Ranks.truncatedModes(shape, ranks).size() < 2) {
            return sketch(context, ranks);
        }
        List<Matrix> factors = new ArrayList<>();
        for (int mode = 0; mode < ranks.length; mode++) {
            Matrix wide = LeadingVectors.random(shape.size(mode), ranks[mode], context.seed() + mode);
            for (int column = 0;
                    column < Math.min(ranks[mode], near.factor(mode).columns());
                    column++) {
                wide.setColumn(column, near.factor(mode).column(column));
            }
            factors.add(
                    ranks[mode] == shape.size(mode)
                            ? Matrix.identity(ranks[mode])
                            : Factorizations.orthonormalize(wide));
        }
        return new Sweeps(context, factors).sweep(new CompleteData(context)::project);
    }

    /** Rough factors of a context's complete data. */
    static List<Matrix> roughFactors(FitContext context, int[] ranks) {
        return ProjectedStart.isNeeded(context, ranks)
                ? ProjectedStart.factors(context, ranks, true)
                : roughFactors(context, context.data().tensor(), ranks);
    }

    /** A randomised, sequentially truncated HOSVD. A sparse tensor is not truncated on the way, as it would fill in. */
    static List<Matrix> roughFactors(FitContext context, Tensor tensor, int[] ranks) {
        Shape shape = tensor.shape();
        Matrix[] factors = new Matrix[ranks.length];
        Arrays.setAll(
                factors,
                mode -> ranks[mode] == shape.size(mode)
                        ? Matrix.identity(ranks[mode])
                        : Matrix.zeros(shape.size(mode), 0));
        Tensor rest = tensor;
        // The first mode costs whole passes, and the next sweep returns to it first.
        int steps = 1;
        for (int mode : Ranks.truncatedModes(shape, ranks)) {
            LeadingVectors vectors = new LeadingVectors(Unfolding.of(rest, mode, context.parallel()), ranks[mode]);
            if (tensor instanceof SparseTensor) {
                factors[mode] = vectors.improved(factors[mode], SPARSE_START_STEPS, context.seed() + mode)
                        .leading(ranks[mode]);
            } else {
                LeadingVectors.Truncated truncated = vectors.truncate(steps, context.seed() + mode);
                factors[mode] = truncated.vectors();
                rest = truncated.rest();
                steps = STEPS;
            }
        }
        return List.of(factors);
    }

    /** Updates every factor once, and returns them with the data's projection as the core. */
    TuckerModel sweep(Projection data) {
        if (modes.isEmpty()) {
            return TuckerModel.of(data.project(modes, factors).toDense().copy(), factors);
        }
        Tensor partial = update(data);
        for (int done = 1; done < modes.size(); done++) {
            partial = update(data);
        }
        int last = modes.get(0);
        return TuckerModel.of(
                Unfolding.of(partial, last, context.parallel())
                        .project(factors[last])
                        .toDense(),
                factors);
    }

    /** Updates the factor that has waited longest, and returns the data projected on the others. */
    private Tensor update(Projection data) {
        int mode = modes.remove(modes.size() - 1);
        int rank = factors[mode].columns();
        Tensor partial = data.project(modes, factors);
        LeadingVectors vectors = new LeadingVectors(Unfolding.of(partial, mode, context.parallel()), rank);
        Singular singular = vectors.improved(subspaces[mode], clearGaps[mode] ? 1 : STEPS, context.seed() + mode);
        double[] values = singular.values();
        clearGaps[mode] = values.length > rank && values[values.length - 1] < SPECTRAL_GAP_RATIO * values[rank - 1];
        factors[mode] = singular.leading(rank);
        subspaces[mode] = singular.vectors();
        modes.add(0, mode);
        return partial;
    }
}
