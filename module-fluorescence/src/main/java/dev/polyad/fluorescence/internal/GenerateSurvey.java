package dev.polyad.fluorescence.internal;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Axis;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.numerics.CpModels;
import dev.polyad.spi.Command;
import dev.polyad.spi.Format;
import dev.polyad.spi.GeneratedFiles;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Matrix;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes a synthetic survey as an Aqualog's autosampler would, with all that has to be corrected in one. */
public final class GenerateSurvey implements Command {
    private static final double[] EMISSION =
            DoubleStream.iterate(280, nm -> nm <= 560, nm -> nm + 4).toArray();
    private static final double[] EXCITATION =
            DoubleStream.iterate(240, nm -> nm <= 450, nm -> nm + 5).toArray();

    /** For each fluorophore: two excitation bands as peak, width and height, then its emission's peak and width. */
    private static final double[][] FLUOROPHORES = {
        {250, 22, 1, 345, 30, 0.5, 450, 42},
        {245, 16, 1, 305, 22, 0.7, 395, 33},
        {275, 13, 1, 240, 10, 0.4, 335, 22},
        {270, 25, 1, 395, 32, 0.55, 505, 36}
    };

    private static final double[] CONTAMINANT = {320, 12, 1, 240, 8, 0, 365, 12};
    private static final int OUTLIER_SAMPLE = 7;

    /** The lamp's brightness on each day of measurement. */
    private static final double[] LAMPS = {100, 180, 140};

    private static final double RAMAN_WIDTH = 4;
    private static final double NOISE = 0.004;

    @Override
    public String id() {
        return "generate survey";
    }

    @Override
    public String description() {
        return "Write a folder of synthetic Aqualog exports of four fluorophores, with blanks, absorbances and a log.";
    }

    @Override
    public List<String> operands() {
        return List.of("FOLDER");
    }

