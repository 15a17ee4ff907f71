package dev.polyad.cli.generate;

import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.model.CpModel;
import dev.polyad.spi.Command;
import dev.polyad.spi.GeneratedFiles;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Excitation-emission matrices of mixtures of three fluorophores, whose Gaussian peaks lie near those of amino acids. */
public final class FluorescenceGenerator implements Command {
    /** The built-in data, by the name that follows {@code example:}. */
    public static final Map<String, Supplier<Dataset>> EXAMPLES =
            Map.of("fluorescence", FluorescenceGenerator::example);

    private static final int SAMPLES = 12;
    private static final double NOISE = 0.01;
    private static final double[] EMISSION_PEAKS = {355, 305, 285};
    private static final double[] EMISSION_WIDTHS = {26, 15, 12};
    private static final double[] EXCITATION_PEAKS = {279, 273, 257};
    private static final double[] EXCITATION_WIDTHS = {13, 9, 8};
    private static final double BRIGHTNESS = 500;

    @Override
    public String id() {
        return "generate fluorescence";
    }

    @Override
    public String description() {
        return "Write synthetic spectra of three fluorophores: sample x emission x excitation.";
    }

    @Override
    public List<String> operands() {
        return List.of("OUT");
    }

    @Override
    public List<String> examples() {
        return List.of("polyad generate fluorescence eems.npz");
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.integer("samples", SAMPLES, "The number of mixtures.").within(1, 100_000),
                Synthetic.noise(NOISE),
                GeneratedFiles.SEED,
                GeneratedFiles.TRUTH);
    }

    @Override
    public Findings run(Invocation call) {
        Parameters parameters = call.parameters();
        Random random = Synthetic.random(parameters.integer("seed"));
        CpModel truth = mixtures(parameters.integer("samples"), random);
        return Synthetic.write(call, truth, () -> measured(truth, parameters.real("noise"), random));
    }

    /** What the command writes with its defaults. */
    private static Dataset example() {
        Random random = Synthetic.random(0);
        return measured(mixtures(SAMPLES, random), NOISE, random);
    }

    private static CpModel mixtures(int samples, Random random) {
        Matrix amounts = Matrix.zeros(samples, EMISSION_PEAKS.length);
        Arrays.setAll(amounts.data(), i -> BRIGHTNESS * random.nextDouble());
        return CpModel.of(
                amounts,
                spectra(emission(), EMISSION_PEAKS, EMISSION_WIDTHS),
                spectra(excitation(), EXCITATION_PEAKS, EXCITATION_WIDTHS));
    }

    private static Dataset measured(CpModel truth, double noise, Random random) {
        List<String> samples = IntStream.rangeClosed(1, truth.shape().size(0))
                .mapToObj(number -> "mixture " + number)
                .toList();
        return Dataset.of(Synthetic.noisy(truth, noise, random))
                .withAxes(List.of(
                        Axis.of("sample", samples),
                        Axis.of("emission (nm)", emission()),
                        Axis.of("excitation (nm)", excitation())));
    }

    private static double[] emission() {
        return wavelengths(250, 450);
    }

    private static double[] excitation() {
        return wavelengths(240, 300);
    }

    private static double[] wavelengths(int first, int last) {
        return IntStream.iterate(first, nm -> nm <= last, nm -> nm + 2)
                .asDoubleStream()
                .toArray();
    }

    private static Matrix spectra(double[] wavelengths, double[] peaks, double[] widths) {
        Matrix spectra = Matrix.zeros(wavelengths.length, peaks.length);
        for (int i = 0; i < wavelengths.length; i++) {
            for (int r = 0; r < peaks.length; r++) {
                double z = (wavelengths[i] - peaks[r]) / widths[r];
                spectra.set(i, r, StrictMath.exp(-z * z / 2));
            }
        }
        return spectra;
    }
}
