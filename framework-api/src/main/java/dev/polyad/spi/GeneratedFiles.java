package dev.polyad.spi;

import dev.polyad.InvalidInputException;
import dev.polyad.Outputs;
import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.data.ModelFile;
import java.nio.file.Path;
import java.util.Optional;

/**
 * The outputs of a command that generates data: the data go to its first operand, and the model that they were made
 * from to the option {@link #TRUTH}.
 *
 * @since 1.1
 */
public final class GeneratedFiles {
    /** The parameter that such a command declares. */
    public static final Parameter TRUTH =
            Parameter.of("truth", Parameter.Type.PATH, "Also save the true model, for polyad compare.");

    /** The seed of such a command's random numbers. */
    public static final Parameter SEED = Parameter.integer("seed", 0, "The seed of the random numbers.");

    /** The level of noise, for a command that adds some. It is 0 unless the command gives it another default. */
    public static final Parameter NOISE = Parameter.real(
                    "noise", 0, "The norm of the Gaussian noise, relative to that of the data.")
            .atLeast(0);

    /** The share of missing cells, for a command that leaves some out. */
    public static final Parameter MISSING =
            Parameter.real("missing", 0, "The share of cells that are missing.").within(0, 1);

    private final Polyad polyad;
    private final Outputs outputs;
    private final Path out;
    private final Optional<Path> truth;

    /**
     * Checks both files, before any work is done.
     *
     * @param call of a command with an operand and the parameter {@link #TRUTH}
     * @throws InvalidInputException if either cannot be written, or they are one file
     */
    public GeneratedFiles(Command.Invocation call) {
        polyad = call.polyad();
        outputs = new Outputs(polyad);
        out = outputs.add(Path.of(call.operands().get(0)), Format.Ability.WRITE_DATA);
        truth = Optional.of(TRUTH.name())
                .filter(call.parameters()::isGiven)
                .map(name -> outputs.add(call.parameters().path(name), Format.Ability.WRITE_MODEL));
    }

    /** {@return the outputs so far, to which the command may add more} */
    public Outputs outputs() {
        return outputs;
    }

    /**
     * Writes the data, and the model if it was asked for.
     *
     * @param data what was generated; the model file gets its axes
     * @param model the true model's family and arrays
     * @return the data's file
     * @throws InvalidInputException if writing fails
     */
    public Path write(Dataset data, ModelFile model) {
        polyad.write(data, out);
        truth.ifPresent(path -> polyad.save(model.withAxes(data.axes()), path));
        return out;
    }
}
