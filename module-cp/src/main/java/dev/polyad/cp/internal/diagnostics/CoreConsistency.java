package dev.polyad.cp.internal.diagnostics;

import dev.polyad.FitResult;
import dev.polyad.Registry;
import dev.polyad.data.Dataset;
import dev.polyad.model.CpModel;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.FilledTensor;
import dev.polyad.numerics.Products;
import dev.polyad.spi.Backend;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.RankRules;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.IncompleteTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** Core consistency (Bro and Kiers 2003), in percent, with the weights in mode 0. Gaps take the model's values. */
final class CoreConsistency {
    private static final double FAILS_BELOW = 50;
    private static final double PASSES_FROM = 90;
    private static final double LARGEST_CORE = 1e8;

    private CoreConsistency() {}

    static RankRules.Check of(Registry registry, FitResult<?> fit) {
        double percent =
                fit.request().loss().isPresent() ? Double.NaN : percent(registry, (CpModel) fit.model(), fit.data());
        String warning = String.format(
                Locale.ROOT,
                "Core consistency is %.0f%%: the components interact, which usually means that the rank is too high.",
                percent);
        return new RankRules.Check("core consistency", "%", percent, FAILS_BELOW, PASSES_FROM, warning);
    }

    private static double percent(Registry registry, CpModel model, Dataset data) {
        int rank = model.rank();
        int order = data.shape().order();
        // Where nearly every cell is filled from the model, the figure would be near 100 whatever the fit.
        if (data.tensor() instanceof IncompleteTensor
                || Arrays.stream(data.shape().sizes()).anyMatch(size -> size < rank)
                || Math.pow(rank, order) > LARGEST_CORE) {
            return Double.NaN;
        }
        CpModel unit = model.normalized();
        Matrix[] inverses = unit.factors().stream()
                .map(factor -> Factorizations.solve(Products.gram(factor), factor))
                .toArray(Matrix[]::new);
        inverses[0].scaleColumns(
                Arrays.stream(unit.weights()).map(w -> w == 0 ? 0 : 1 / w).toArray());
        DenseTensor core = data.tensor() instanceof SparseTensor sparse
                        && data.weights().isEmpty()
                        && Arrays.stream(sparse.values()).noneMatch(Double::isNaN)
                ? project(registry, sparse, inverses)
                : project(FilledTensor.of(data, Parallel.sequential()).filledFrom(model), inverses);
        int[] diagonal = new int[order];
        for (int r = 0; r < rank; r++) {
            Arrays.fill(diagonal, r);
            core.set(diagonal, core.get(diagonal) - 1);
        }
        return 100 * (1 - Tensors.inner(core, core) / rank);
    }

    private static DenseTensor project(Registry registry, SparseTensor tensor, Matrix[] factors) {
        Backend backend = registry.backendFor(tensor);
        try (TensorOperator operator =
                backend.open(Dataset.of(tensor), Parameters.of(backend, Map.of()), Parallel.sequential())) {
            return operator.project(factors);
        }
    }

    private static DenseTensor project(FilledTensor tensor, Matrix[] factors) {
        int longest =
                IntStream.range(0, factors.length).reduce(0, (a, b) -> factors[b].rows() > factors[a].rows() ? b : a);
        DenseTensor core = tensor.project(longest, factors[longest]);
        for (int mode = 0; mode < factors.length; mode++) {
            core = mode == longest ? core : Products.project(core, mode, factors[mode], Parallel.sequential());
        }
        return core;
    }
}
