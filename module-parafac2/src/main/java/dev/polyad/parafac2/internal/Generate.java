package dev.polyad.parafac2.internal;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.model.Parafac2Model;
import dev.polyad.spi.Command;
import dev.polyad.spi.GeneratedFiles;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;

/** Writes chromatograms whose overlapping peaks shift from sample to sample. */
public final class Generate implements Command {
    /** With fewer rows, sampling would change a peak's area as it shifts, and the model would not be exact. */
    private static final int FEWEST_ROWS = 60;

    /** Widths and places are shares of the longest sample. The peaks die away long before either end of the shortest. */
    private static final double NARROWEST_PEAK = 0.026;

    private static final double WIDEST_PEAK = 0.036;
    private static final double FIRST_PEAK = 0.28;
    private static final double SPREAD_OF_PEAKS = 0.24;
    private static final double LARGEST_SHIFT = 0.07;
    private static final double LARGEST_SHORTENING = 0.2;

    @Override
    public String id() {
        return "generate parafac2";
    }

    @Override
    public String description() {
        return "Write chromatograms of unequal lengths, padded with NaN, whose overlapping peaks shift from sample to sample.";
    }

    @Override
    public List<String> operands() {
        return List.of("OUT");
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.of("shape", Parameter.Type.TEXT, "Samples x scans of the longest sample x channels.")
                        .byDefault("12x80x40"),
                Parameter.integer("rank", 3, "The number of compounds.").atLeast(1),
                GeneratedFiles.NOISE,
                Parameter.real(
                                "drift",
                                0,
                                "How far each peak also shifts by itself, in peak widths. Above 0 the model is only approximate.")
                        .atLeast(0),
                GeneratedFiles.SEED,
                GeneratedFiles.TRUTH);
    }

    @Override
    public List<String> examples() {
        return List.of("polyad generate parafac2 runs.npz --rank 4 --noise 0.02 --truth true.npz");
    }

    @Override
    public Findings run(Command.Invocation invocation) {
        Parameters options = invocation.parameters();
        GeneratedFiles files = new GeneratedFiles(invocation);
        Shape shape = Shape.parse(options.text("shape"));
        int rank = options.integer("rank");
        if (shape.order() != 3 || shape.size(1) < FEWEST_ROWS) {
            throw new InvalidInputException("the shape must be samples x scans x channels, with " + FEWEST_ROWS
                    + " or more scans to resolve the peaks, not " + shape);
        }
        Memory.require(
                2 * shape.cells() + 3L * rank * (shape.cells(0, 2) + shape.size(2)), "chromatograms of shape " + shape);
        Random random = RandomStart.generator(options.integer("seed"));
        Parafac2Model truth = model(shape, rank, options.real("drift"), random);
        Dataset data = Dataset.of(padded(truth, options.real("noise"), random))
                .withAxes(List.of(
                        Axis.of(
                                "sample",
                                IntStream.rangeClosed(1, shape.size(0))
                                        .mapToObj(k -> "run" + k)
                                        .toList()),
                        counted("scan", shape.size(1)),
                        counted("channel", shape.size(2))));
        Path out = files.write(data, new Parafac2Family().toFile(CanonicalForm.of(truth, Bounds.NONE)));
        return Findings.builder()
                .note("Wrote " + shape + " chromatograms of " + rank + " compounds to " + out + ".")
                .build();
    }

    private static Axis counted(String name, int size) {
        return Axis.of(name, IntStream.rangeClosed(1, size).asDoubleStream().toArray());
    }

    private static Parafac2Model model(Shape shape, int rank, double drift, Random random) {
        int longest = shape.size(1);
        double[] places = IntStream.range(0, rank)
                .mapToDouble(
                        r -> longest * (FIRST_PEAK + SPREAD_OF_PEAKS * (r + 0.25 + 0.5 * random.nextDouble()) / rank))
                .toArray();
        double[] widths = random.doubles(rank, longest * NARROWEST_PEAK, longest * WIDEST_PEAK)
                .toArray();
        List<Matrix> profiles = IntStream.range(0, shape.size(0))
                .mapToObj(k -> {
                    int length = longest - (k == 0 ? 0 : random.nextInt((int) (LARGEST_SHORTENING * longest) + 1));
                    double shift = longest * random.nextDouble(-LARGEST_SHIFT, LARGEST_SHIFT);
                    Matrix peaks = Matrix.zeros(length, rank);
                    for (int r = 0; r < rank; r++) {
                        double place = places[r] + shift + drift * widths[r] * random.nextGaussian();
                        for (int j = 0; j < length; j++) {
                            peaks.set(j, r, Math.exp(-0.5 * Math.pow((j - place) / widths[r], 2)));
                        }
                    }
                    return peaks;
                })
                .toList();
        Matrix amounts = Columns.drawn(shape.size(0), rank, () -> random.nextDouble(0.1, 1));
        // A high power leaves a few strong channels, as in a mass spectrum.
        Matrix spectra = Columns.drawn(shape.size(2), rank, () -> Math.pow(random.nextDouble(), 4));
        return Parafac2Model.of(Columns.filled(rank, 1), amounts, profiles, spectra);
    }

    private static DenseTensor padded(Parafac2Model truth, double noise, Random random) {
        DenseTensor values = truth.reconstruct();
        Shape shape = values.shape();
        DenseTensor errors = DenseTensor.zeros(shape);
        LongPredicate isPadding = cell -> cell % shape.cells(1, 3) / shape.size(2)
                >= truth.profiles((int) (cell / shape.cells(1, 3))).rows();
        for (long cell = 0; cell < shape.cells(); cell++) {
            errors.setFlat(cell, isPadding.test(cell) ? 0 : random.nextGaussian());
        }
        double level = noise * Tensors.norm(values) / Tensors.norm(errors);
        for (long cell = 0; cell < shape.cells(); cell++) {
            values.setFlat(
                    cell, isPadding.test(cell) ? Double.NaN : values.getFlat(cell) + level * errors.getFlat(cell));
        }
        return values;
    }
}
