package dev.polyad.sopd.internal;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.model.CpModel;
import dev.polyad.numerics.CpModels;
import dev.polyad.spi.Command;
import dev.polyad.spi.GeneratedFiles;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Writes a symmetric tensor of known rank. */
public final class Generate implements Command {
    @Override
    public String id() {
        return "generate sopd";
    }

    @Override
    public String description() {
        return "Write a sum of random symmetric rank-one terms, with symmetric noise if asked.";
    }

    @Override
    public List<String> operands() {
        return List.of("OUT");
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.of("shape", Parameter.Type.TEXT, "The size of each mode.")
                        .byDefault("12x12x8"),
                Parameter.of(
                                Symmetry.SETTING,
                                Parameter.Type.TEXT,
                                "The groups of modes that share a factor, as 0,1 or 0,2;1,3.")
                        .byDefault("0,1"),
                Parameter.integer("rank", 3, "The number of terms.").atLeast(1),
                Parameter.integer("negative", 0, "How many of the terms are subtracted.")
                        .atLeast(0),
                GeneratedFiles.NOISE,
                GeneratedFiles.SEED,
                GeneratedFiles.TRUTH);
    }

    @Override
    public List<String> examples() {
        return List.of("polyad generate sopd x.npy --shape 8x9x8x9 --symmetric '0,2;1,3' --rank 4 --truth true.npz");
    }

    @Override
    public Findings run(Command.Invocation invocation) {
        Parameters options = invocation.parameters();
        GeneratedFiles files = new GeneratedFiles(invocation);
        Shape shape = Shape.parse(options.text("shape"));
        Symmetry symmetry = Symmetry.parse(options.text(Symmetry.SETTING), shape);
        int rank = options.integer("rank");
        int negative = options.integer("negative");
        if (negative > rank) {
            throw new InvalidInputException("rank " + rank + " cannot have " + negative + " negative terms");
        }

        Random random = new Random(new SplittableRandom(options.integer("seed")).nextLong());
        Matrix[] factors = RandomStart.factors(random, shape, rank, symmetry, mode -> false);
        CpModel truth = CpModel.of(
                IntStream.range(0, rank).mapToDouble(r -> r < negative ? -1 : 1).toArray(), factors);
        DenseTensor values = truth.reconstruct();
        DenseTensor noise = SymmetricData.symmetrized(Dataset.of(values.map(x -> random.nextGaussian())), symmetry);
        double level = options.real("noise") * Tensors.norm(values) / Tensors.norm(noise);
        for (long cell = 0; cell < shape.cells(); cell++) {
            values.setFlat(cell, values.getFlat(cell) + level * noise.getFlat(cell));
        }
        Path out = files.write(
                Dataset.of(values), ModelFile.of(CpModels.toArrays(truth)).withFamily(new SopdFamily().id()));
        return Findings.builder()
                .note("Wrote a " + shape + " tensor of " + rank + " terms " + symmetry.pattern() + " to " + out + ".")
                .build();
    }
}
