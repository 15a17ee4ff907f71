package dev.polyad.core.internal.engine;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.model.Model;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** What is done to, and said about, data with uncertainties, weights or gaps. */
final class DataChecks {
    private static final int NAMED_SLICES = 10;
    private static final long CELLS_PER_SLAB = 1 << 20;

    private DataChecks() {}

    /** Turns uncertainties u into weights 1/u². */
    static Dataset withUncertaintyAsWeights(Dataset data) {
        if (data.uncertainty().isEmpty()) {
            return data;
        }
        if (data.weights().isPresent()) {
            throw new InvalidInputException("give weights or uncertainties, not both");
        }
        DenseTensor uncertainty = data.uncertainty().get().tensor().toDense();
        Shape shape = data.shape();
        if (!uncertainty.shape().equals(shape)) {
            throw new InvalidInputException(
                    "the uncertainties have shape " + uncertainty.shape() + ", but the data have " + shape);
        }
        DenseTensor values = data.tensor().toDense();
        DenseTensor weights = DenseTensor.zeros(shape);
        for (long cell = 0; cell < shape.cells(); cell++) {
            double u = uncertainty.getFlat(cell);
            if (!Double.isNaN(values.getFlat(cell))) {
                if (!(u > 0)) {
                    throw new InvalidInputException("the uncertainty at " + Arrays.toString(shape.index(cell)) + " is "
                            + u + "; it must be positive");
                }
                weights.setFlat(cell, 1 / (u * u));
            }
        }
        return data.withUncertainty(null).withWeights(weights);
    }

    /** Names the slices that have no observed cell. */
    static void warnOfEmptySlices(Dataset data, TensorOperator weights, Findings.Builder findings) {
        Shape shape = data.shape();
        Matrix[] ones = new Matrix[shape.order()];
        for (int mode = 0; mode < ones.length; mode++) {
            ones[mode] = Matrix.zeros(shape.size(mode), 1);
            Arrays.fill(ones[mode].data(), 1);
        }
        for (int mode = 0; mode < ones.length; mode++) {
            Matrix sums = Matrix.zeros(shape.size(mode), 1);
            weights.mttkrp(mode, ones, sums);
            Axis axis = data.axes().get(mode);
            List<String> empty = IntStream.range(0, sums.rows())
                    .filter(i -> sums.get(i, 0) == 0)
                    .mapToObj(i -> axis.labels().isEmpty() ? Integer.toString(i) : i + " (" + axis.label(i) + ")")
                    .toList();
            if (!empty.isEmpty()) {
                String named = String.join(", ", empty.subList(0, Math.min(NAMED_SLICES, empty.size())))
                        + (empty.size() > NAMED_SLICES ? " and " + (empty.size() - NAMED_SLICES) + " more" : "");
                findings.warn((empty.size() == 1 ? "Slice " : "Slices ") + named + " of mode " + mode
                        + (axis.name().isEmpty() ? "" : " (" + axis.name() + ")") + (empty.size() == 1 ? " is" : " are")
                        + " wholly missing, so the data say nothing about the model there.");
            }
        }
    }

    /** The relative error without weights, over the cells that are observed and have some weight. */
    static double unweightedError(DenseTensor values, DenseTensor weights, Model model) {
        int rows = values.shape().size(0);
        long rowCells = values.shape().cells() / rows;
        int slabRows = (int) Math.max(1, CELLS_PER_SLAB / rowCells);
        double residual = 0;
        double norm = 0;
        for (int first = 0; first < rows; first += slabRows) {
            DenseTensor slab = model.reconstruct(first, Math.min(rows, first + slabRows));
            for (long i = 0, cells = slab.shape().cells(); i < cells; i++) {
                double value = values.getFlat(first * rowCells + i);
                if (!Double.isNaN(value) && weights.getFlat(first * rowCells + i) > 0) {
                    residual += (value - slab.getFlat(i)) * (value - slab.getFlat(i));
                    norm += value * value;
                }
            }
        }
        return Math.sqrt(residual / norm);
    }
}
