package dev.polyad.cli.command;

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

    /** Declares the operands, options and examples. */
    abstract void declare(Usage usage);

    abstract void run(Call call) throws IOException;
}
