package dev.polyad.spi;

import dev.polyad.FitRequest;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.data.Findings;
import dev.polyad.model.Model;
import java.io.IOException;
import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Adds a subcommand to the command line. Each parameter becomes an option {@code --name}. An id of two words, such as
 * {@code generate mixture}, goes under the command that the first names.
 */
public interface Command extends Plugin {
    /** The names of the arguments that must follow the command, such as {@code MIX.wav}. */
    default List<String> operands() {
        return List.of();
    }

    /** Whole command lines for the help text. */
    default List<String> examples() {
        return List.of();
    }

    /**
     * Does the work, and returns what to tell the user. The host prints it, as text or as JSON.
     *
     * @throws InvalidInputException for bad usage or input, which exits with 2
     */
    Findings run(Invocation invocation) throws IOException;

    /** One call of a command. Only hosts implement this. */
    @ProviderType
    interface Invocation {
        /** The framework, with every plugin. */
        Polyad polyad();

        /** The arguments, one per declared operand. */
        List<String> operands();

        /** The options. */
        Parameters parameters();

        /** Prints a line at once, for a command that keeps running. */
        void print(String line);

        /** Connects a fit to the host's progress display and to Ctrl-C. */
        <M extends Model> FitRequest<M> monitored(FitRequest<M> request);

        /** Whether the user has asked to stop. */
        boolean cancelled();
    }
}
