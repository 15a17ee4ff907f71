package dev.polyad.core.internal.backend;

import dev.polyad.InvalidInputException;
import dev.polyad.core.internal.dense.DenseOperator;
import dev.polyad.core.internal.dense.Observations;
import dev.polyad.core.internal.dense.Sums;
import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.core.internal.kernel.Kernels;
import dev.polyad.data.Dataset;
import dev.polyad.spi.Backend;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.TensorOperator;
import dev.polyad.storage.PackedValues;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Tensor;
import java.util.Arrays;
import java.util.List;

/** Contracts a dense tensor in this process. */
public final class LocalBackend implements Backend {
    private static final int SAMPLED_CELLS = 251;

    @Override
    public String id() {
        return "local";
    }

    @Override
    public String description() {
        return "Dense tensors in memory: a dimension tree on SIMD kernels and all cores.";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.choice(
                        "kernel", List.of("auto", "vector", "scalar"), "The kernels for tensor-sized products."),
                Parameter.choice(
                        "precision",
                        List.of("auto", "double"),
                        "Whether the rough part of a fit of large float32 or 16-bit data may run in single precision."));
    }

    @Override
    public boolean isDefaultFor(Tensor tensor) {
        return tensor instanceof DenseTensor;
    }

    @Override
    public boolean isCheapToOpen() {
        return true;
    }

    @Override
    public boolean isLocal() {
        return true;
    }

    @Override
    public TensorOperator open(Dataset data, Parameters parameters, Parallel parallel) {
        Kernel kernel = switch (parameters.text("kernel")) {
            case "scalar" -> Kernels.scalar();
            case "vector" ->
                Kernels.vector()
                        .orElseThrow(
                                () -> new InvalidInputException(
                                        "the vector kernel needs AVX2 or ARM, and Java started with --add-modules jdk.incubator.vector"));
            default -> Kernels.best();
        };
        return open(data, parameters.text("precision").equals("auto"), kernel, parallel);
    }

    static TensorOperator open(Dataset data, Kernel kernel, Parallel parallel) {
        return open(data, false, kernel, parallel);
    }

    private static TensorOperator open(Dataset data, boolean allowsSingle, Kernel kernel, Parallel parallel) {
        DenseTensor values = data.tensor().toDense();
        double squaredNorm =
                data.weights().isPresent() || showsGaps(values) ? Double.NaN : Sums.squares(values, parallel);
        Observations observed = Double.isNaN(squaredNorm)
                ? Observations.of(values, data.weights().orElse(null), parallel)
                : null;
        if (!Double.isFinite(observed == null ? squaredNorm : observed.squaredNorm())) {
            refuseInfinity(data);
        }
        if (observed != null) {
            return new WeightedOperator(observed, kernel, parallel);
        }
        PackedValues.of(values).ifPresent(PackedValues::noteComplete);
        return DenseOperator.of(values, squaredNorm, allowsSingle, kernel, parallel);
    }

    /** Samples a few cells for NaN, which saves a pass over a tensor with many gaps. */
    private static boolean showsGaps(DenseTensor values) {
        long cells = values.shape().cells();
        for (long cell = 0; cell < cells; cell += Math.max(SAMPLED_CELLS, (cells / SAMPLED_CELLS) | 1)) {
            if (Double.isNaN(values.getFlat(cell))) {
                return true;
            }
        }
        return false;
    }

    /** Refuses dense data that hold an infinity, by its place. */
    public static void refuseInfinity(Dataset data) {
        DenseTensor values = data.tensor().toDense();
        for (long cell = 0, cells = values.shape().cells(); cell < cells; cell++) {
            if (Double.isInfinite(values.getFlat(cell))) {
                throw infinityAt(data, values.shape().index(cell));
            }
        }
    }

    static InvalidInputException infinityAt(Dataset data, int[] index) {
        return new InvalidInputException(data.source().map(path -> path + ": ").orElse("") + "the value at "
                + Arrays.toString(index) + " is infinite; use NaN for a missing cell");
    }
}
