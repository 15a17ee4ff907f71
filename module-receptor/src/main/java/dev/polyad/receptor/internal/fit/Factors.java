package dev.polyad.receptor.internal.fit;

import dev.polyad.model.ReceptorModel;
import dev.polyad.numerics.Assignment;
import dev.polyad.numerics.ErrorLevels;
import dev.polyad.numerics.Products;
import dev.polyad.receptor.internal.input.Layout;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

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

    /** The same model with contributions that average 1. A source that has none gets equal ones, and a profile of zeros. */
    public Factors withUnitMeans() {
        double[] means = meanContributions();
        Factors unit = rescaled(
                Arrays.stream(means).map(mean -> mean > 0 ? 1 / mean : 1).toArray());
        for (int r = 0; r < means.length; r++) {
            if (!(means[r] > 0)) {
                unit.profiles.setColumn(r, new double[profiles.rows()]);
                unit.contributions.setColumn(
                        r,
                        DoubleStream.generate(() -> 1)
                                .limit(contributions.rows())
                                .toArray());
            }
        }
        return unit;
    }

    /** The correlation of each of this model's contributions (rows) with each of another's; 0 where one is constant. */
    public Matrix correlations(Factors other) {
        return Products.transposeMultiply(standardised(), other.standardised());
    }

    private Matrix standardised() {
        Matrix centred = contributions.copy();
        double[] means = meanContributions();
        double[] values = centred.data();
        for (int first = 0; first < values.length; first += means.length) {
            for (int r = 0; r < means.length; r++) {
                values[first + r] -= means[r];
            }
        }
        double[] scales = centred.columnNorms();
        Arrays.setAll(
                scales, r -> scales[r] > ErrorLevels.PERFECT * Math.abs(means[r]) * centred.rows() ? 1 / scales[r] : 0);
        centred.scaleColumns(scales);
        return centred;
    }

    /** The sources of this model that are in another place in another. */
    public int[] swappedIn(Factors other) {
        int[] partners = Assignment.maximize(correlations(other));
        return IntStream.range(0, rank()).filter(r -> partners[r] != r).toArray();
    }

    /** An independent copy. */
    public Factors copy() {
        return new Factors(profiles.copy(), contributions.copy());
    }
}
