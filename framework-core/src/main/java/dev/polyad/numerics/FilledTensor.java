package dev.polyad.numerics;

import dev.polyad.core.internal.dense.Cells;
import dev.polyad.core.internal.dense.FilledCells;
import dev.polyad.core.internal.dense.ModeForm;
import dev.polyad.core.internal.dense.ModeProducts;
import dev.polyad.core.internal.dense.Observations;
import dev.polyad.core.internal.kernel.Kernels;
import dev.polyad.core.internal.weights.WeightOperator;
import dev.polyad.data.Dataset;
import dev.polyad.model.BlockTermModel;
import dev.polyad.model.Model;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensor;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Data with a model's values in their gaps, as a complete tensor that is never stored: its products make each tile as
 * they read it. A gap is a cell that is NaN or has weight 0. The data and the model must not change while it is in use.
 * Modes count from 0.
 *
 * @since 1.1
 */
public final class FilledTensor implements Tensor {
    private final Observations observed;
    private final double fullWeight;
    private final List<Model> terms;
    private final Parallel parallel;
    private volatile @Nullable FilledCells lastUsed;

    private FilledTensor(Observations observed, double fullWeight, List<Model> terms, Parallel parallel) {
        this.observed = observed;
        this.fullWeight = fullWeight;
        this.terms = terms;
        this.parallel = parallel;
    }

    /**
     * The data with zeros in their gaps, which takes one pass to find them.
     *
     * @param data dense values and weights are shared, and other tensors are made dense; uncertainties are ignored
     * @param parallel the threads of that pass, and of later products
     * @return a tensor with no model and no blending
     * @throws dev.polyad.InvalidInputException if the data cannot be made dense in this process
     */
    public static FilledTensor of(Dataset data, Parallel parallel) {
        return new FilledTensor(
                Observations.of(data.tensor().toDense(), data.weights().orElse(null), parallel),
                0,
                List.of(),
                parallel);
    }

    /**
     * A fit's data with zeros in their gaps, which its backend may have found already.
     *
     * @param context gives the data and the threads
     * @return a tensor with no model and no blending
     * @throws dev.polyad.InvalidInputException if the data cannot be made dense in this process
     */
    public static FilledTensor of(FitContext context) {
        Optional<Observations> known = context.operator().weights().orElse(null) instanceof WeightOperator weights
                ? weights.observations()
                : Optional.empty();
        return known.map(observed -> new FilledTensor(observed, 0, List.of(), context.parallel()))
                .orElseGet(() -> of(context.data(), context.parallel()));
    }

    /**
     * The same data, filled from the sum of some CP, Tucker or block term models.
     *
     * @param models of the data's shape; they are not copied, and replace any earlier ones. With none, the gaps hold
     *     zeros
     * @return a new tensor with the same blending; this one is unchanged
     * @throws IllegalArgumentException for a model of another kind or shape
     */
    public FilledTensor filledFrom(Model... models) {
        List<Model> sum = new ArrayList<>();
        for (Model model : models) {
            if (!model.shape().equals(shape()) || !ModeForm.exists(model)) {
                throw new IllegalArgumentException(model + " cannot fill the gaps of a " + shape() + " tensor");
            }
            sum.addAll(model instanceof BlockTermModel blocks ? blocks.terms() : List.of(model));
        }
        return new FilledTensor(observed, fullWeight, sum, parallel);
    }

    /**
     * Lets the model into the cells of less than this weight too, each of which then lies between the model and its
     * value in proportion to its weight. With the largest weight, any fit of this tensor that is closer than the model
     * is closer to the weighted data too (Kiers 1997). It has no effect on data without weights, or whose weights are
     * all 0 or 1.
     *
     * @param weight the least at which a cell keeps its value; one of a lower weight w holds m + (x − m)·w /
     *     {@code weight}. 0 turns blending off
     * @return a new tensor with the same models; this one is unchanged
     */
    public FilledTensor blendedBelow(double weight) {
        return new FilledTensor(observed, weight, terms, parallel);
    }

    @Override
    public Shape shape() {
        return observed.shape();
    }

    /** {@return the number of cells that are NaN or have weight 0} */
    public long gaps() {
        return observed.gapCount();
    }

    /**
     * As {@link Products#project}, on the filled values.
     *
     * @param mode the one to multiply, below the tensor's order
     * @param factor with a row for each index of that mode, and one or more columns
     * @return a new tensor, whose size in that mode is the factor's number of columns
     * @throws IllegalArgumentException if the factor has another number of rows
     * @throws dev.polyad.InvalidInputException if the heap is too small
     */
    public DenseTensor project(int mode, Matrix factor) {
        return ModeProducts.project(along(mode), mode, factor, Kernels.best(), parallel);
    }

    /**
     * As {@link Products#unfoldingProduct}, with this tensor first.
     *
     * @param other of this shape in every mode but the one given
     * @param mode the one that is not summed over, below the tensor's order
     * @return a new matrix, with a row for each index of that mode here, and a column for each in {@code other}
     * @throws IllegalArgumentException if the shapes differ in another mode
     * @throws dev.polyad.InvalidInputException if the heap is too small
     */
    public Matrix unfoldingProduct(DenseTensor other, int mode) {
        return ModeProducts.unfoldingProduct(along(mode), Cells.of(other), mode, Kernels.best(), parallel);
    }

    /**
     * The sum of w·(x − m)² over the observed cells, for the model that fills the gaps. It is taken cell by cell, and
     * blending plays no part.
     *
     * @return the sum, not divided by the data's norm; with no model, the sum of w·x²
     */
    public double squaredResidual() {
        lastUsed = null;
        return FilledCells.squaredResidual(observed, terms, Kernels.best(), parallel);
    }

    @Override
    public DenseTensor toDense() {
        return along(shape().order() - 1).toDense();
    }

    private FilledCells along(int mode) {
        FilledCells cells = lastUsed;
        if (cells == null || cells.mode() != mode) {
            lastUsed = null;
            cells = new FilledCells(observed, fullWeight, mode, terms, Kernels.best(), parallel);
            lastUsed = cells;
        }
        return cells;
    }
}
