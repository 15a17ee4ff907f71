package dev.polyad.audio.internal.separation;

import dev.polyad.Polyad;
import dev.polyad.audio.internal.location.Mixing;
import dev.polyad.audio.internal.location.Position;
import dev.polyad.audio.internal.location.Scene;
import dev.polyad.audio.internal.wav.Sound;
import dev.polyad.model.CpModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Separates a mixture whose scene is known: a CP model of each few seconds, and a filter made from both. */
public final class Separator {
    /** A segment is short enough to hold few notes, so a small rank serves for a piece of any length. */
    private static final double SEGMENT_SECONDS = 9;

    /** Each refit separates the mixture with the model so far, and takes a quarter of the first fit's updates on the result. */
    private static final int REFITS = 2;

    private static final int STEPS_OF_SEGMENT = REFITS + 3;

    /** Each running segment takes some hundred megabytes, so further threads go to their fits. */
    private static final int MOST_SIDE_BY_SIDE = 4;

    private final Factoring factoring;
    private final DoubleConsumer progress;
    private final Sound mixture;
    private final Scene scene;
    private final Options options;
    private final Bands bands;
    private final int segments;
    private final int sideBySide;
    private int stepsDone;

    /** One CP component of a panned mixture: where it stands, its size, and the source that it went to. */
    public record Component(double pan, double weight, int source) {}

    /**
     * What a separation gives beside its stems.
     *
     * @param expectedErrors for each stem, the energy of its error if the model were true
     */
    public record Result(List<Component> components, List<Double> expectedErrors) {}

    /**
     * For a mixture that is not silent.
     *
     * @param cancelled ends the fits early
     * @param progress is told the share of the work that is done, by one thread at a time
     */
    public Separator(
            Polyad polyad,
            BooleanSupplier cancelled,
            DoubleConsumer progress,
            Sound mixture,
            Scene scene,
            Options options) {
        this.progress = progress;
        this.mixture = mixture;
        this.scene = scene;
        this.options = options;
        bands = new Bands(scene.stft().bins());
        // A segment holds a whole window, so that only neighbours overlap.
        segments = (int) Math.max(
                1,
                Math.min(
                        mixture.length() / scene.stft().size(),
                        Math.round(mixture.length() / (SEGMENT_SECONDS * mixture.rate()))));
        int threads = options.threads().orElse(Runtime.getRuntime().availableProcessors());
        sideBySide = Math.min(Math.min(threads, MOST_SIDE_BY_SIDE), (segments + 1) / 2);
        factoring = new Factoring(polyad, cancelled, threads / sideBySide, options);
    }

    /** Adds each source to its stem. */
    public Result addTo(List<Sound> stems) {
        List<SplittableRandom> randoms = Stream.generate(new SplittableRandom(options.seed())::split)
                .limit(segments)
                .toList();
        List<Result> results =
                SideBySide.map(segments, sideBySide, index -> addSegment(index, stems, randoms.get(index)));
        return new Result(
                results.stream().flatMap(result -> result.components.stream()).toList(),
                IntStream.range(0, stems.size())
                        .mapToObj(source -> results.stream()
                                .mapToDouble(result -> result.expectedErrors.get(source))
                                .sum())
                        .toList());
    }

    private Result addSegment(long index, List<Sound> stems, SplittableRandom random) {
        int frames = scene.stft().frames(mixture.length());
        Segment segment = new Segment(
                mixture,
                scene,
                bands,
                (int) (index * frames / segments),
                (int) ((index + 1) * frames / segments),
                options);
        DenseTensor guessed = segment.separated(segment::guess);
        advance(1);
        if (Tensors.norm(guessed) == 0) {
            advance(STEPS_OF_SEGMENT - 1);
            return new Result(List.of(), Collections.nCopies(stems.size(), 0.0));
        }
        List<Component> components = new ArrayList<>();
        Matrix slices = SourceModel.slices(guessed);
        double[] trust = trust(slices);
        SourceModel start = SourceModel.drawnFrom(slices, guessed.shape(), options.components(), random);
        SourceModel model = scene.mixing() == Mixing.PANNED
                ? fittedToCancelled(segment, start, components)
                : fitted(guessed, start, options.iterations());
        advance(1);
        for (int refit = 0; refit < REFITS; refit++) {
            model = fitted(segment.separated(variances(model, trust)), model, (options.iterations() + 3) / 4);
            advance(1);
        }
        double[] errors = segment.addTo(stems, variances(model, trust));
        advance(1);
        return new Result(components, Arrays.stream(errors).boxed().toList());
    }

    private synchronized void advance(int steps) {
        stepsDone += steps;
        progress.accept((double) stepsDone / (segments * STEPS_OF_SEGMENT));
    }

    private SourceModel fitted(DenseTensor separated, SourceModel start, int iterations) {
        Matrix gains = Matrix.identity(scene.sources());
        return SourceModel.of(factoring.fit(separated, start.withGains(gains), iterations), gains);
    }

    private SourceModel fittedToCancelled(Segment segment, SourceModel start, List<Component> components) {
        Matrix gains = segment.cancelledGains();
        CpModel fitted = factoring.fit(segment.cancelled(), start.withGains(gains), options.iterations());
        SourceModel model = SourceModel.of(fitted, gains);
        for (int r = 0; r < fitted.rank(); r++) {
            double[] levels = Arrays.stream(fitted.factor(2).column(r), 0, scene.channels())
                    .map(gain -> options.power() ? Math.sqrt(gain) : gain)
                    .toArray();
            if (fitted.weights()[r] > 0) {
                components.add(new Component(Position.pan(levels), fitted.weights()[r], model.owner(r)));
            }
        }
        return model;
    }

    /**
     * For each source, what its modelled power is multiplied by. The model of a quiet source is largely the leak of loud ones, so from half the
     * loudest's amplitude down it is trusted less and less. Enough channels leave no leak.
     */
    private double[] trust(Matrix slices) {
        double[] amplitudes = Arrays.stream(slices.columnNorms())
                .map(norm -> options.power() ? Math.sqrt(norm) : norm)
                .toArray();
        double loudest = Arrays.stream(amplitudes).max().orElseThrow();
        return Arrays.stream(amplitudes)
                .map(own -> scene.determined() ? 1 : Math.min(1, 2 * own / loudest))
                .toArray();
    }

    private Segment.Variances variances(SourceModel model, double[] trust) {
        List<Matrix> powers = IntStream.range(0, scene.sources())
                .mapToObj(source -> {
                    Matrix own = model.spectrogram(source);
                    Matrix power = options.power() ? own : Matrices.hadamard(own, own);
                    power.scale(trust[source]);
                    return power;
                })
                .toList();
        return bin -> powers.stream().map(own -> own.row(bands.of(bin))).toArray(double[][]::new);
    }
}
