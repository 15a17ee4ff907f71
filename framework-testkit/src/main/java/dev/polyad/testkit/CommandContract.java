package dev.polyad.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.data.Findings;
import dev.polyad.model.Model;
import dev.polyad.spi.Command;
import dev.polyad.spi.Format;
import dev.polyad.spi.Parameters;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.function.Executable;

/**
 * A command runs, leaves the printing to its host, and refuses a bad path by name. One that keeps running is cancelled
 * once it has printed a line.
 *
 * <p>An example that begins with the command may use only its own options, {@code --json} and {@code --help}. Its
 * metrics must have names in lower camel case, and not be NaN. {@link System#out} is replaced while it runs, so do not
 * run other tests at the same time.
 *
 * @since 1.0
 */
public abstract class CommandContract extends PluginContract<Command> {
    private final Format standIn = new StandInFormat();

    /** For subclasses, which name their commands in {@link #plugins()}. */
    protected CommandContract() {
        super(Command.class);
    }

    /**
     * What the command is given. It writes and reads .npy, .npz and .wav even where no module does, for test inputs.
     * Such a stand-in file holds only a key to content in memory, so only a Polyad from this same test instance can
     * read it.
     *
     * @return a new Polyad on each call, with the plugins of the class path
     */
    protected final Polyad polyad() {
        return polyadWith(standIn);
    }

    /**
     * The operands of a call that succeeds. If the first begins with the folder's path, another check replaces it by a
     * path that cannot be used, and expects an {@link InvalidInputException} or {@link IOException} that names it.
     *
     * @param command the one under test
     * @param folder for any input; it is empty, has spaces in its name, and is deleted after the check
     * @return one for each operand that the command declares; by default none
     * @throws IOException if an input cannot be made
     */
    protected List<String> operands(Command command, Path folder) throws IOException {
        return List.of();
    }

    /**
     * The options of that call. They are asked for after the {@link #operands}.
     *
     * @param command the one under test
     * @param folder the operands' folder, for any output
     * @return values by name, without the dashes, as a user would type them; by default {@link #settings}
     * @throws IOException if an input cannot be made
     */
    protected Map<String, String> options(Command command, Path folder) throws IOException {
        return settings(command);
    }

    @Override
    final void addChecks(Command command, BiConsumer<String, Executable> check) {
        check.accept(
                "gives examples of itself", () -> command.examples().forEach(line -> assertExample(command, line)));
        check.accept("runs, and leaves the printing to its host", Folder.with(folder -> runs(command, folder)));
        if (!command.operands().isEmpty()) {
            check.accept("refuses a path that it cannot use", Folder.with(folder -> refusesBadPath(command, folder)));
        }
    }

    private static void assertExample(Command command, String line) {
        String call = "polyad " + command.id();
        assertTrue(line.startsWith("polyad ") || line.contains(call), "'" + line + "' is no command line");
        if (line.startsWith(call)) {
            Set<String> known = new HashSet<>(Set.of("json", "help"));
            command.parameters().forEach(parameter -> known.add(parameter.name()));
            Arrays.stream(line.split("[ =]", -1))
                    .filter(word -> word.startsWith("--"))
                    .forEach(option -> assertTrue(known.contains(option.substring(2)), option + " is not declared"));
        }
    }

    private Call call(Command command, Path folder) throws IOException {
        List<String> operands = operands(command, folder);
        assertEquals(command.operands().size(), operands.size(), "override operands(): the number of operands");
        return new Call(polyad(), operands, Parameters.of(command, options(command, folder)), new AtomicBoolean());
    }

    private void runs(Command command, Path folder) throws IOException {
        Call call = call(command, folder);
        PrintStream out = System.out;
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
        Findings findings;
        try {
            findings = command.run(call);
        } finally {
            System.setOut(out);
        }
        assertEquals("", printed.toString(StandardCharsets.UTF_8), "System.out, where it would spoil --json");
        findings.metrics()
                .forEach((name, value) -> assertTrue(
                        name.matches("[a-z][A-Za-z0-9]*") && !value.isNaN(), "the metric " + name + " = " + value));
    }

    /** A path below a plain file can be neither read nor written. */
    private void refusesBadPath(Command command, Path folder) throws IOException {
        Call call = call(command, folder);
        List<String> operands = new ArrayList<>(call.operands());
        Assumptions.assumeTrue(operands.get(0).startsWith(folder.toString()), "the first operand is no path");
        Path name = Path.of(operands.get(0)).getFileName();
        operands.set(
                0, Files.createFile(folder.resolve("no folder")).resolve(name).toString());
        Call bad = new Call(call.polyad(), operands, call.parameters(), call.printed());
        Exception refusal = assertThrows(Exception.class, () -> command.run(bad), "it ran with " + operands);
        assertTrue(
                (refusal instanceof InvalidInputException || refusal instanceof IOException)
                        && String.valueOf(refusal.getMessage()).contains("no folder"),
                "no InvalidInputException that names the path, but " + refusal);
    }

    private record Call(Polyad polyad, List<String> operands, Parameters parameters, AtomicBoolean printed)
            implements Command.Invocation {
        @Override
        public void print(String line) {
            printed.set(true);
        }

        @Override
        public <M extends Model> FitRequest<M> monitored(FitRequest<M> request) {
            return request;
        }

        @Override
        public boolean cancelled() {
            return printed.get();
        }
    }
}
