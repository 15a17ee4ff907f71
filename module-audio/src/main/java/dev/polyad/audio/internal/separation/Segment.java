package dev.polyad.audio.internal.separation;

import dev.polyad.audio.internal.wav.Sound;
import dev.polyad.model.CpModel;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** A stretch of frames as a band × frame × channel tensor, with a start for its CP model. */
final class Segment {
    /** The share of a factor's mean that is added to it, since a multiplicative update cannot leave zero. */
    private static final double LIFT = 0.05;

    private final DenseTensor tensor;
    private final List<Position> positions;
    private final Options options;

    /** For each source, frame × band: the cells that lie nearest to its position. */
    private final Matrix[] nearest;

    Segment(Sound sound, Stft stft, Bands bands, int first, int end, List<Position> positions, Options options) {
        this.positions = positions;
        this.options = options;
        int frames = end - first;
        int channels = sound.channels();
        double[] cells = Memory.doubles((long) bands.count() * frames * channels, "a segment's spectrogram");
        nearest = new Matrix[positions.size()];
        Arrays.setAll(nearest, source -> Matrix.zeros(frames, bands.count()));
        double[][] spectra = stft.spectra(channels);
        double[] outer = new double[channels * channels];
        double[] densities = new double[nearest.length];
        for (int t = 0; t < frames; t++) {
            stft.forward(sound, first + t, spectra);
            for (int bin = 0; bin < stft.bins(); bin++) {
                int band = bands.of(bin);
                double power = Position.direction(spectra, bin, outer) / bands.width(band);
                if (power == 0) {
                    continue;
                }
                for (int c = 0; c < channels; c++) {
                    cells[(band * frames + t) * channels + c] += power * outer[c * channels + c];
                }
                double total = 0;
                for (int source = 0; source < densities.length; source++) {
                    Position position = positions.get(source);
                    densities[source] = position.density(position.distance(outer));
                    total += densities[source];
                }
                for (int source = 0; source < densities.length; source++) {
                    double share = densities[source] / total;
                    nearest[source].data()[t * bands.count() + band] += power * share * share;
                }
            }
        }
        if (!options.power()) {
            Stream.concat(Stream.of(cells), Arrays.stream(nearest).map(Matrix::data))
                    .forEach(values -> Arrays.setAll(values, i -> Math.sqrt(values[i])));
        }
        tensor = DenseTensor.wrap(Shape.of(bands.count(), frames, channels), cells);
    }

    DenseTensor tensor() {
        return tensor;
    }

    /** Each source's components begin at its position, with the spectra of frames that are unlike each other. */
    CpModel start(SplittableRandom random) {
        int rank = positions.size() * options.components();
        Shape shape = tensor.shape();
        Matrix spectra = Matrix.zeros(shape.size(0), rank);
        Matrix activations = Matrix.zeros(shape.size(1), rank);
        Matrix gains = Matrix.zeros(shape.size(2), rank);
        for (int source = 0; source < nearest.length; source++) {
            Matrix frames = nearest[source];
            double[] energies = frames.transpose().columnNorms();
            Arrays.setAll(energies, t -> energies[t] * energies[t]);
            double[] unexplained = energies.clone();
            double[] gain = Arrays.stream(positions.get(source).gains())
                    .map(g -> options.power() ? g * g : g)
                    .toArray();
            for (int r = source * options.components(); r < (source + 1) * options.components(); r++) {
                Matrix spectrum = Matrix.wrap(frames.columns(), 1, frames.row(draw(unexplained, random)));
                double length = spectrum.columnNorms()[0];
                spectrum.scale(length > 0 ? 1 / length : 0);
                double[] along = Products.multiply(frames, spectrum).data();
                Arrays.setAll(
                        unexplained, t -> Math.max(0, Math.min(unexplained[t], energies[t] - along[t] * along[t])));
                spectra.setColumn(r, lifted(spectrum.data(), random));
                activations.setColumn(r, lifted(along, random));
                gains.setColumn(r, gain);
            }
        }
        // Several components claim each frame.
        activations.scale(1 / Math.sqrt(options.components()));
        return CpModel.of(spectra, activations, gains);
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
        double lift = LIFT * Arrays.stream(values).average().orElse(0);
        return Arrays.stream(values)
                .map(value -> value + lift * (0.5 + random.nextDouble()))
                .toArray();
    }
}
