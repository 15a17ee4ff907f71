package dev.polyad.cp.internal.diagnostics;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.StopReason;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import dev.polyad.model.CpModel;
import dev.polyad.numerics.CpModels;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.spi.Backend;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.tensor.Tensor;
import dev.polyad.tensor.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** Checks of a fitted model against its data. */
public final class Diagnosis {
    static final double LOW_CONSISTENCY = 50;
    static final double LOW_AGREEMENT = 0.9;

    private static final double LARGEST_CORE = 1e8;
    private static final int LONGEST_TABLE = 100_000;

    private final Polyad polyad;
    private final FitResult<?> result;
    private final CpModel model;
    private final Dataset data;
    private boolean cancelled;

    /** A diagnosis of a CP fit. */
    public Diagnosis(Polyad polyad, FitResult<?> result) {
        this.polyad = polyad;
        this.result = result;
        model = (CpModel) result.model();
        data = result.data();
    }

    /** Core consistency, split-half agreement, Kruskal's condition and leverage. */
    public Findings all() {
        Findings.Builder findings = Findings.builder();
        coreConsistency()
                .ifPresentOrElse(
                        percent -> {
                            findings.metric("coreConsistency", percent);
                            if (percent < LOW_CONSISTENCY) {
                                findings.warn(String.format(
                                        Locale.ROOT,
                                        "Core consistency is %.0f%%: the components interact, which usually means that the rank is too high.",
                                        percent));
                            }
                        },
                        () -> findings.note(
                                "Core consistency is left out: it needs a rank no larger than any mode, and a core that fits in memory."));
        splitHalf()
                .ifPresentOrElse(
                        match -> {
                            findings.metric("splitHalf", match)
                                    .note("The split-half check fitted the even and the odd slices of mode "
                                            + splitMode() + " separately.");
                            if (match < LOW_AGREEMENT) {
                                findings.warn(String.format(
                                        Locale.ROOT,
                                        "The two halves of the data agree only to %.2f on some component, so it is not reproducible.",
                                        match));
                            }
                        },
                        () -> findings.note(
                                cancelled
                                        ? "The split-half check was cancelled."
                                        : "The split-half check is left out: it needs a dense tensor of order 3 or more whose halves can be fitted, and no fixed factor."));
        Kruskal.report(model, findings);
        for (int mode = 0; mode < data.shape().order(); mode++) {
            if (data.shape().size(mode) <= LONGEST_TABLE) {
                findings.table(Table.titled("Leverage in mode " + mode)
                        .inSection("Diagnostics")
                        .column(data.axes().get(mode), mode, data.shape().size(mode))
                        .column("leverage", leverage(model.factor(mode)))
                        .as(Table.View.BARS, "leverage")
                        .withCaption("Near 1, a single slice decides a component."));
            }
        }
        return findings.build();
    }

    /** The diagonal of the projection on a factor's columns. */
    static double[] leverage(Matrix factor) {
        Matrix basis = Products.multiply(factor, Factorizations.inverseRoot(Products.gram(factor)));
        return Arrays.stream(basis.transpose().columnNorms())
                .map(norm -> norm * norm)
                .toArray();
    }

    /** Bro and Kiers (2003), in percent, with the weights in mode 0. Missing cells take the model's values. */
    OptionalDouble coreConsistency() {
        int rank = model.rank();
        int order = data.shape().order();
        if (Arrays.stream(data.shape().sizes()).anyMatch(size -> size < rank) || Math.pow(rank, order) > LARGEST_CORE) {
            return OptionalDouble.empty();
        }
        CpModel unit = model.normalized();
        Matrix[] inverses = unit.factors().stream()
                .map(factor -> Factorizations.solve(Products.gram(factor), factor))
                .toArray(Matrix[]::new);
        inverses[0].scaleColumns(
                Arrays.stream(unit.weights()).map(w -> w == 0 ? 0 : 1 / w).toArray());
        Tensor complete = completed();
        Backend backend =
                polyad.registry().require(Backend.class, "", complete instanceof SparseTensor ? "sparse" : "local");
        try (TensorOperator operator =
                backend.open(Dataset.of(complete), Parameters.of(backend, Map.of()), Parallel.sequential())) {
            DenseTensor core = operator.project(inverses);
            int[] diagonal = new int[order];
            for (int r = 0; r < rank; r++) {
                Arrays.fill(diagonal, r);
                core.set(diagonal, core.get(diagonal) - 1);
            }
            return OptionalDouble.of(100 * (1 - Tensors.inner(core, core) / rank));
        }
    }

    private Tensor completed() {
        if (data.tensor() instanceof SparseTensor sparse
                && data.weights().isEmpty()
                && Arrays.stream(sparse.values()).noneMatch(Double::isNaN)) {
            return sparse;
        }
        DenseTensor values = data.tensor().toDense();
        if (data.weights().isEmpty()
                && values.blocks().stream().flatMapToDouble(Arrays::stream).noneMatch(Double::isNaN)) {
            return values;
        }
        DenseTensor filled = model.reconstruct();
        for (long cell = 0; cell < values.shape().cells(); cell++) {
            if (!Double.isNaN(values.getFlat(cell))
                    && (data.weights().isEmpty() || data.weights().get().getFlat(cell) > 0)) {
                filled.setFlat(cell, values.getFlat(cell));
            }
        }
        return filled;
    }

    /** Mode 0, where samples usually are, unless its halves would be too short to tell the components apart. */
    private int splitMode() {
        Shape shape = data.shape();
        if (shape.size(0) >= Math.max(8, 2 * model.rank())) {
            return 0;
        }
        return IntStream.range(0, shape.order())
                .boxed()
                .max(Comparator.comparingInt(shape::size))
                .orElseThrow();
    }

    /** The worst congruence, over the other modes, between the components of two halves (Harshman and De Sarbo 1984). */
    OptionalDouble splitHalf() {
        int mode = splitMode();
        boolean fixed = result.request().constraints().values().stream()
                .flatMap(List::stream)
                .anyMatch(choice -> choice.id().equals("fixed"));
        if (!(data.tensor() instanceof DenseTensor)
                || data.shape().order() < 3
                || data.shape().size(mode) < 2
                || fixed) {
            return OptionalDouble.empty();
        }
        try {
            double match = CpModels.compare(half(mode, 0), half(mode, 1)).metric("worstMatch");
            return cancelled ? OptionalDouble.empty() : OptionalDouble.of(match);
        } catch (InvalidInputException e) {
            // A half may be all zeros, or too short for a constraint.
            return OptionalDouble.empty();
        }
    }

    /** Whether the fit of a half was cancelled, which leaves the split-half check without a result. */
    boolean cancelled() {
        return cancelled;
    }

    private CpModel half(int mode, int parity) {
        int[] slices = IntStream.range(0, data.shape().size(mode))
                .filter(i -> i % 2 == parity)
                .toArray();
        FitRequest<?> request = result.request();
        if (request.start().orElse(null) instanceof CpModel start) {
            Matrix[] factors = start.factors().toArray(Matrix[]::new);
            factors[mode] = factors[mode].transpose().selectColumns(slices).transpose();
            request = request.startFrom(CpModel.of(start.weights(), factors));
        }
        FitResult<?> fit = polyad.fit(data.select(mode, slices), request);
        cancelled |= fit.stopReason() == StopReason.CANCELLED;
        List<Matrix> factors = new ArrayList<>(((CpModel) fit.model()).factors());
        factors.remove(mode);
        return CpModel.of(factors.toArray(Matrix[]::new));
    }
}
