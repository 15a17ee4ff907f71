package dev.polyad.data;

import dev.polyad.FitResult;
import dev.polyad.model.ComplexModel;
import dev.polyad.model.Model;
import dev.polyad.storage.StoredValues;
import dev.polyad.tensor.ComplexTensor;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.IncompleteTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.tensor.Tensor;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where in the data a model fits badly.
 *
 * @since 1.0
 */
public final class Residuals {
    private static final long CELLS_PER_SLAB = 1 << 20;
    private static final long LARGEST_SPARSE = 1 << 24;

    /** More slices than this read better as a line than as bars. */
    private static final int MOST_BARS = 60;

    private final Shape shape;
    private final double[][] squares;
    private final double[][] counts;

    /** Residuals are divided by this, so that their squares neither overflow nor vanish. */
    private final double unit;

    private Residuals(Tensor values) {
        shape = values.shape();
        squares = Arrays.stream(shape.sizes()).mapToObj(double[]::new).toArray(double[][]::new);
        counts = Arrays.stream(shape.sizes()).mapToObj(double[]::new).toArray(double[][]::new);
        double largest = Double.MIN_NORMAL;
        for (double[] block : StoredValues.of(values)) {
            for (double value : block) {
                largest = Math.abs(value) > largest ? Math.abs(value) : largest;
            }
        }
        unit = largest;
    }

    /**
     * Makes one table per mode, in the section {@code Residuals}, with the root mean square of data minus model in each
     * slice. Cells that are missing or have weight 0 are left out, each other residual is multiplied by the root of its weight, and a slice with no other
     * cell gets NaN. The model is rebuilt a slab at a time.
     *
     * @param result gives the model and the data as they were fitted, so the figures are after any centring and scaling
     * @return the tables in the order of the modes; none for a tensor that is not in this process, or for a sparse one
     *     of more than 2<sup>24</sup> cells
     */
    public static List<Table> bySlice(FitResult<?> result) {
        Dataset data = result.data();
        Model model = result.mean();
        boolean smallSparse =
                data.tensor() instanceof SparseTensor && data.shape().cells() <= LARGEST_SPARSE;
        Residuals sums;
        if (data.tensor() instanceof IncompleteTensor incomplete) {
            sums = new Residuals(incomplete);
            sums.add(incomplete.observed(), model);
        } else if (data.tensor() instanceof ComplexTensor complex && model instanceof ComplexModel whole) {
            sums = ofEveryCell(
                    complex.parts(),
                    data.weights()
                            .map(weights -> ComplexTensor.of(weights, weights).parts())
                            .orElse(null),
                    whole.parts());
            // The two parts are one cell.
            Arrays.stream(sums.counts).forEach(ofMode -> Arrays.setAll(ofMode, i -> ofMode[i] / 2));
        } else if (data.tensor() instanceof DenseTensor || smallSparse) {
            sums = ofEveryCell(data.tensor().toDense(), data.weights().orElse(null), model);
        } else {
            return List.of();
        }
        return IntStream.range(0, data.shape().order())
                .mapToObj(mode ->
                        sums.table(data.axes().get(mode), mode, data.weights().isPresent()))
                .toList();
    }

    private static Residuals ofEveryCell(DenseTensor values, @Nullable DenseTensor weights, Model model) {
        Residuals sums = new Residuals(values);
        int rows = values.shape().size(0);
        int slabRows = (int) Math.max(1, CELLS_PER_SLAB / (values.shape().cells() / rows));
        for (int first = 0; first < rows; first += slabRows) {
            sums.add(values, weights, model.reconstruct(first, Math.min(rows, first + slabRows)), first);
        }
        return sums;
    }

    private void add(SparseTensor observed, Model model) {
        for (int entry = 0; entry < observed.values().length; entry++) {
            int[] index = observed.index(entry);
            double residual = (observed.values()[entry] - model.valueAt(index)) / unit;
            for (int mode = 0; mode < index.length; mode++) {
                squares[mode][index[mode]] += residual * residual;
                counts[mode][index[mode]]++;
            }
        }
    }

    private void add(DenseTensor values, @Nullable DenseTensor weights, DenseTensor slab, int firstRow) {
        int last = shape.order() - 1;
        int length = shape.size(last);
        long offset = firstRow * shape.cells(1, shape.order());
        for (long fibre = 0, cells = slab.shape().cells(); fibre < cells; fibre += length) {
            double sum = 0;
            int count = 0;
            for (int i = 0; i < length; i++) {
                long cell = offset + fibre + i;
                double weight = weights == null ? 1 : weights.getFlat(cell);
                double residual = Math.sqrt(weight) * ((values.getFlat(cell) - slab.getFlat(fibre + i)) / unit);
                if (!Double.isNaN(residual) && weight > 0) {
                    squares[last][i] += residual * residual;
                    counts[last][i]++;
                    sum += residual * residual;
                    count++;
                }
            }
            int[] index = shape.index(offset + fibre);
            for (int mode = 0; mode < last; mode++) {
                squares[mode][index[mode]] += sum;
                counts[mode][index[mode]] += count;
            }
        }
    }

    private Table table(Axis axis, int mode, boolean weighted) {
        double[] rms = new double[shape.size(mode)];
        Arrays.setAll(rms, i -> unit * Math.sqrt(squares[mode][i] / counts[mode][i]));
        return Table.titled("Residuals by " + (axis.name().isEmpty() ? "slice of mode " + mode : axis.name()))
                .inSection("Residuals")
                .column(axis, mode, rms.length)
                .column("RMS residual", rms)
                .as(
                        rms.length <= MOST_BARS ? Table.View.BARS : Table.View.LINES,
                        weighted ? "RMS of residual / uncertainty" : "RMS residual")
                .withCaption("One that stands out holds something that the model does not describe.");
    }
}
