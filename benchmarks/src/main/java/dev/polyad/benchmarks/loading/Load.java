package dev.polyad.benchmarks.loading;

import dev.polyad.Polyad;
import java.nio.file.Path;

/** Reads one file and prints the seconds that it took. Each measurement is a fresh process, as a command is. */
public final class Load {
    private Load() {}

    /** Takes the path. */
    public static void main(String[] arguments) {
        try (Polyad polyad = Polyad.load()) {
            long start = System.nanoTime();
            polyad.read(Path.of(arguments[0]));
            System.out.println((System.nanoTime() - start) * 1e-9);
        }
    }
}
