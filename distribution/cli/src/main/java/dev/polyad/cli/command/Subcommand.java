package dev.polyad.cli.command;

import dev.polyad.Polyad;
import dev.polyad.options.Usage;
import java.io.IOException;

/** One word of the command line, such as {@code fit}. Its usage is built only when it is called. */
abstract class Subcommand {
    private final String name;
    private final String summary;

    Subcommand(String name, String summary) {
        this.name = name;
        this.summary = summary;
    }

    final String name() {
        return name;
    }

    final String summary() {
        return summary;
    }

    /** Whether it runs fits, for which the kernels are best compiled while a large input loads. */
    boolean fits() {
        return false;
    }

    final Usage usage(Polyad polyad) {
        Usage usage = new Usage("polyad " + name, polyad).flag("json", "Print the result as one JSON object.");
        declare(usage);
        return usage.section("Options").flag(Commands.DEBUG, "Print the stack trace of a failure.");
    }

    /** Declares the operands, options and examples. */
    abstract void declare(Usage usage);

    abstract void run(Call call) throws IOException;
}
