package dev.polyad.parafac2.internal;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.model.Parafac2Model;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Memory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The data as the solvers hold them: a matrix for each sample, of its rows that have an observed cell, with 0 in the
 * gaps and a weighted sum of squares of 1 in all. Immutable.
 */
final class Samples {
    /** Fewer cells than this are not worth waking other threads for. */
    private static final long FEWEST_CELLS_FOR_THREADS = 100_000;

    private final Layout layout;
    private final List<Matrix> slices = new ArrayList<>();
    private final @Nullable Matrix[] weights;
    private final List<RowKinds> rowKinds = new ArrayList<>();
    private final double norm;

    private Samples(Dataset data, Layout layout) {
        this.layout = layout;
        weights = new Matrix[layout.samples()];
        DenseTensor values = data.tensor().toDense();
        double squares = 0;
        for (int k = 0; k < layout.samples(); k++) {
            Matrix slice = layout.slice(values, k);
            int sample = k;
            Matrix weight = data.weights().map(all -> layout.slice(all, sample)).orElse(null);
            if (weight == null && !layout.isComplete(k)) {
                weight = Columns.mapped(slice, value -> 1);
            }
            for (int i = 0; weight != null && i < slice.data().length; i++) {
                if (Double.isNaN(slice.data()[i]) || weight.data()[i] == 0) {
                    slice.data()[i] = 0;
                    weight.data()[i] = 0;
                }
            }
            slices.add(slice);
            weights[k] = weight;
        }
        // The largest weight becomes 1, as that of a complete sample is.
        double largest = IntStream.range(0, weights.length)
                .mapToObj(this::weights)
                .mapToDouble(
                        own -> own == null ? 1 : Arrays.stream(own.data()).max().orElse(0))
                .max()
                .orElseThrow();
        for (int k = 0; k < weights.length; k++) {
            Matrix weight = weights[k];
            if (weight != null) {
                weight.scale(1 / largest);
            }
            rowKinds.add(
                    weight == null ? RowKinds.ofComplete(slices.get(k).rows(), layout.columns()) : RowKinds.of(weight));
            squares += weighted(k, slices.get(k)).dot(slices.get(k));
        }
        // New samples may all be blanks.
        norm = squares > 0 ? Math.sqrt(squares) : 1;
        slices.forEach(slice -> slice.scale(1 / norm));
    }

    static Samples of(FitContext context) {
        if (!context.isLocal()) {
            throw new InvalidInputException(
                    "parafac2 works on each sample in this process, and cannot use the backend '"
                            + context.request().backend().id() + "'");
        }
        return of(
                context.data(),
                context.request().rank().single(),
                Bounds.of(context).profiles());
    }

    /** Refuses data that are too short or too large for a fit of this rank, whose profiles may be bounded. */
    static Samples of(Dataset data, int rank, boolean bounded) {
        Layout layout = Layout.of(data);
        layout.requireRoomFor(rank);
        boolean plain = data.weights().isEmpty() && layout.isComplete();
        long square = (long) rank * rank;
        long perRow = plain ? layout.columns() + 8L * rank : 5L * layout.columns() + 8 * square;
        long perSample = rank * (4L * layout.columns() + 4 * square) + (plain && !bounded ? 0 : 2 * square * square);
        Memory.require(
                layout.rowCount() * perRow + layout.samples() * perSample + 30 * square * square,
                "a PARAFAC2 fit of rank " + rank);
        return new Samples(data, layout);
    }

    Layout layout() {
        return layout;
    }

    int count() {
        return slices.size();
    }

    List<Matrix> slices() {
        return slices;
    }

    /** Those of a sample's cells, or null where all are 1. */
    @Nullable
    Matrix weights(int sample) {
        return weights[sample];
    }

    RowKinds rowKinds(int sample) {
        return rowKinds.get(sample);
    }

    /** Whether every cell of every row has weight 1. */
    boolean isComplete() {
        return Arrays.stream(weights).allMatch(own -> own == null);
    }

    /** Values for a sample's cells, times their weights; the same matrix where those are 1. */
    Matrix weighted(int sample, Matrix values) {
        Matrix own = weights[sample];
        return own == null ? values : Matrices.hadamard(own, values);
    }

    Parallel threads(Parallel offered) {
        return layout.rowCount() * layout.columns() < FEWEST_CELLS_FOR_THREADS ? Parallel.sequential() : offered;
    }

    Parafac2Model toModel(Terms terms) {
        List<Matrix> profiles = IntStream.range(0, count())
                .mapToObj(k -> layout.spread(terms.profiles().get(k), k))
                .toList();
        return Parafac2Model.of(Columns.filled(terms.rank(), norm), terms.scores(), profiles, terms.loadings());
    }

    /** Copies of a model's factors, with each component's columns of one length. */
    Terms toTerms(Parafac2Model model) {
        Terms terms = new Terms(
                Columns.scaled(
                        model.scores(),
                        Arrays.stream(model.weights()).map(w -> w / norm).toArray()),
                IntStream.range(0, count())
                        .mapToObj(k -> layout.gather(model.profiles(k), k))
                        .toList(),
                model.loadings());
        return terms.balanced();
    }
}
