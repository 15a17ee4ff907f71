package dev.polyad.btd.internal;

import dev.polyad.data.Dataset;
import dev.polyad.model.BlockTermModel;
import dev.polyad.model.TuckerModel;
import dev.polyad.spi.Compressor;
import dev.polyad.spi.FitContext;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.List;

/**
 * The data that a search runs on.
 *
 * @param bases what expands each mode's factors; empty where the data are the full tensor
 * @param lost the share of the sum of squares that lies outside the bases
 */
record Compression(Dataset data, List<Matrix> bases, double lost) {
    private static final int SPARE_DIMENSIONS = 2;
    private static final int WORTHWHILE = 2;

    private static final double NOISE_MARGIN = 1.5;

    static Compression of(FitContext context) {
        Shape shape = context.data().shape();
        List<TermRank> ranks = TermRank.parse(context.request().rank(), shape);
        int[] sizes = shape.sizes();
        Arrays.setAll(sizes, mode -> Math.min(sizes[mode], TermRank.total(ranks, mode) + SPARE_DIMENSIONS));
        Arrays.setAll(sizes, mode ->
                (int) Math.min(sizes[mode], Shape.of(sizes).without(mode).cells()));
        List<Compressor> compressors = context.registry().all(Compressor.class);
        // Signs mean nothing in a core, and an initializer expects the user's own data.
        boolean allowed = context.parameters().flag("compress")
                && context.request().constraints().isEmpty()
                && context.request().initializer().isEmpty();
        if (!allowed
                || compressors.isEmpty()
                || !BlockProblem.isCompleteAndLocal(context)
                || Shape.of(sizes).cells() * WORTHWHILE > shape.cells()) {
            return new Compression(context.data(), List.of(), 0);
        }
        TuckerModel tucker = compressors.get(0).compress(context, sizes);
        double kept =
                Tensors.inner(tucker.core(), tucker.core()) / context.operator().squaredNorm();
        return new Compression(Dataset.of(tucker.core()), tucker.factors(), Math.max(0, 1 - kept));
    }

    double toFullError(double error) {
        return Math.sqrt(lost + (1 - lost) * error * error);
    }

    /** Whether an error here is no more than white noise would leave, at the level seen outside the core. */
    boolean isNoise(double error) {
        double inside = (double) data.shape().cells();
        double all = bases.stream().mapToDouble(Matrix::rows).reduce(1, (a, b) -> a * b);
        // A spare dimension is chosen for the noise in it, and holds up to a random matrix's largest squared singular
        // value.
        double spare = bases.stream()
                .mapToDouble(basis -> Math.sqrt(basis.rows()) + Math.sqrt(inside / basis.columns()))
                .map(largest -> SPARE_DIMENSIONS * largest * largest)
                .sum();
        return !bases.isEmpty()
                && (1 - lost) * error * error <= NOISE_MARGIN * (inside + spare) * lost / (all - inside);
    }

    BlockTermModel expand(BlockTermModel model) {
        return bases.isEmpty()
                ? model
                : BlockTermModel.of(model.terms().stream()
                        .map(term -> Terms.expand(term, bases))
                        .toList());
    }

    String describe() {
        return bases.isEmpty() ? "the full tensor" : "a " + data.shape() + " core";
    }
}
