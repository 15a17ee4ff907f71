package dev.polyad.model;

import dev.polyad.InvalidInputException;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.ShapeException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * A weighted sum of rank-one terms, each the outer product of one column of every factor.
 *
 * @since 1.0
 */
public final class CpModel implements Model {
    private final double[] weights;
    private final List<Matrix> factors;
    private final Shape shape;

    private CpModel(double[] weights, List<Matrix> factors) {
        this.weights = weights;
        this.factors = factors;
        this.shape = Shape.of(factors.stream().mapToInt(Matrix::rows).toArray());
    }

    /**
     * {@return a model whose weights are all 1}
     *
     * @param factors as for {@link #of(double[], Matrix...)}; they are shared, not copied
     * @throws ShapeException as that method does
     */
    public static CpModel of(Matrix... factors) {
        double[] ones = new double[factors.length == 0 ? 0 : factors[0].columns()];
        Arrays.fill(ones, 1);
        return of(ones, factors);
    }

    /**
     * {@return a model from its weights and factors} Their values are not checked.
     *
     * @param weights one for each term, and at least one; they are copied
     * @param factors 2 to {@link Shape#MAX_ORDER}, each with one or more rows and a column per term; they are shared,
     *     not copied
     * @throws ShapeException for any other numbers or sizes
     */
    public static CpModel of(double[] weights, Matrix... factors) {
        if (factors.length < 2 || weights.length < 1) {
            throw new ShapeException("a CP model needs two or more factors and one or more terms");
        }
        for (int mode = 0; mode < factors.length; mode++) {
            if (factors[mode].columns() != weights.length) {
                throw new ShapeException("factor " + mode + " has " + factors[mode].columns()
                        + " columns, but the model has " + weights.length + " terms");
            }
        }
        return new CpModel(weights.clone(), List.of(factors));
    }

    /** {@return the number of terms, at least 1} */
    public int rank() {
        return weights.length;
    }

    /** {@return a copy of the weights, one for each term} */
    public double[] weights() {
        return weights.clone();
    }

    /**
     * {@return the live factor of one mode, with a row per slice and a column per term}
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

    /**
     * {@return copies of the factors with the weights multiplied into one mode} This is what a solver iterates on.
     *
     * @param mode the one that takes the weights, counted from 0
     * @throws IndexOutOfBoundsException if there is no such mode
     */
    public Matrix[] factorsWithWeightsIn(int mode) {
        Matrix[] copies = factors.stream().map(Matrix::copy).toArray(Matrix[]::new);
        copies[mode].scaleColumns(weights);
        return copies;
    }

    /**
     * {@return a copy of this model, in the same order, with unit columns} The weights take up the lengths and keep
     * their signs. A zero column stays zero, and its weight becomes 0; a column shorter than {@link Double#MIN_NORMAL}
     * becomes zero.
     */
    public CpModel normalized() {
        double[] scales = weights.clone();
        Matrix[] unit = new Matrix[factors.size()];
        for (int mode = 0; mode < unit.length; mode++) {
            unit[mode] = factors.get(mode).copy();
            double[] norms = unit[mode].columnNorms();
            for (int r = 0; r < norms.length; r++) {
                scales[r] *= norms[r];
                norms[r] = norms[r] >= Double.MIN_NORMAL ? 1 / norms[r] : 0;
            }
            unit[mode].scaleColumns(norms);
        }
        return of(scales, unit);
    }

    @Override
    public Shape shape() {
        return shape;
    }

    @Override
    public DenseTensor reconstruct(int from, int to) {
        Objects.checkFromToIndex(from, to, shape.size(0));
        DenseTensor result = DenseTensor.zeros(shape.with(0, to - from));
        int last = shape.order() - 1;
        int length = shape.size(last);
        double[] columns = factors.get(last).transpose().data();
        double[] fibre = new double[length];
        for (long offset = 0, cells = result.shape().cells(); offset < cells; offset += length) {
            int[] index = result.shape().index(offset);
            index[0] += from;
            Arrays.fill(fibre, 0);
            for (int r = 0; r < weights.length; r++) {
                double scale = weights[r];
                for (int mode = 0; mode < last; mode++) {
                    scale *= factors.get(mode).get(index[mode], r);
                }
                for (int k = 0; k < length; k++) {
                    fibre[k] += scale * columns[r * length + k];
                }
            }
            result.write(offset, fibre, 0, length);
        }
        return result;
    }

    @Override
    public double valueAt(int... index) {
        shape.offset(index);
        double sum = 0;
        for (int r = 0; r < weights.length; r++) {
            double term = weights[r];
            for (int mode = 0; mode < index.length; mode++) {
                term *= factors.get(mode).get(index[mode], r);
            }
            sum += term;
        }
        return sum;
    }

    /**
     * Replaces one factor.
     *
     * @param mode counted from 0
     * @param factor one or more rows, and a column per term; it is shared, not copied
     * @return a new model, which shares the other factors with this one
     * @throws InvalidInputException for the wrong number of columns, or no rows
     * @throws IndexOutOfBoundsException if there is no such mode
     * @since 1.1
     */
    public CpModel withFactor(int mode, Matrix factor) {
        Matrix[] changed = factors.toArray(Matrix[]::new);
        changed[mode] = factor;
        return of(weights, changed);
    }

    @Override
    public CpModel scaled(double factor) {
        return new CpModel(Arrays.stream(weights).map(w -> w * factor).toArray(), factors);
    }

    @Override
    public String toString() {
        return "CpModel " + shape + " of rank " + rank();
    }
}
