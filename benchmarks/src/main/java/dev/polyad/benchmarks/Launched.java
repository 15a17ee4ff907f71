package dev.polyad.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * A command run through {@code ./polyad}, as the middle one of three new processes.
 *
 * @param seconds from the start of the process to its end
 * @param fitSeconds those of the fit alone, with its compiling
 */
public record Launched(double seconds, double fitSeconds, double error, double peakBytes) {
    /** Builds the command line and its class archive, so that neither is timed or counted. */
    public static void prepare() throws IOException, InterruptedException {
        new ProcessBuilder("./polyad", "--version")
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start()
                .waitFor();
    }

    /** Runs {@code fit} with further options for Java. The other options are separated by spaces. */
    public static Launched fit(String javaOptions, String family, Path file, String options) {
        double[] figures = Peers.call(
                4,
                Stream.concat(Stream.of("polyad", javaOptions, "fit", family, file), Stream.of(options.split(" ", -1)))
                        .toArray());
        return new Launched(figures[0], figures[1], figures[2], figures[3]);
    }
}
