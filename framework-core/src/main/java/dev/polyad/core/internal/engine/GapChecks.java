package dev.polyad.core.internal.engine;

import dev.polyad.core.internal.backend.WeightedOperator;
import dev.polyad.core.internal.dense.Observations;
import dev.polyad.core.internal.kernel.Kernels;
import dev.polyad.core.internal.weights.ColumnPairs;
import dev.polyad.core.internal.weights.WeightOperator;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.Metric;
import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Warns of what the gaps leave undetermined in a fitted model. */
final class GapChecks {

    private static final int NAMED_SLICES = 10;
    private static final double WELL_OBSERVED_SHARE = 0.75;
    private static final int WELL_OBSERVED_CELLS = 1000;

    /** A direction of a row's loadings is undetermined if the observed cells hold less than this share of it. */
    private static final double UNDETERMINED_SHARE = 1e-9;

    /** A direction weaker than this is not told apart even by a complete slice, which is no fault of the gaps. */
    private static final double EIGENVALUE_CUTOFF = 1e-5;

    /** A component lies in the gaps if its observed share is below this part of the data's. */
    private static final double LEAST_OBSERVED_SHARE = 0.03;

    private final Dataset data;
    private final Shape shape;
    private final TensorOperator mask;
    private final boolean graded;
    private final Findings.Builder findings;
    private final Matrix[] counts;

    private GapChecks(Dataset data, TensorOperator mask, boolean graded, Findings.Builder findings) {
        this.data = data;
        this.shape = data.shape();
        this.mask = mask;
        this.graded = graded;
        this.findings = findings;
        counts = new Matrix[shape.order()];
        Matrix[] ones = WeightOperator.columnsOfOnes(shape);
        Arrays.setAll(counts, mode -> contract(mode, ones));
    }

    static void warn(OpenData open, ModelFamily family, Model model, Parallel parallel, Findings.Builder findings) {
        TensorOperator weights = open.operator().weights().orElse(null);
        boolean graded = open.data().weights().isPresent();
        if (open.operator() instanceof WeightedOperator local) {
            Observations cells = local.observations();
            // Only which cells are observed matters here, not their weights.
            weights = cells.gapCount() == 0
                    ? null
                    : cells.weights() == null
                            ? weights
                            : WeightOperator.of(
                                    new Observations(cells.values(), cells.gaps(), cells.gapCount(), null, Double.NaN),
                                    Kernels.best(),
                                    parallel);
            graded = false;
        }
        if (weights != null) {
            new GapChecks(open.data(), weights, graded, findings).check(family.asCp(model), model);
        }
    }

    private void check(Optional<CpModel> cp, Model model) {
        Optional<CpModel> unit = cp.map(CpModel::normalized);
        // Such a component leaves every slice undetermined, which need not be said too.
        boolean unseen = !graded && model instanceof CpModel && warnOfUnseenComponents(unit.orElseThrow());
        boolean open = !graded && model instanceof CpModel counted && warnOfTooFewCells(counted.rank());
        for (int mode = 0; mode < shape.order(); mode++) {
            Matrix seen = counts[mode];
            open |= name(
                    mode, i -> seen.get(i, 0) == 0, "wholly missing, so the data say nothing about the model there.");
            int loadings = graded
                    ? 0
                    : model instanceof TuckerModel tucker
                            ? tucker.core().shape().size(mode)
                            : model instanceof CpModel terms ? terms.rank() : 0;
            long needed = Math.min(loadings, shape.cells(0, mode) * shape.cells(mode + 1, shape.order()));
            IntPredicate undetermined = i -> seen.get(i, 0) < needed;
            if (unit.isPresent() && !unseen && !isWellObserved(mode)) {
                undetermined = undetermined.or(undetermined(mode, unit.get(), rowGrams(mode, unit.get())));
            }
            open |= name(
                    mode,
                    undetermined.and(i -> seen.get(i, 0) > 0),
                    "observed in too few cells to determine the loadings there, so the model's values in those gaps are arbitrary.");
        }
        for (int first = 0; first < shape.order(); first++) {
            for (int second = first + 1; second < shape.order(); second++) {
                open |= !isWellObserved(first) && !isWellObserved(second) && warnOfBlocks(first, second);
            }
        }
        if (open || unseen) {
            findings.metric(Metric.named(ModelFamily.OPEN_IN_GAPS).in(Metric.YES_OR_NO), 1);
        }
    }

    private boolean warnOfTooFewCells(int rank) {
        long observed = Math.round(Arrays.stream(counts[0].data()).sum());
        long parameters = rank
                * (Arrays.stream(counts)
                                .flatMapToDouble(seen -> Arrays.stream(seen.data()))
                                .filter(count -> count > 0)
                                .count()
                        - (shape.order() == 2 ? rank : shape.order() - 1));
        if (observed > parameters) {
            return false;
        }
        findings.warn(
                "The model has " + parameters + " free parameters, and only " + observed
                        + " cells are observed. It could fit any values there, so its values in the gaps are arbitrary; try a lower rank.");
        return true;
    }

    /** Whether every slice has most of its cells, and more than any likely rank, so that any two have some in common. */
    private boolean isWellObserved(int mode) {
        return !graded
                && Arrays.stream(counts[mode].data())
                        .allMatch(count -> count
                                > Math.max(
                                        WELL_OBSERVED_CELLS, WELL_OBSERVED_SHARE * shape.cells() / shape.size(mode)));
    }

