package dev.polyad.benchmarks;

import dev.polyad.FitRequest;
import dev.polyad.Polyad;
import dev.polyad.data.Findings;
import dev.polyad.model.Model;
import dev.polyad.spi.Command;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Runs command plugins in this JVM, on files in a temporary folder that closing deletes. */
public final class Commands implements AutoCloseable {
    private final Polyad polyad;
    private final Path folder;

    /** Makes the folder. */
    public Commands(Polyad polyad) throws IOException {
        this.polyad = polyad;
        folder = Files.createTempDirectory("polyad-benchmark");
    }

    /** A path in the folder. */
    public Path path(String name) {
        return folder.resolve(name);
    }

    /** Runs a command on one operand, with options written {@code key=value} and separated by spaces. */
    public Findings run(String id, String operand, String options) throws IOException {
        Command command = polyad.registry().require(Command.class, "", id);
        Map<String, String> typed = new LinkedHashMap<>();
        for (String option : options.strip().split(" +", -1)) {
            String[] pair = option.split("=", 2);
            boolean isPath = command.parameters().stream()
                    .anyMatch(each -> each.name().equals(pair[0]) && each.type() == Parameter.Type.PATH);
            typed.put(pair[0], isPath ? path(pair[1]).toString() : pair[1]);
        }
        return command.run(new Call(polyad, List.of(path(operand).toString()), Parameters.of(command, typed)));
    }

    @Override
    public void close() throws IOException {
        try (Stream<Path> paths = Files.walk(folder)) {
            for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        }
    }

    private record Call(Polyad polyad, List<String> operands, Parameters parameters) implements Command.Invocation {
        @Override
        public void print(String line) {
            System.err.println(line);
        }

        @Override
        public <M extends Model> FitRequest<M> monitored(FitRequest<M> request) {
            return request;
        }

        @Override
        public boolean cancelled() {
            return false;
        }
    }
}
