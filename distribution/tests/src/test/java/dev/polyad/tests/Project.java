package dev.polyad.tests;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Where the checkout keeps what the tests need. */
final class Project {
    static final Path ROOT = Path.of(System.getProperty("polyad.root")).normalize();
    static final Path ARCHIVES = ROOT.resolve("distribution/archive/target");
    static final Path IMAGE = ARCHIVES.resolve("polyad");
    static final Path LAUNCHER = IMAGE.resolve("bin/polyad");

    private Project() {}

    /** A public data file; the test is skipped without it. */
    static Path reference(String name) {
        String folder = System.getenv("POLYAD_REFERENCE_DATA");
        assumeTrue(folder != null && Files.exists(Path.of(folder, name)), "POLYAD_REFERENCE_DATA lacks " + name);
        return Path.of(folder, name);
    }

    /** The files below a folder whose names end so, leaving out build output and hidden folders. */
    static List<Path> find(Path folder, String ending) throws IOException {
        List<Path> found = new ArrayList<>();
        for (Path entry : list(folder)) {
            String name = entry.getFileName().toString();
            if (Files.isDirectory(entry) && !name.equals("target") && !name.startsWith(".")) {
                found.addAll(find(entry, ending));
            } else if (name.endsWith(ending)) {
                found.add(entry);
            }
        }
        return found;
    }

    static List<Path> list(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.sorted().toList();
        }
    }

    static List<String> names(Path folder) throws IOException {
        return list(folder).stream().map(path -> path.getFileName().toString()).toList();
    }
}
