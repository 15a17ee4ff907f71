package dev.polyad.cli.generate;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.model.CpModel;
import dev.polyad.spi.Command;
import dev.polyad.spi.GeneratedFiles;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** A tensor of known CP rank, with noise, collinear components and missing cells on request. */
public final class CpGenerator implements Command {
    @Override
    public String id() {
        return "generate cp";
    }

    @Override
    public String description() {
        return "Write a random tensor of known CP rank.";
    }

    @Override
    public List<String> operands() {
        return List.of("OUT");
    }

    @Override
    public List<String> examples() {
        return List.of(
                "polyad generate cp x.npy --shape 200x200x200 --rank 10 --cosine 0.9 --noise 0.01 --truth t.npz");
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.of("shape", Parameter.Type.TEXT, "The sizes of the modes.")
                        .byDefault("30x40x50"),
                Parameter.integer("rank", 3, "The number of components.").within(1, 10_000),
                Synthetic.noise(0),
                Parameter.of("cosine", Parameter.Type.REAL, "The cosine between any two components in each mode.")
                        .within(0, 1),
                Parameter.flag("nonneg", "Make the factors nonnegative."),
                GeneratedFiles.MISSING,
                GeneratedFiles.SEED,
                GeneratedFiles.TRUTH);
    }

    @Override
    public Findings run(Invocation call) {
        Parameters parameters = call.parameters();
        Shape shape = Shape.parse(parameters.text("shape"));
        Memory.require(shape.cells(), "a dense " + shape + " tensor");
        Random random = Synthetic.random(parameters.integer("seed"));
        CpModel truth = CpModel.of(Arrays.stream(shape.sizes())
                .mapToObj(size -> factor(size, parameters, random))
                .toArray(Matrix[]::new));
        return Synthetic.write(call, truth, () -> {
            DenseTensor values = Synthetic.noisy(truth, parameters.real("noise"), random);
            double share = parameters.real("missing");
            for (long cell = 0, cells = share > 0 ? shape.cells() : 0; cell < cells; cell++) {
                if (random.nextDouble() < share) {
                    values.setFlat(cell, Double.NaN);
                }
            }
            return Dataset.of(values);
        });
    }

    private static Matrix factor(int size, Parameters parameters, Random random) {
        int rank = parameters.integer("rank");
        boolean nonnegative = parameters.flag("nonneg");
        if (!parameters.isGiven("cosine")) {
            return draw(size, rank, nonnegative, random);
        }
        if (size <= rank) {
            throw new InvalidInputException("--cosine needs every size above the rank, but one is " + size);
        }
        // Each column mixes an orthonormal direction of its own with one that all share.
        Matrix basis = orthonormal(size, rank + 1, nonnegative, random);
        double cosine = parameters.real("cosine");
        Matrix factor = Matrix.zeros(size, rank);
        for (int i = 0; i < size; i++) {
            for (int r = 0; r < rank; r++) {
                factor.set(i, r, Math.sqrt(1 - cosine) * basis.get(i, r) + Math.sqrt(cosine) * basis.get(i, rank));
            }
        }
        return factor;
    }

    /** Nonnegative columns are orthogonal only on separate rows; others are made so by Gram-Schmidt. */
    private static Matrix orthonormal(int rows, int columns, boolean nonnegative, Random random) {
        Matrix basis = draw(rows, columns, nonnegative, random);
        for (int j = 0; j < columns; j++) {
            Matrix column = basis.selectColumns(j);
            if (nonnegative) {
                for (int i = 0; i < rows; i++) {
                    column.set(i, 0, i % columns == j ? column.get(i, 0) : 0);
                }
            }
            for (int k = 0; k < j; k++) {
                Matrix earlier = basis.selectColumns(k);
                column.add(-column.dot(earlier), earlier);
            }
            column.scale(1 / column.columnNorms()[0]);
            basis.setColumn(j, column.data());
        }
        return basis;
    }

    private static Matrix draw(int rows, int columns, boolean nonnegative, Random random) {
        Matrix matrix = Matrix.zeros(rows, columns);
        Arrays.setAll(matrix.data(), i -> nonnegative ? 1 - random.nextDouble() : random.nextGaussian());
        return matrix;
    }
}
