package dev.polyad.fluorescence;

import static dev.polyad.fluorescence.Lab.POLYAD;
import static dev.polyad.fluorescence.Lab.mixture;
import static dev.polyad.fluorescence.Lab.read;
import static dev.polyad.fluorescence.Lab.write;

import dev.polyad.model.Cp;
import dev.polyad.spi.Command;
import dev.polyad.testkit.CommandContract;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

class CommandsTest extends CommandContract {
    @Override
    protected List<Command> plugins() {
        return declaredIn("dev.polyad.fluorescence");
    }

    @Override
    protected List<String> operands(Command command, Path folder) throws IOException {
        if (command.id().equals("generate survey")) {
            return List.of(folder.resolve("survey").toString());
        }
        Path model = folder.resolve("model.npz");
        write(folder.resolve("eems/a.csv"), mixture(1, 0));
        write(folder.resolve("eems/b.csv"), mixture(2, 0));
        POLYAD.save(POLYAD.fit(read(folder.resolve("eems")), Cp.rank(1)), model);
        return List.of(
                model.toString(), (command.id().endsWith("export") ? folder.resolve("out.txt") : model).toString());
    }
}
