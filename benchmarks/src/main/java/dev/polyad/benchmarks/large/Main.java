package dev.polyad.benchmarks.large;

import dev.polyad.Polyad;
import dev.polyad.benchmarks.Commands;
import dev.polyad.benchmarks.Figures;
import dev.polyad.benchmarks.Launched;
import dev.polyad.benchmarks.Peers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Arguments are cases as {@code SHAPE:TYPE}, with NumPy's name of the type. Each is a planted CP model of rank 10 with 1% noise. */
public final class Main {
    private static final List<String> CASES = List.of("700x700x700:float32", "100x100x100x100:float64");

    private Main() {}

    /** Prints the table. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        Launched.prepare();
        System.out.println(Figures.header(
                "File",
                "Model",
                "NumPy's load (s)",
                "Process (s)",
                "Ratio",
                "Peak memory / file",
                "In a quarter of the file (s)",
                "Ratio",
                "Errors differ by"));
        try (Polyad polyad = Polyad.load();
                Commands files = new Commands(polyad)) {
            Path file = files.path("x.npy");
            for (String entry : arguments.length == 0 ? CASES : List.of(arguments)) {
                String[] parts = entry.split(":", 2);
                double load = Peers.call(1, "save", file, parts[0], parts[1], 10)[0];
                for (String family : List.of("cp", "tucker")) {
                    Launched held = Launched.fit("", family, file, "--rank 10");
                    Launched streamed =
                            Launched.fit("-Xmx" + Files.size(file) / 4 / (1 << 20) + "m", family, file, "--rank 10");
                    System.out.println(Figures.row(
                            "%s %s | %s | %.2f | %.1f | %.1f | %.2f | %.1f | %.1f | %.0e",
                            parts[0],
                            parts[1],
                            family,
                            load,
                            held.seconds(),
                            held.seconds() / load,
                            held.peakBytes() / Files.size(file),
                            streamed.seconds(),
                            streamed.seconds() / held.seconds(),
                            Math.abs(streamed.error() / held.error() - 1)));
                }
            }
        }
    }
}
