package dev.polyad.receptor.internal.fit;

import dev.polyad.model.ReceptorModel;
import dev.polyad.numerics.Products;
import dev.polyad.receptor.internal.input.Layout;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;

/**
 * A receptor model as solvers hold it.
 *
 * @param profiles channel × source, where a channel is one size of one species
 * @param contributions sample × source
 */
public record Factors(Matrix profiles, Matrix contributions) {
    /** Copies a model's arrays. */
    public static Factors of(ReceptorModel model) {
        double[] values = model.profiles().toArray();
        return new Factors(
                Matrix.wrap(values.length / model.rank(), model.rank(), values),
                model.contributions().copy());
    }

    /** The model for data in a layout. It shares these matrices. */
    public ReceptorModel toModel(Layout layout) {
        return layout.model(profiles, contributions);
    }

    /** The number of sources. */
    public int rank() {
        return profiles.columns();
    }

    /** The fitted values, sample × channel. */
    public Matrix fitted() {
        return Products.multiply(contributions, profiles.transpose());
    }

    /** Each source's mean contribution. */
    public double[] meanContributions() {
        double[] means = new double[rank()];
        double[] values = contributions.data();
        for (int i = 0; i < values.length; i++) {
            means[i % means.length] += values[i] / contributions.rows();
        }
        return means;
    }

    /** Each source's profile added up over the sizes, species × source. */
    public Matrix speciesTotals(int sizes) {
        Matrix totals = Matrix.zeros(profiles.rows() / sizes, rank());
        for (int channel = 0; channel < profiles.rows(); channel++) {
            for (int r = 0; r < rank(); r++) {
                totals.data()[channel / sizes * rank() + r] += profiles.get(channel, r);
            }
        }
        return totals;
    }

    /** The chosen sources, in the order given. */
    public Factors select(int... sources) {
        return new Factors(profiles.selectColumns(sources), contributions.selectColumns(sources));
    }

    /** The same model with each source's contributions multiplied, and its profile divided, by a number other than 0. */
    public Factors rescaled(double[] multipliers) {
        Factors copy = copy();
        copy.contributions.scaleColumns(multipliers);
        copy.profiles.scaleColumns(Arrays.stream(multipliers).map(m -> 1 / m).toArray());
        return copy;
    }

    /** An independent copy. */
    public Factors copy() {
        return new Factors(profiles.copy(), contributions.copy());
    }
}
