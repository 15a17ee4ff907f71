package dev.polyad.benchmarks;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.DoubleStream;

/** Calls the Python side of a benchmark, while this JVM is idle. */
public final class Peers {
    private Peers() {}

    /** The numbers that a command of {@code peers.py} prints, or NaN for each where Python or NumPy is absent. */
    public static double[] call(int expected, Object... arguments) {
        return callScript("peers.py", expected, arguments);
    }

    /**
     * The last cells of a race's row: the peer's time and figure, and how many times sooner Polyad's first and later fits were.
     *
     * @param theirs the seconds and the figure that the peer reached
     */
    public static String raceCells(String peer, double[] theirs, double target, double first, double again) {
        return String.format(
                Locale.ROOT,
                "%s | %s%.2f | %.7g | %.1f / %.1f",
                peer,
                theirs[1] > target ? "over " : "",
                theirs[0],
                theirs[1],
                theirs[0] / first,
                theirs[0] / again);
    }

    /** As {@link #call}, for another script in the same folder. */
    public static double[] callScript(String script, int expected, Object... arguments) {
        List<String> command = new ArrayList<>(List.of("python3", "benchmarks/src/main/python/" + script));
        Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
        ProcessBuilder builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
        // A pinned, older OpenBLAS kernel would flatter Polyad.
        builder.environment().keySet().removeIf(name -> name.startsWith("OPENBLAS_"));
        if (Objects.toString(System.getenv("POLYAD_JAVA_OPTS"), "").contains("-XX:UseAVX=2")) {
            // Both sides then have the same instructions.
            builder.environment().put("OPENBLAS_CORETYPE", "Haswell");
        }
        try {
            Process process = builder.start();
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
            if (process.waitFor() == 0) {
                return Arrays.stream(output.split(" ", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray();
            }
        } catch (IOException e) {
            System.err.println("No peers: " + e.getMessage());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return DoubleStream.generate(() -> Double.NaN).limit(expected).toArray();
    }
}
