package dev.polyad.cli.command;

import dev.polyad.InvalidInputException;
import dev.polyad.data.ModelFile;
import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.options.DataFiles;
import dev.polyad.options.Usage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/** {@code polyad compare}. */
final class CompareCommand extends Subcommand {
    CompareCommand() {
        super("compare", "Match the components of two models; a match of 1 means that they are the same.");
    }

    @Override
    void declare(Usage usage) {
        usage.operands("A.npz", "B.npz").examples("polyad compare model.npz truth.npz --json");
        DataFiles.declareFamily(usage);
    }

    @Override
    void run(Call call) throws IOException {
        DataFiles files = call.files();
        ModelFile first = files.model(Path.of(call.operand(0)));
        ModelFile second = files.model(Path.of(call.operand(1)));
        Model a = call.polyad().model(first);
        Model b = call.polyad().model(second);
        if (!first.family().equals(second.family()) && !(a instanceof CpModel && b instanceof CpModel)) {
            throw new InvalidInputException(call.operand(0) + " holds a " + first.family() + " model and "
                    + call.operand(1) + " a " + second.family() + " model; they cannot be compared");
        }
        call.print(Map.of("family", first.family()), Map.of(), call.polyad().compare(first.family(), a, b));
    }
}
