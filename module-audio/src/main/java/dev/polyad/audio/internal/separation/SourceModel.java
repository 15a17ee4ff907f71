package dev.polyad.audio.internal.separation;

import dev.polyad.model.CpModel;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A low-rank spectrogram for each source of a segment: components with a spectrum, an activation and an owner. */
final class SourceModel {
    /** The share of a factor's mean that is added to it, since a multiplicative update cannot leave zero. */
    private static final double ADDED_SHARE_OF_MEAN = 0.05;

    private final Matrix spectra;
    private final Matrix activations;
    private final int[] owners;

    private SourceModel(Matrix spectra, Matrix activations, int[] owners) {
        this.spectra = spectra;
        this.activations = activations;
        this.owners = owners;
    }

    /** Each source's components begin with the spectra of frames that are unlike each other, in its column of {@link #slices}. */
    static SourceModel drawnFrom(Matrix slices, Shape shape, int components, SplittableRandom random) {
        int rank = shape.size(2) * components;
        Matrix spectra = Matrix.zeros(shape.size(0), rank);
        Matrix activations = Matrix.zeros(shape.size(1), rank);

        for (int source = 0; source < shape.size(2); source++) {
            Matrix slice = Matrix.wrap(shape.size(0), shape.size(1), slices.column(source));
            double[] energies =
                    Arrays.stream(slice.columnNorms()).map(norm -> norm * norm).toArray();
            double[] unexplained = energies.clone();
            for (int r = source * components; r < (source + 1) * components; r++) {
                Matrix spectrum = Matrix.of(slice.column(draw(unexplained, random)));
                double length = Math.sqrt(spectrum.dot(spectrum));
                spectrum.scale(length > 0 ? 1 / length : 0);
                double[] along = Products.multiply(spectrum, slice).data();
                Arrays.setAll(
                        unexplained, t -> Math.max(0, Math.min(unexplained[t], energies[t] - along[t] * along[t])));
                spectra.setColumn(r, lifted(spectrum.data(), random));
                activations.setColumn(r, lifted(along, random));
            }
        }
        // Several components claim each frame.
        activations.scale(1 / Math.sqrt(components));
        return new SourceModel(
                spectra,
                activations,
                IntStream.range(0, rank).map(r -> r / components).toArray());
    }

    /** A tensor with each slice as a column. */
    static Matrix slices(DenseTensor tensor) {
        Shape shape = tensor.shape();
        return Matrix.wrap(shape.size(0) * shape.size(1), shape.size(2), tensor.toArray());
    }

    private static int draw(double[] weights, SplittableRandom random) {
        double left = random.nextDouble() * Arrays.stream(weights).sum();
        int index = 0;
        while (index < weights.length - 1 && left >= weights[index]) {
            left -= weights[index++];
        }
        return index;
    }

    private static double[] lifted(double[] values, SplittableRandom random) {
        double lift = ADDED_SHARE_OF_MEAN * Arrays.stream(values).average().orElse(0);
        return Arrays.stream(values)
                .map(value -> value + lift * (0.5 + random.nextDouble()))
                .toArray();
    }

    /** As a CP model of a tensor in whose slices the sources have some gains, given as slice × source. */
    CpModel withGains(Matrix gains) {
        return CpModel.of(spectra, activations, gains.selectColumns(owners));
    }

    /** From a CP model with unit columns. Each component goes to the source whose gains are most like its own. */
    static SourceModel of(CpModel model, Matrix gains) {
        Matrix products = Products.transposeMultiply(model.factor(2), gains);
        double[] lengths = gains.columnNorms();
        int[] owners = new int[model.rank()];
        Arrays.setAll(
                owners,
                r -> IntStream.range(0, lengths.length)
                        .boxed()
                        .max(Comparator.comparingDouble(source -> products.get(r, source) / lengths[source]))
                        .orElseThrow());
        Matrix activations = model.factor(1).copy();
        activations.scaleColumns(IntStream.range(0, owners.length)
                .mapToDouble(r -> model.weights()[r] / lengths[owners[r]])
                .toArray());
        return new SourceModel(model.factor(0), activations, owners);
    }

    int owner(int component) {
        return owners[component];
    }

    /** One source's band × frame spectrogram. */
    Matrix spectrogram(int source) {
        int[] own = IntStream.range(0, owners.length)
                .filter(r -> owners[r] == source)
                .toArray();
        return own.length == 0
                ? Matrix.zeros(spectra.rows(), activations.rows())
                : Products.multiply(
                        spectra.selectColumns(own),
                        activations.selectColumns(own).transpose());
    }
}
