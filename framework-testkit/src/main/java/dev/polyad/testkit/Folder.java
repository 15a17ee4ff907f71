package dev.polyad.testkit;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.function.ThrowingConsumer;

/** A temporary folder for one dynamic test, which JUnit's own extension does not serve. */
final class Folder {
    private Folder() {}

    static Executable with(ThrowingConsumer<Path> check) {
        return () -> {
            Path folder = Files.createTempDirectory("polyad contract ");
            try {
                check.accept(folder);
            } finally {
                try (Stream<Path> files = Files.walk(folder)) {
                    for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                        Files.delete(file);
                    }
                }
            }
        };
    }
}
