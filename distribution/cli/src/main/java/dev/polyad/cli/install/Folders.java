package dev.polyad.cli.install;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Whole folders: listed, copied and packed. */
final class Folders {
    private Folders() {}

    /** A folder's entries, in name order. */
    static List<Path> list(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.sorted().toList();
        }
    }

    /** A file, or a folder followed by all that is in it. */
    private static List<Path> walk(Path root) throws IOException {
        try (Stream<Path> entries = Files.walk(root)) {
            return entries.sorted().toList();
        }
    }

    static long size(Path root) throws IOException {
        long bytes = 0;
        for (Path entry : walk(root)) {
            bytes += Files.isDirectory(entry) ? 0 : Files.size(entry);
        }
        return bytes;
    }

    /** Copies to a folder or into a zip file, with programs executable even if they came through Windows. */
    static void copy(Path root, Path target) throws IOException {
        boolean posix = target.getFileSystem().supportedFileAttributeViews().contains("posix");
        for (Path entry : walk(root)) {
            Path copy = target.resolve(root.relativize(entry).toString());
            if (Files.isDirectory(entry)) {
                Files.createDirectories(copy);
                continue;
            }
            Path folder = Files.createDirectories(Objects.requireNonNull(copy.getParent()));
            Files.copy(entry, copy);
            if (posix && (folder.endsWith("bin") || Files.isExecutable(entry))) {
                Files.setPosixFilePermissions(copy, PosixFilePermissions.fromString("rwxr-xr-x"));
            }
        }
    }

    static void zip(Path folder, Path archive) throws IOException {
        try (FileSystem zip =
                FileSystems.newFileSystem(archive, Map.of("create", true, "enablePosixFileAttributes", true))) {
            copy(folder, zip.getPath("/" + folder.getFileName()));
        }
    }

    /** The archive lies beside the folder. Linux, macOS and Windows all come with tar. */
    static void tar(Path folder, Path archive) throws IOException {
        Process tar = new ProcessBuilder(
                        "tar", "-czf", "./" + archive.getFileName(), "--", String.valueOf(folder.getFileName()))
                .directory(Objects.requireNonNull(folder.getParent()).toFile())
                .redirectErrorStream(true)
                .start();
        String log = new String(tar.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (tar.onExit().join().exitValue() != 0) {
            throw new IOException("tar failed: " + log.strip());
        }
    }
}
