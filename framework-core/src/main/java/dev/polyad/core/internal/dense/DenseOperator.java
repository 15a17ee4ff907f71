package dev.polyad.core.internal.dense;

import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.engine.TuckerProducts;
import dev.polyad.model.TuckerModel;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The cells of a dense tensor, each with weight 1. */
public class DenseOperator implements TensorOperator, TuckerProducts {
    private final Cells tensor;
    private final double squaredNorm;
    private final Kernel kernel;
    private final Parallel parallel;
    private final @Nullable DenseTensor stored;
    private final @Nullable Cells narrow;
    private @Nullable DimensionTree tree;

    /** An operator on a complete tensor whose sum of squares is known. It may be allowed a twin in single precision. */
    public static DenseOperator of(
            DenseTensor values, double squaredNorm, boolean allowsSingle, Kernel kernel, Parallel parallel) {
        return new DenseOperator(
                Cells.of(values),
                allowsSingle ? SingleCells.of(values, squaredNorm, kernel).orElse(null) : null,
                squaredNorm,
                values,
                kernel,
                parallel);
    }

    /** An operator on cells whose sum of squares is known. */
    protected DenseOperator(Cells tensor, double squaredNorm, Kernel kernel, Parallel parallel) {
        this(tensor, null, squaredNorm, null, kernel, parallel);
    }

    private DenseOperator(
            Cells tensor,
            @Nullable Cells narrow,
            double squaredNorm,
            @Nullable DenseTensor stored,
            Kernel kernel,
            Parallel parallel) {
        this.narrow = narrow;
        this.stored = stored;
        this.tensor = tensor;
        this.squaredNorm = squaredNorm;
        this.kernel = kernel;
        this.parallel = parallel;
    }

    /** A new operator on the same values whose MTTKRP and mode products run in single precision, if they are that narrow. */
    public static Optional<TensorOperator> inSinglePrecision(TensorOperator operator) {
        return operator instanceof DenseOperator dense && dense.narrow != null
                ? Optional.of(new DenseOperator(
                        dense.narrow, null, dense.squaredNorm, dense.stored, dense.kernel, dense.parallel))
                : Optional.empty();
    }

    /** The tree for a rank, which replaces that for any other. */
    protected final DimensionTree tree(int rank) {
        if (tree == null || tree.rank() != rank) {
            tree = new DimensionTree(tensor, rank, kernel, parallel);
        }
        return tree;
    }

    @Override
    public Shape shape() {
        return tensor.shape();
    }

    @Override
    public double squaredNorm() {
        return squaredNorm;
    }

    @Override
    public void mttkrp(int mode, Matrix[] factors, Matrix result) {
        tree(result.columns()).mttkrp(mode, factors, result);
    }

    @Override
    public double squaredResidual(Matrix[] factors) {
        return tree(factors[0].columns()).squaredResidual(null, factors);
    }

    @Override
    public DenseTensor project(@Nullable Matrix[] factors) {
        return new ModeProjection(kernel, parallel).of(tensor, factors);
    }

    /** The data with any gaps. */
    protected Observations withGaps() {
        return Observations.complete(stored == null ? tensor.toDense() : stored, squaredNorm);
    }

    @Override
    public boolean isDense() {
        return true;
    }

    @Override
    public DenseTensor projectFilled(@Nullable Matrix[] factors, TuckerModel fill) {
        if (weights().isEmpty()) {
            return project(factors);
        }
        int first = ModeProjection.modes(factors).stream().findFirst().orElse(factors.length - 1);
        Cells filled = new FilledCells(withGaps(), 0, first, List.of(fill), kernel, parallel);
        Matrix factor = factors[first];
        if (factor == null) {
            return filled.toDense();
        }
        @Nullable Matrix[] others = factors.clone();
        others[first] = null;
        DenseTensor partial = ModeProducts.project(filled, first, factor, kernel, parallel);
        return new ModeProjection(kernel, parallel).of(Cells.of(partial), others);
    }

    @Override
    public double squaredResidual(TuckerModel model) {
        return FilledCells.squaredResidual(withGaps(), List.of(model), kernel, parallel);
    }

    @Override
    public String kernel() {
        return kernel.name();
    }
}
