package dev.polyad.audio.internal.separation;

import dev.polyad.audio.internal.wav.Sound;
import dev.polyad.model.CpModel;
import dev.polyad.numerics.Products;
import dev.polyad.spi.Command;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Separates a mixture: positions, then a CP model of each few seconds, its components clustered, and masks. */
public final class Separator {
    /** A segment is short enough to hold few notes, so a small rank serves for a piece of any length. */
    private static final double SEGMENT_SECONDS = 6;

    /** Below this peak, powers would underflow. */
    private static final double SILENT = 1e-60;

    private final Command.Invocation invocation;
    private final Sound mixture;
    private final Options options;
    private final Stft stft;
    private final Bands bands;
    private final List<Position> positions;
    private final List<Sound> stems;
    private final List<Component> components = new ArrayList<>();

    /** One CP component: where it stands, its size, when its segment begins, and the source that it went to. */
    public record Component(double pan, double weight, double seconds, int source) {}

    /** The stems and their positions, from left to right. Silence has no positions and no components. */
    public record Result(List<Sound> stems, List<Position> positions, List<Component> components) {}

    private Separator(Command.Invocation invocation, Sound mixture, Options options) {
        this.invocation = invocation;
        this.mixture = mixture;
        this.options = options;
        stft = new Stft(options.window() * mixture.rate() / 1000);
        bands = new Bands(stft.bins());
        Memory.require(
                (long) options.sources() * mixture.channels() * mixture.length(),
                "a set of " + options.sources() + " stems");
        stems = Stream.generate(() -> Sound.silence(mixture.rate(), mixture.channels(), mixture.length()))
                .limit(options.sources())
                .toList();
        positions = mixture.peak() < SILENT
                ? List.of()
                : Survey.positions(mixture, stft, options.sources(), options.seed());
    }

    /** The stems, which add up to the mixture; nothing if the user has asked to stop. */
    public static Optional<Result> separate(Command.Invocation invocation, Sound mixture, Options options) {
        return new Separator(invocation, mixture, options).run();
    }

    private Optional<Result> run() {
        int frames = stft.frames(mixture.length());
        long segments =
                Math.max(1, Math.min(frames, Math.round(mixture.length() / (SEGMENT_SECONDS * mixture.rate()))));
        SplittableRandom random = new SplittableRandom(options.seed());
        for (int index = 0; index < segments && !positions.isEmpty() && !invocation.cancelled(); index++) {
            int first = (int) (index * (long) frames / segments);
            int end = (int) ((index + 1L) * frames / segments);
            Segment segment = new Segment(mixture, stft, bands, first, end, positions, options);
            if (Tensors.norm(segment.tensor()) > 0) {
                CpModel model = Factoring.fit(
                        invocation.polyad(), invocation::monitored, segment.tensor(), segment.start(random), options);
                resynthesise(first, sourcePowers(model, first));
            }
        }
        return invocation.cancelled() ? Optional.empty() : Optional.of(new Result(stems, positions, components));
    }

    /** Gives each component to the position nearest to its gains, and returns each source's frame × band power. */
    private Matrix[] sourcePowers(CpModel model, int firstFrame) {
        double[][] weights = new double[positions.size()][model.rank()];
        for (int r = 0; r < model.rank(); r++) {
            double[] column = model.factor(2).column(r);
            double[] gains =
                    options.power() ? Arrays.stream(column).map(Math::sqrt).toArray() : column;
            double weight = model.weights()[r]
                    * (options.power() ? Arrays.stream(column).sum() : 1);
            if (weight > 0) {
                int source = IntStream.range(0, positions.size())
                        .boxed()
                        .min(Comparator.comparingDouble(
                                j -> Position.angle(gains, positions.get(j).gains())))
                        .orElseThrow();
                weights[source][r] = weight;
                double seconds = Math.max(0, stft.centre(firstFrame)) / (double) mixture.rate();
                components.add(new Component(Position.pan(gains), weight, seconds, source));
            }
        }
        Matrix spectra = model.factor(0).transpose();
        Matrix[] powers = new Matrix[weights.length];
        Arrays.setAll(powers, source -> {
            Matrix activations = model.factor(1).copy();
            activations.scaleColumns(weights[source]);
            Matrix modelled = Products.multiply(activations, spectra);
            return options.power() ? modelled : Matrices.hadamard(modelled, modelled);
        });
        return powers;
    }

    private void resynthesise(int firstFrame, Matrix[] powers) {
        Masks masks = new Masks(positions, options.spatial());
        double[][] spectra = stft.spectra(mixture.channels());
        double[][][] separated = new double[powers.length][][];
        Arrays.setAll(separated, source -> stft.spectra(mixture.channels()));
        double[] cell = new double[powers.length];
        for (int t = 0; t < powers[0].rows(); t++) {
            stft.forward(mixture, firstFrame + t, spectra);
            for (int bin = 0; bin < stft.bins(); bin++) {
                for (int source = 0; source < cell.length; source++) {
                    cell[source] = powers[source].get(t, bands.of(bin));
                }
                masks.apply(spectra, bin, cell, separated);
            }
            for (int source = 0; source < cell.length; source++) {
                stft.addInverse(separated[source], firstFrame + t, stems.get(source));
            }
        }
    }
}
