package dev.polyad.model;

import dev.polyad.InvalidInputException;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.ShapeException;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.List;

/**
 * A core tensor multiplied by one factor in each mode.
 *
 * @since 1.0
 */
public final class TuckerModel implements Model {
    private final DenseTensor core;
    private final List<Matrix> factors;
    private final Shape shape;

    private TuckerModel(DenseTensor core, List<Matrix> factors) {
        this.core = core;
        this.factors = factors;
        this.shape = Shape.of(factors.stream().mapToInt(Matrix::rows).toArray());
    }

    /**
     * {@return a model from a core and its factors} Their values are not checked, and the factors need not be
     * orthogonal.
     *
     * @param core shared, not copied
     * @param factors one per mode, with one or more rows and as many columns as the core has slices there; shared, not
     *     copied
     * @throws ShapeException for any other number or sizes of factors
     */
    public static TuckerModel of(DenseTensor core, Matrix... factors) {
        int[] columns = Arrays.stream(factors).mapToInt(Matrix::columns).toArray();
        if (!Arrays.equals(columns, core.shape().sizes())) {
            throw new ShapeException(
                    "a " + core.shape() + " core does not fit factors with " + Arrays.toString(columns) + " columns");
        }
        return new TuckerModel(core, List.of(factors));
    }

    /** {@return the live core} */
    public DenseTensor core() {
        return core;
    }

    /**
     * {@return the live factor of one mode, with a row per slice of the tensor and a column per slice of the core}
     *
     * @param mode counted from 0
     * @throws IndexOutOfBoundsException if there is no such mode
     */
    public Matrix factor(int mode) {
        return factors.get(mode);
    }

    /** {@return the live factors, one per mode, as an unmodifiable list} */
    public List<Matrix> factors() {
        return factors;
    }

    @Override
    public Shape shape() {
        return shape;
    }

    @Override
    public DenseTensor reconstruct(int from, int to) {
        DenseTensor result = Tensors.modeProduct(core, 0, factors.get(0).rowRange(from, to));
        for (int mode = 1; mode < factors.size(); mode++) {
            result = Tensors.modeProduct(result, mode, factors.get(mode));
        }
        return result;
    }

    @Override
    public double valueAt(int... index) {
        shape.offset(index);
        DenseTensor rest = core;
        for (int mode = 0; mode < index.length; mode++) {
            rest = Tensors.modeProduct(rest, mode, factors.get(mode).rowRange(index[mode], index[mode] + 1));
        }
        return rest.getFlat(0);
    }

    /**
     * Replaces one factor.
     *
     * @param mode counted from 0
     * @param factor one or more rows, and as many columns as the core has slices there; it is shared, not copied
     * @return a new model, which shares the core and the other factors with this one
     * @throws InvalidInputException for the wrong number of columns, or no rows
     * @throws IndexOutOfBoundsException if there is no such mode
     * @since 1.1
     */
    public TuckerModel withFactor(int mode, Matrix factor) {
        Matrix[] changed = factors.toArray(Matrix[]::new);
        changed[mode] = factor;
        return of(core, changed);
    }

    @Override
    public TuckerModel scaled(double factor) {
        return new TuckerModel(core.map(value -> value * factor), factors);
    }

    @Override
    public String toString() {
        return "TuckerModel " + shape + " with core " + core.shape();
    }
}