    private Matrix contract(int mode, Matrix[] factors) {
        Matrix result = Matrix.zeros(shape.size(mode), factors[mode].columns());
        mask.mttkrp(mode, factors, result);
        return result;
    }

    private Matrix[] rowGrams(int mode, CpModel unit) {
        Matrix[] pairs = unit.factors().stream().map(ColumnPairs::of).toArray(Matrix[]::new);
        Matrix packed = contract(mode, pairs);
        return IntStream.range(0, packed.rows())
                .mapToObj(i -> Matrix.wrap(unit.rank(), unit.rank(), ColumnPairs.unpack(packed, i, unit.rank())))
                .toArray(Matrix[]::new);
    }

    /** A row is undetermined where its Gram matrix is singular in a direction in which that of a complete slice is not. */
    private IntPredicate undetermined(int mode, CpModel unit, Matrix[] grams) {
        Matrix complete = IntStream.range(0, shape.order())
                .filter(other -> other != mode)
                .mapToObj(other -> Products.gram(unit.factor(other)))
                .reduce(Matrices::hadamard)
                .orElseThrow();
        Factorizations.Spectrum spectrum = Factorizations.eigen(complete);
        double[] values = spectrum.values();
        int[] kept = IntStream.range(0, values.length)
                .filter(j -> values[j] > EIGENVALUE_CUTOFF * values[0])
                .toArray();
        Matrix whitening = spectrum.left().selectColumns(kept);
        whitening.scaleColumns(
                Arrays.stream(kept).mapToDouble(j -> 1 / Math.sqrt(values[j])).toArray());
        return i -> {
            if (kept.length == 0) {
                return false;
            }
            double[] shares = Factorizations.eigen(
                            Products.transposeMultiply(whitening, Products.multiply(grams[i], whitening)))
                    .values();
            return shares[shares.length - 1] < UNDETERMINED_SHARE * shares[0];
        };
    }

    private boolean warnOfUnseenComponents(CpModel unit) {
        double observed = Arrays.stream(counts[0].data()).sum() / shape.cells();
        Matrix[] squares = unit.factors().stream()
                .map(factor -> Matrices.hadamard(factor, factor))
                .toArray(Matrix[]::new);
        Matrix seen = Products.transposeMultiply(contract(0, squares), squares[0]);
        int[] unseen = IntStream.range(0, unit.rank())
                .filter(r -> unit.weights()[r] != 0 && seen.get(r, r) < LEAST_OBSERVED_SHARE * observed)
                .toArray();
        for (int r : unseen) {
            findings.warn(String.format(
                    Locale.ROOT,
                    "Component %d lies almost wholly in the gaps: the observed cells hold %.2g%% of its sum of squares, so its size and shape are guesses. A lower rank may avoid that.",
                    r + 1,
                    100 * Math.max(0, seen.get(r, r))));
        }
        return unseen.length > 0;
    }

    /** Slices of two modes that no chain of observed cells links to the rest can be rescaled against each other. */
    private boolean warnOfBlocks(int first, int second) {
        Matrix[] reached = WeightOperator.columnsOfOnes(shape);
        reached[first].scale(0);
        reached[first].set(
                IntStream.range(0, shape.size(first))
                        .filter(i -> counts[first].get(i, 0) > 0)
                        .findFirst()
                        .orElseThrow(),
                0,
                1);
        for (double before = 0; reached[first].dot(reached[first]) > before; ) {
            before = reached[first].dot(reached[first]);
            for (int mode : new int[] {second, first}) {
                double[] links = contract(mode, reached).data();
                Arrays.setAll(reached[mode].data(), i -> links[i] > 0 ? 1 : 0);
            }
        }
        List<String> rows = labels(first, i -> reached[first].get(i, 0) == 0 && counts[first].get(i, 0) > 0);
        if (rows.isEmpty()) {
            return false;
        }
        List<String> columns = labels(second, i -> reached[second].get(i, 0) == 0 && counts[second].get(i, 0) > 0);
        findings.warn(
                "The gaps leave the model open: " + slices(first, rows).replaceFirst("^S", "s") + " and "
                        + slices(second, columns).replaceFirst("^S", "s")
                        + " are observed only with each other. That block can be rescaled against the rest, so the loadings and the model's values in the gaps are arbitrary.");
        return true;
    }

    private boolean name(int mode, IntPredicate affected, String trouble) {
        List<String> labels = labels(mode, affected);
        if (!labels.isEmpty()) {
            findings.warn(slices(mode, labels) + (labels.size() == 1 ? " is " : " are ") + trouble);
        }
        return !labels.isEmpty();
    }

    private List<String> labels(int mode, IntPredicate affected) {
        Axis axis = data.axes().get(mode);
        return IntStream.range(0, shape.size(mode))
                .filter(affected)
                .mapToObj(i -> axis.labels().isEmpty() ? Integer.toString(i) : i + " (" + axis.label(i) + ")")
                .toList();
    }

    private String slices(int mode, List<String> labels) {
        String name = data.axes().get(mode).name();
        return (labels.size() == 1 ? "Slice " : "Slices ")
                + String.join(", ", labels.subList(0, Math.min(NAMED_SLICES, labels.size())))
                + (labels.size() > NAMED_SLICES ? " and " + (labels.size() - NAMED_SLICES) + " more" : "")
                + (name.isEmpty() ? " of mode " + mode : " along " + name);
    }
}
