package dev.polyad.tests;

import dev.polyad.spi.Command;
import dev.polyad.testkit.CommandContract;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The audio commands' contract, checked here because separation needs the CP module. */
class AudioContractIT extends CommandContract {
    @Override
    protected List<Command> plugins() {
        return declaredIn("dev.polyad.audio");
    }

    @Override
    protected List<String> operands(Command command, Path folder) {
        Path mixture = folder.resolve("mix.wav");
        if (command.id().equals("separate")) {
            Run.polyad("generate mixture", mixture, "--seconds 1 --rate 8000").succeeded();
        }
        return List.of(mixture.toString());
    }

    @Override
    protected Map<String, String> options(Command command, Path folder) {
        return command.id().equals("separate")
                ? Map.of("sources", "3", "out", folder.resolve("stems").toString())
                : Map.of("seconds", "1", "rate", "8000");
    }
}
