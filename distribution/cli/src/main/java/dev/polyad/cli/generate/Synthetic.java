package dev.polyad.cli.generate;

import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.options.MissingModules;
import dev.polyad.spi.Command;
import dev.polyad.spi.GeneratedFiles;
import dev.polyad.spi.Parameter;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** What the generators share: seeded numbers, noise, and the writing of the data and their true model. */
final class Synthetic {

    private Synthetic() {}

    static Parameter noise(double level) {
        return GeneratedFiles.NOISE.byDefault(Double.toString(level)).within(0, 1000);
    }

    /** Random's sequence is the same on every Java version. Its seed is mixed, and differs from a fit's of that number. */
    static Random random(int seed) {
        return new Random(new SplittableRandom(seed).split().split().nextLong());
    }

    /** The model's tensor plus noise, made in place so that it may fill the memory. */
    static DenseTensor noisy(CpModel truth, double level, Random random) {
        DenseTensor values = truth.reconstruct();
        if (level > 0) {
            double deviation = level
                    * Tensors.norm(values)
                    / Math.sqrt((double) values.shape().cells());
            for (double[] block : values.blocks()) {
                for (int i = 0; i < block.length; i++) {
                    block[i] += deviation * random.nextGaussian();
                }
            }
        }
        return values;
    }

    /** Writes the data to the first operand, making them only once the outputs are known to be writable. */
    static Findings write(Command.Invocation call, CpModel truth, Supplier<Dataset> maker) {
        MissingModules.requireFormats(call.polyad().registry());
        GeneratedFiles files = new GeneratedFiles(call);
        Dataset data = maker.get();
        Path out = files.write(data, toFile(truth.normalized()));
        return Findings.builder()
                .note("Wrote " + out + ": " + data.shape() + ", of rank " + truth.rank() + ".")
                .build();
    }

    /** Needs no CP module, so that any distribution can generate. */
    private static ModelFile toFile(CpModel model) {
        double[] weights = model.weights();
        int[] order = IntStream.range(0, model.rank())
                .boxed()
                .sorted(Comparator.comparingDouble(term -> -weights[term]))
                .mapToInt(term -> term)
                .toArray();
        Map<String, DenseTensor> arrays = new LinkedHashMap<>();
        arrays.put(
                "weights",
                DenseTensor.wrap(
                        Shape.of(order.length),
                        Arrays.stream(order).mapToDouble(term -> weights[term]).toArray()));
        for (int mode = 0; mode < model.shape().order(); mode++) {
            arrays.put("factor_" + mode, model.factor(mode).selectColumns(order).asTensor());
        }
        return ModelFile.of(arrays)
                .withFamily(Cp.rank(model.rank()).family())
                .withProvenance(new TreeMap<>(Map.of(
                        "rank",
                        Integer.toString(model.rank()),
                        "shape",
                        model.shape().toString())));
    }
}
