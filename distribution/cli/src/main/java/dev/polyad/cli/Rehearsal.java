package dev.polyad.cli;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;

/** Runs the usual commands once, so that the launcher can archive the classes that they load and start sooner. */
public final class Rehearsal {
    private Rehearsal() {}

    /** Takes an empty folder to work in. A command whose module is absent fails, which does no harm. */
    public static void main(String[] args) throws IOException {
        VectorModule.load();
        try (BufferedReader script = new BufferedReader(new InputStreamReader(
                Objects.requireNonNull(Rehearsal.class.getResourceAsStream("rehearsal.txt")),
                StandardCharsets.UTF_8))) {
            script.lines()
                    .forEach(line -> run(Arrays.stream(line.split(" ", -1))
                            .map(word -> word.startsWith("./")
                                    ? Path.of(args[0], word).toString()
                                    : word)
                            .toArray(String[]::new)));
        }
    }

    private static void run(String... words) {
        Main.run(OutputStream.nullOutputStream(), OutputStream.nullOutputStream(), words);
    }
}
