package dev.polyad.complex.internal;

import dev.polyad.InvalidInputException;
import dev.polyad.complex.internal.algebra.ComplexMatrices;
import dev.polyad.complex.internal.family.ComplexCp;
import dev.polyad.complex.internal.model.TermSum;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.spi.Command;
import dev.polyad.spi.GeneratedFiles;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.ComplexTensor;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Writes what a rectangular array of sensors receives from some distant sources. */
public final class GenerateArray implements Command {

    @Override
    public String id() {
        return "generate array";
    }

    @Override
    public String description() {
        return "Write complex snapshots of a rectangular array of sensors, half a wavelength apart, that receives distant sources.";
    }

    @Override
    public List<String> operands() {
        return List.of("OUT");
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.of("shape", Parameter.Type.TEXT, "The snapshots, and the sensors along x and along y.")
                        .byDefault("200x8x8"),
                angles("x", "-20,10,35"),
                angles("y", "15,-30,5"),
                GeneratedFiles.NOISE.byDefault("0.1"),
                GeneratedFiles.SEED,
                GeneratedFiles.TRUTH);
    }

    private static Parameter angles(String axis, String usual) {
        return Parameter.of(
                        "angles-" + axis,
                        Parameter.Type.REALS,
                        "Each source's angle from broadside along " + axis + ", in degrees.")
                .byDefault(usual)
                .strictlyWithin(-90, 90);
    }

    @Override
    public List<String> examples() {
        return List.of("polyad generate array x.npz --angles-x 10,14 --angles-y 0,25 --noise 0.5 --truth true.npz");
    }

    @Override
    public Findings run(Invocation call) {
        Parameters options = call.parameters();
        GeneratedFiles files = new GeneratedFiles(call);
        Shape shape = Shape.parse(options.text("shape"));
        double[] alongX = options.reals("angles-x");
        double[] alongY = options.reals("angles-y");
        if (shape.order() != 3) {
            throw new InvalidInputException(
                    "the shape is snapshots x sensors x sensors, such as 200x8x8, not " + shape);
        } else if (alongX.length != alongY.length) {
            throw new InvalidInputException(
                    "--angles-x names " + alongX.length + " sources, and --angles-y " + alongY.length);
        }
        Memory.require(4 * Math.min(shape.cells(), Long.MAX_VALUE / 4), "a complex " + shape + " tensor");
        Random random = new Random(new SplittableRandom(options.integer("seed")).nextLong());
        TermSum truth = TermSum.ofColumns(
                ComplexMatrices.normal(random, shape.size(0), alongX.length),
                steering(shape.size(1), alongX),
                steering(shape.size(2), alongY));
        DenseTensor clean = truth.reconstruct();
        double deviation = options.real("noise")
                * Tensors.norm(clean)
                / Math.sqrt((double) clean.shape().cells());
        Dataset data = Dataset.of(ComplexTensor.ofParts(clean.map(value -> value + deviation * random.nextGaussian())))
                .withAxes(Stream.of("snapshot", "sensor along x", "sensor along y")
                        .map(name -> Axis.of(name, List.of()))
                        .toList());
        Path out = files.write(data, new ComplexCp().toFile(truth));
        return Findings.builder()
                .note("Wrote a complex " + shape + " tensor of " + alongX.length + " sources to " + out + ".")
                .build();
    }

    private static Matrix steering(int sensors, double[] angles) {
        Matrix columns = Matrix.zeros(sensors, 2 * angles.length);
        for (int i = 0; i < sensors; i++) {
            for (int r = 0; r < angles.length; r++) {
                double phase = Math.PI * i * StrictMath.sin(Math.toRadians(angles[r]));
                columns.set(i, 2 * r, StrictMath.cos(phase));
                columns.set(i, 2 * r + 1, StrictMath.sin(phase));
            }
        }
        return columns;
    }
}