    @Override
    public List<String> examples() {
        return List.of("polyad generate survey harbour --outlier");
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.integer("samples", 30, "The number of samples.").within(1, 1000),
                Parameter.flag("outlier", "Contaminate the seventh sample."),
                GeneratedFiles.SEED,
                GeneratedFiles.TRUTH);
    }

    @Override
    public Findings run(Invocation call) throws IOException {
        Parameters options = call.parameters();
        Path folder = Path.of(call.operands().get(0));
        int count = options.integer("samples");
        if (options.flag("outlier") && count < OUTLIER_SAMPLE) {
            throw new InvalidInputException("--outlier needs " + OUTLIER_SAMPLE + " samples or more");
        } else if (options.isGiven("truth")) {
            call.polyad().checkWritable(options.path("truth"), Format.Ability.WRITE_MODEL);
        }
        create(folder);
        Random random = new Random(new SplittableRandom(options.integer("seed")).nextLong());
        Matrix amounts = Matrix.zeros(count, FLUOROPHORES.length);
        Arrays.setAll(amounts.data(), i -> (0.1 + random.nextDouble()) / (1 + 0.4 * (i % FLUOROPHORES.length)));
        List<String> names =
                IntStream.rangeClosed(1, count).mapToObj(number -> "S" + number).toList();
        StringBuilder log = new StringBuilder("sample,dilution\n");
        for (int i = 0; i < count; i++) {
            int dilution = amounts.get(i, 0) > 0.9 ? 2 : 1;
            write(
                    folder.resolve(names.get(i)),
                    Arrays.stream(amounts.row(i))
                            .map(amount -> amount / dilution)
                            .toArray(),
                    options.flag("outlier") && i + 1 == OUTLIER_SAMPLE ? 1.5 : 0,
                    LAMPS[i * LAMPS.length / count],
                    random);
            log.append(names.get(i)).append(',').append(dilution).append('\n');
        }
        Files.writeString(folder.resolve("log.csv"), log);
        if (options.isGiven("truth")) {
            CpModel truth = CpModel.of(
                    amounts,
                    loadings(EMISSION, GenerateSurvey::emission),
                    loadings(EXCITATION, GenerateSurvey::excitation));
            call.polyad()
                    .save(
                            ModelFile.of(CpModels.toArrays(truth))
                                    .withFamily(Cp.rank(truth.rank()).family())
                                    .withAxes(List.of(
                                            Axis.of("sample", names),
                                            Axis.of("emission (nm)", EMISSION),
                                            Axis.of("excitation (nm)", EXCITATION))),
                            options.path("truth"));
        }
        return Findings.builder()
                .note("Wrote " + count + " synthetic samples to " + folder
                        + ", each with its blank and its absorbance.")
                .build();
    }

    private static void create(Path folder) {
        try (Stream<Path> entries = Files.list(Files.createDirectories(folder))) {
            if (entries.findAny().isPresent()) {
                throw new InvalidInputException(folder + " is not empty; name a new folder");
            }
        } catch (IOException e) {
            throw new InvalidInputException(folder + ": this folder cannot be made", e);
        }
    }

    private static void write(Path stem, double[] amounts, double contaminant, double lamp, Random random)
            throws IOException {
        DoubleUnaryOperator absorbance = nm -> 0.25 * (amounts[0] + amounts[3]) * StrictMath.exp(-0.016 * (nm - 240));
        DoubleBinaryOperator water = (em, ex) -> 40 * bell(em, ex, 3)
                + 4 * bell(em, 2 * ex, 2.5)
                + bell(em, 1 / (1 / ex - 3400e-7), RAMAN_WIDTH)
                        * StrictMath.pow(350 / ex, 4)
                        / (RAMAN_WIDTH * Math.sqrt(2 * Math.PI));
        double turbidity = 1 + random.nextDouble();
        writeMatrix(
                Path.of(stem + "BEM.dat"),
                (em, ex) -> lamp * (water.applyAsDouble(em, ex) + NOISE / 4 * random.nextGaussian()));
        writeMatrix(Path.of(stem + "SEM.dat"), (em, ex) -> {
            double signal = water.applyAsDouble(em, ex)
                    + turbidity * (20 * bell(em, ex, 3) + 2 * bell(em, 2 * ex, 2.5))
                    + contaminant * emission(CONTAMINANT, em) * excitation(CONTAMINANT, ex);
            for (int r = 0; r < amounts.length; r++) {
                signal += amounts[r] * emission(FLUOROPHORES[r], em) * excitation(FLUOROPHORES[r], ex);
            }
            return lamp
                    * (signal * StrictMath.pow(10, -(absorbance.applyAsDouble(em) + absorbance.applyAsDouble(ex)) / 2)
                            + NOISE * random.nextGaussian());
        });
        Files.write(
                Path.of(stem + "ABS.dat"),
                IntStream.iterate(600, nm -> nm >= 240, nm -> nm - 5)
                        .mapToObj(nm -> nm + "\t" + (float) absorbance.applyAsDouble(nm))
                        .toList());
    }

    private static void writeMatrix(Path file, DoubleBinaryOperator value) throws IOException {
        StringBuilder text = new StringBuilder("Wavelength");
        Arrays.stream(EXCITATION).forEach(ex -> text.append('\t').append((int) ex));
        for (double em : EMISSION) {
            text.append('\n').append((int) em);
            Arrays.stream(EXCITATION).forEach(ex -> text.append('\t').append((float) value.applyAsDouble(em, ex)));
        }
        Files.writeString(file, text.append('\n'));
    }

    private static Matrix loadings(double[] wavelengths, BiFunction<double[], Double, Double> spectrum) {
        return Matrix.of(Arrays.stream(wavelengths)
                .mapToObj(nm -> Arrays.stream(FLUOROPHORES)
                        .mapToDouble(bands -> spectrum.apply(bands, nm))
                        .toArray())
                .toArray(double[][]::new));
    }

    private static double excitation(double[] bands, double nm) {
        return bands[2] * bell(nm, bands[0], bands[1]) + bands[5] * bell(nm, bands[3], bands[4]);
    }

    private static double emission(double[] bands, double nm) {
        return bell(nm, bands[6], bands[7]);
    }

    private static double bell(double x, double peak, double width) {
        return StrictMath.exp(-(x - peak) * (x - peak) / (2 * width * width));
    }
}
