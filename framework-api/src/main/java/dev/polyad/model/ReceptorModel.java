package dev.polyad.model;

import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.ShapeException;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * A sum of sources, each the outer product of a profile (species, or species × size) and a contribution per sample.
 *
 * @since 1.0
 */
public final class ReceptorModel implements Model {
    private final DenseTensor profiles;
    private final Matrix contributions;
    private final int[] modes;

    private ReceptorModel(DenseTensor profiles, Matrix contributions, int[] modes) {
        this.profiles = profiles;
        this.contributions = contributions;
        this.modes = modes;
    }

    /**
     * {@return the model of a sample × species table, or of a species × size × sample array}
     *
     * @param profiles species × source, or species × size × source; shared, not copied
     * @param contributions sample × source, with one or more samples; shared, not copied
     * @throws ShapeException if the profiles are not of order 2 or 3, or the numbers of sources differ
     */
    public static ReceptorModel of(DenseTensor profiles, Matrix contributions) {
        int order = profiles.shape().order();
        if (order < 2 || order > 3 || profiles.shape().size(order - 1) != contributions.columns()) {
            throw new ShapeException("profiles of shape " + profiles.shape() + " are not species x source or"
                    + " species x size x source for " + contributions.columns() + " sources");
        }
        return new ReceptorModel(profiles, contributions, order == 2 ? new int[] {1, 0} : new int[] {0, 1, 2});
    }

    /**
     * {@return the same model for data in another orientation} It shares the profiles and the contributions.
     *
     * @param dataModes as {@link #modes} is to give them; they are copied
     * @throws ShapeException unless they name each mode of the model once
     */
    public ReceptorModel withModes(int... dataModes) {
        if (!Arrays.equals(
                Arrays.stream(dataModes).sorted().toArray(),
                IntStream.range(0, modes.length).toArray())) {
            throw new ShapeException(Arrays.toString(dataModes) + " is not an ordering of " + modes.length + " modes");
        }
        return new ReceptorModel(profiles, contributions, dataModes.clone());
    }

    /**
     * {@return the modes of the data that hold the species, the sizes if there are any, and the samples, in that order}
     * The array is a copy.
     */
    public int[] modes() {
        return modes.clone();
    }

    /** {@return the number of sources} */
    public int rank() {
        return contributions.columns();
    }

    /** {@return the live profiles: species × source, or species × size × source} */
    public DenseTensor profiles() {
        return profiles;
    }

    /** {@return the live contributions: sample × source} */
    public Matrix contributions() {
        return contributions;
    }

    @Override
    public Shape shape() {
        int[] sizes = new int[modes.length];
        for (int role = 0; role < modes.length; role++) {
            sizes[modes[role]] = role == modes.length - 1
                    ? contributions.rows()
                    : profiles.shape().size(role);
        }
        return Shape.of(sizes);
    }

    @Override
    public DenseTensor reconstruct(int from, int to) {
        Objects.checkFromToIndex(from, to, shape().size(0));
        int last = modes.length - 1;
        int[] roles = new int[modes.length];
        for (int role = 0; role <= last; role++) {
            roles[modes[role]] = role;
        }
        Matrix samples = roles[0] == last ? contributions.rowRange(from, to) : contributions;
        DenseTensor part = roles[0] == last
                ? profiles
                : Tensors.select(profiles, roles[0], IntStream.range(from, to).toArray());
        Matrix flat = Matrix.wrap((int) part.shape().cells(0, last), rank(), part.toArray());
        DenseTensor values = Matrices.multiply(flat, samples.transpose()).asTensor();
        return Tensors.permute(values.reshape(part.shape().with(last, samples.rows())), roles);
    }

    @Override
    public double valueAt(int... index) {
        shape().offset(index);
        int last = modes.length - 1;
        int[] entry = Arrays.stream(modes).map(mode -> index[mode]).toArray();
        double sum = 0;
        for (int source = 0; source < rank(); source++) {
            entry[last] = source;
            sum += profiles.get(entry) * contributions.get(index[modes[last]], source);
        }
        return sum;
    }

    @Override
    public ReceptorModel scaled(double factor) {
        return new ReceptorModel(profiles.map(value -> value * factor), contributions, modes);
    }

    @Override
    public String toString() {
        return "ReceptorModel " + shape() + " with " + rank() + " sources";
    }
}
