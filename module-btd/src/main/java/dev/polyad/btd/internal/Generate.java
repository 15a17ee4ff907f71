package dev.polyad.btd.internal;

import dev.polyad.Rank;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.model.BlockTermModel;
import dev.polyad.model.TuckerModel;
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
import java.util.SplittableRandom;

/** Writes a tensor made of random block terms. */
public final class Generate implements Command {
    @Override
    public String id() {
        return "generate btd";
    }

    @Override
    public String description() {
        return "Write a sum of random block terms, with noise and gaps if asked.";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.of("shape", Parameter.Type.TEXT, "The three sizes.").byDefault("20x20x20"),
                Parameter.of("rank", Parameter.Type.TEXT, "The terms' ranks.").byDefault("2x2x1,3x3x1"),
                GeneratedFiles.NOISE,
                GeneratedFiles.MISSING,
                Parameter.flag("nonneg", "Whether the factors and cores are nonnegative."),
                GeneratedFiles.SEED,
                GeneratedFiles.TRUTH);
    }

    @Override
    public List<String> operands() {
        return List.of("OUT");
    }

    @Override
    public List<String> examples() {
        return List.of("polyad generate btd x.npy --shape 30x25x20 --rank 2x2x1,3x3x1 --noise 0.01 --truth true.npz");
    }

    @Override
    public Findings run(Invocation invocation) {
        Parameters options = invocation.parameters();
        GeneratedFiles files = new GeneratedFiles(invocation);
        Shape shape = Shape.parse(options.text("shape"));
        List<TermRank> ranks = TermRank.parse(Rank.parse(options.text("rank")), shape);
        Memory.require(shape.cells(), "a " + shape + " tensor");

        Random random = new Random(new SplittableRandom(options.integer("seed")).nextLong());
        BlockTermModel truth = BlockTermModel.of(ranks.stream()
                .map(rank -> RandomStart.term(random, shape, rank))
                .map(term -> options.flag("nonneg") ? absolute(term) : term)
                .toList());
        DenseTensor clean = truth.reconstruct();
        double deviation = options.real("noise") * Tensors.norm(clean) / Math.sqrt((double) shape.cells());
        double missing = options.real("missing");
        DenseTensor values =
                clean.map(x -> random.nextDouble() < missing ? Double.NaN : x + deviation * random.nextGaussian());
        BtdFamily family = new BtdFamily();
        Path out = files.write(Dataset.of(values), family.toFile(truth));
        return Findings.builder()
                .note("Wrote a " + shape + " tensor with terms " + truth.rank() + " to " + out + ".")
                .build();
    }

    private static TuckerModel absolute(TuckerModel term) {
        return TuckerModel.of(
                term.core().map(Math::abs),
                term.factors().stream()
                        .map(factor -> Matrix.of(factor.asTensor().map(Math::abs)))
                        .toArray(Matrix[]::new));
    }
}
