package dev.polyad.hooi.internal;

import dev.polyad.Rank;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.hooi.internal.model.Ranks;
import dev.polyad.hooi.internal.model.TuckerModels;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Factorizations;
import dev.polyad.spi.Command;
import dev.polyad.spi.GeneratedFiles;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/** Writes a tensor of known multilinear rank. */
public final class GenerateTucker implements Command {
    @Override
    public String id() {
        return "generate tucker";
    }

    @Override
    public String description() {
        return "Write a tensor with a normal core and random orthonormal factors, with noise and gaps if asked.";
    }

    @Override
    public List<String> operands() {
        return List.of("OUT");
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.of("shape", Parameter.Type.TEXT, "The size of each mode, as 30,20,10 or 30x20x10.")
                        .byDefault("30,20,10"),
                Parameter.of("rank", Parameter.Type.TEXT, "The core's size in each mode, or one size for all.")
                        .byDefault("3"),
                GeneratedFiles.NOISE,
                GeneratedFiles.MISSING,
                GeneratedFiles.SEED,
                GeneratedFiles.TRUTH);
    }

    @Override
    public List<String> examples() {
        return List.of("polyad generate tucker x.npy --shape 60,50,40 --rank 5,3,4 --noise 0.01 --truth truth.npz");
    }

    @Override
    public Findings run(Invocation invocation) {
        Parameters options = invocation.parameters();
        GeneratedFiles files = new GeneratedFiles(invocation);
        Shape shape = Shape.parse(options.text("shape"));
        int[] ranks = Ranks.of(Rank.parse(options.text("rank")), shape);
        Memory.require(shape.cells(), "a dense " + shape + " tensor");
        Random random = new Random(new SplittableRandom(options.integer("seed")).nextLong());
        Matrix[] factors = new Matrix[ranks.length];
        Arrays.setAll(
                factors,
                mode -> Factorizations.orthonormalize(Matrix.of(normal(random, shape.size(mode), ranks[mode]))));
        TuckerModel model = TuckerModel.of(normal(random, ranks), factors);
        DenseTensor tensor = TuckerModels.expand(model, 0, shape.size(0), Parallel.sequential());
        double deviation = options.real("noise") * Tensors.norm(model.core()) / Math.sqrt((double) shape.cells());
        double missing = options.real("missing");
        for (double[] block : tensor.blocks()) {
            Arrays.setAll(
                    block,
                    i -> random.nextDouble() < missing ? Double.NaN : block[i] + deviation * random.nextGaussian());
        }
        TuckerFamily family = new TuckerFamily();
        Path out = files.write(Dataset.of(tensor), family.toFile(model));
        return Findings.builder()
                .note("Wrote a " + shape + " tensor of Tucker rank " + Rank.of(ranks) + " to " + out + ".")
                .build();
    }

    private static DenseTensor normal(Random random, int... sizes) {
        return DenseTensor.zeros(Shape.of(sizes)).map(zero -> random.nextGaussian());
    }
}
