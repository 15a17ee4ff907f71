package dev.polyad.cp.internal.auto;

import dev.polyad.Choice;
import dev.polyad.cp.internal.solver.CompressedTensor;
import dev.polyad.data.Dataset;
import dev.polyad.model.CpModel;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Products;
import dev.polyad.spi.Backend;
import dev.polyad.spi.Compressor;
import dev.polyad.spi.FitContext;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The data that the starts run on, and the way back from there.
 *
 * @param kept the share of the data's sum of squares that compression kept
 * @param bases what expands each factor; empty where the factors have their full size already
 */
record SearchSpace(Dataset data, double kept, List<Matrix> bases, String description) {
    /** Room for what a rank leaves unexplained, so that the core ranks starts as the full data would. */
    private static final int SPARE_DIMENSIONS = 3;

    /** Compression must shrink a sweep at least this much. */
    private static final double WORTHWHILE = 2;

    static SearchSpace of(FitContext context, boolean compress) {
        Dataset data = context.data();
        int rank = context.request().rank().single();
        SearchSpace whole = new SearchSpace(data, 1, List.of(), "on the full tensor");
        Optional<Compressor> compressor =
                context.registry().all(Compressor.class).stream().findFirst();
        Optional<Backend> local = context.registry().find(Backend.class, "", "local");
        boolean inProcess = data.tensor() instanceof DenseTensor
                && List.of(Choice.AUTO, "local")
                        .contains(context.request().backend().id());
        if (!compress
                || compressor.isEmpty()
                || local.isEmpty()
                || !inProcess
                || context.operator().weights().isPresent()) {
            return whole;
        }
        int[] sizes = coreSizes(data.shape(), rank);
        if (Shape.of(sizes).cells() * WORTHWHILE * WORTHWHILE > data.shape().cells()) {
            return whole;
        }
        TuckerModel tucker = compressor.get().compress(context, sizes);
        double kept = Math.min(
                1,
                Tensors.inner(tucker.core(), tucker.core()) / context.operator().squaredNorm());
        String description = "on a " + tucker.core().shape() + " core that keeps "
                + String.format(Locale.ROOT, "%.4f", 100 * kept) + "% of the sum of squares";
        if (context.request().constraints().isEmpty()) {
            return new SearchSpace(Dataset.of(tucker.core()), kept, tucker.factors(), description);
        }
        return new SearchSpace(Dataset.of(new CompressedTensor(tucker, local.get())), kept, List.of(), description);
    }

    private static int[] coreSizes(Shape shape, int rank) {
        int[] sizes = Arrays.stream(shape.sizes())
                .map(size -> Math.min(size, rank + SPARE_DIMENSIONS))
                .toArray();
        for (int mode = 0; mode < sizes.length; mode++) {
            sizes[mode] =
                    (int) Math.min(sizes[mode], Shape.of(sizes).with(mode, 1).cells());
        }
        return sizes;
    }

    double toFullError(double error) {
        return Math.sqrt(1 - kept + kept * error * error);
    }

    /** The error here that a target on the full data asks for; 0 where compression alone loses more. */
    double toOwnError(double fullError) {
        return Math.sqrt(Math.max(0, fullError * fullError - (1 - kept)) / kept);
    }

    CpModel expand(CpModel model) {
        if (bases.isEmpty()) {
            return model;
        }
        return CpModel.of(
                model.weights(),
                IntStream.range(0, bases.size())
                        .mapToObj(mode -> Products.multiply(bases.get(mode), model.factor(mode)))
                        .toArray(Matrix[]::new));
    }
}
