package dev.polyad.benchmarks.kernels;

import java.io.IOException;

/** Runs JMH, with its own command line. */
public final class Main {
    private Main() {}

    /** Passes the arguments on; {@code -h} lists them. */
    public static void main(String[] arguments) throws IOException {
        org.openjdk.jmh.Main.main(arguments);
    }
}
