package dev.polyad.model;

import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.ShapeException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * A PARAFAC2 model (Harshman 1972; Kiers, ten Berge and Bro 1999). Sample k is the matrix
 * {@code profiles(k) · diag(weights ∘ scores[k]) · loadingsᵀ}. Each sample has profiles of its own length, and in a
 * fitted model their cross products {@code profiles(k)ᵀ profiles(k)} are the same for every k.
 *
 * <p>As a tensor it is samples × the longest sample's rows × the shared mode, and is 0 after the end of a shorter
 * sample.
 *
 * @since 1.1
 */
public final class Parafac2Model implements Model {
    private final double[] weights;
    private final Matrix scores;
    private final List<Matrix> profiles;
    private final Matrix loadings;
    private final Shape shape;

    private Parafac2Model(double[] weights, Matrix scores, List<Matrix> profiles, Matrix loadings) {
        this.weights = weights;
        this.scores = scores;
        this.profiles = profiles;
        this.loadings = loadings;
        shape = Shape.of(
                scores.rows(), profiles.stream().mapToInt(Matrix::rows).max().orElse(0), loadings.rows());
    }

    /**
     * {@return a model from its parts} The matrices are shared, not copied. Neither their values nor the cross products
     * are checked.
     *
     * @param weights one for each component, and at least one; they are copied
     * @param scores a row for each sample, and like the other matrices a column for each component
     * @param profiles a matrix for each sample, with that sample's number of rows
     * @param loadings a row for each index of the shared mode
     * @throws ShapeException for any other numbers or sizes
     */
    public static Parafac2Model of(double[] weights, Matrix scores, List<Matrix> profiles, Matrix loadings) {
        if (weights.length < 1) {
            throw new ShapeException("a PARAFAC2 model needs one or more components");
        } else if (profiles.size() != scores.rows()) {
            throw new ShapeException(
                    "the model has scores for " + scores.rows() + " samples, but profiles for " + profiles.size());
        }
        requireColumns(scores, "the scores", weights.length);
        requireColumns(loadings, "the loadings", weights.length);
        for (int k = 0; k < profiles.size(); k++) {
            requireColumns(profiles.get(k), "the profiles of sample " + k, weights.length);
        }
        return new Parafac2Model(weights.clone(), scores, List.copyOf(profiles), loadings);
    }

    private static void requireColumns(Matrix matrix, String name, int rank) {
        if (matrix.columns() != rank) {
            throw new ShapeException(
                    name + " have " + matrix.columns() + " columns, but the model has " + rank + " components");
        }
    }

    /** {@return the number of components, at least 1} */
    public int rank() {
        return weights.length;
    }

    /** {@return a copy of the weights, one for each component} */
    public double[] weights() {
        return weights.clone();
    }

    /** {@return the live factor of the samples, which a model file calls {@code factor_0}} */
    public Matrix scores() {
        return scores;
    }

    /**
     * {@return one sample's live factor of the varying mode, which a model file calls {@code factor_1_k}}
     *
     * @param sample k, counted from 0
     * @throws IndexOutOfBoundsException if there is no such sample
     */
    public Matrix profiles(int sample) {
        return profiles.get(sample);
    }

    /** {@return the live factor of the shared mode, which a model file calls {@code factor_2}} */
    public Matrix loadings() {
        return loadings;
    }

    @Override
    public Shape shape() {
        return shape;
    }

    @Override
    public DenseTensor reconstruct(int from, int to) {
        Objects.checkFromToIndex(from, to, shape.size(0));
        DenseTensor values = DenseTensor.zeros(shape.with(0, to - from));
        for (int k = from; k < to; k++) {
            Matrix scaled = loadings.copy();
            scaled.scaleColumns(amounts(k));
            double[] sample =
                    Matrices.multiply(profiles.get(k), scaled.transpose()).data();
            values.write((k - from) * shape.cells(1, 3), sample, 0, sample.length);
        }
        return values;
    }

    private double[] amounts(int sample) {
        double[] amounts = scores.row(sample);
        Arrays.setAll(amounts, r -> amounts[r] * weights[r]);
        return amounts;
    }

    @Override
    public double valueAt(int... index) {
        shape.offset(index);
        Matrix own = profiles.get(index[0]);
        double[] amounts = amounts(index[0]);
        double sum = 0;
        for (int r = 0; r < amounts.length && index[1] < own.rows(); r++) {
            sum += amounts[r] * loadings.get(index[2], r) * own.get(index[1], r);
        }
        return sum;
    }

    @Override
    public Parafac2Model scaled(double factor) {
        return new Parafac2Model(Arrays.stream(weights).map(w -> w * factor).toArray(), scores, profiles, loadings);
    }

    @Override
    public String toString() {
        return "PARAFAC2 model of rank " + rank() + " and shape " + shape;
    }
}
