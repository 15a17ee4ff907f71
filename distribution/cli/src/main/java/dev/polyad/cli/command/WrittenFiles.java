package dev.polyad.cli.command;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Finds which files a command wrote, by looking before and after, where the code that writes them does not say. */
final class WrittenFiles {
    /** Puts source-2.wav before source-10.wav. */
    private static final Comparator<Path> BY_NUMBER =
            Comparator.<Path>comparingInt(path -> path.toString().length()).thenComparing(Path::toString);

    private final List<Path> files;
    private final List<Path> folders;
    private final Map<Path, List<?>> before;

    /** Watches these files, and those directly in these folders. None of them need exist. */
    WrittenFiles(List<Path> files, List<Path> folders) throws IOException {
        this.files = files;
        this.folders = folders;
        before = states();
    }

    /** The files that are new or have changed. */
    List<String> list() throws IOException {
        return states().entrySet().stream()
                .filter(state -> !state.getValue().equals(before.get(state.getKey())))
                .map(state -> state.getKey().toString())
                .toList();
    }

    private Map<Path, List<?>> states() throws IOException {
        List<Path> paths = new ArrayList<>(files);
        for (Path folder : folders) {
            if (Files.isDirectory(folder) && Files.isReadable(folder)) {
                try (Stream<Path> entries = Files.list(folder)) {
                    paths.addAll(entries.sorted(BY_NUMBER).toList());
                }
            }
        }
        Map<Path, List<?>> states = new LinkedHashMap<>();
        for (Path path : paths) {
            if (Files.isRegularFile(path)) {
                BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class);
                // A replaced file has a new file key, even if the clock is too coarse to show a new time.
                states.put(path, Arrays.asList(file.fileKey(), file.lastModifiedTime(), file.size()));
            }
        }
        return states;
    }
}
