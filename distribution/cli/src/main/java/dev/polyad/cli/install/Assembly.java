package dev.polyad.cli.install;

import dev.polyad.InvalidInputException;
import dev.polyad.Registry;
import dev.polyad.options.MissingModules;
import dev.polyad.spi.Plugin;
import dev.polyad.storage.FullDiskException;
import dev.polyad.storage.ScratchFolder;
import dev.polyad.storage.WholeFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A smaller distribution, copied from the one that is running. */
public final class Assembly {
    private static final List<String> ALWAYS = List.of("polyad-cli", "framework-api", "framework-core");
    private static final List<String> COMMON = List.of(
            "LICENSE",
            "THIRD-PARTY.txt",
            "README.txt",
            "bin/polyad",
            "bin/polyad.bat",
            "completion",
            "plugins/README.txt",
            "lib/jvm.options",
            "lib/java.sh",
            "lib/java.bat",
            "lib/" + Dependencies.FILE);
    private static final List<String> OSGI = List.of("osgi", "deploy", "bin/polyad-osgi", "bin/polyad-osgi.bat");

    private final Path home;
    private final List<String> modules;
    private final List<Path> parts = new ArrayList<>();
    private final boolean runtime;
    private final MissingModules missing = MissingModules.ofThisDistribution();

    /**
     * Chooses the files. A module is named as in {@code cp} or {@code module-cp}, and brings those that it needs at run time.
     *
     * @throws InvalidInputException for anything that the distribution at {@code home} lacks
     */
    public Assembly(Path home, Registry registry, List<String> names, boolean osgi, boolean runtime)
            throws IOException {
        this.home = home;
        this.runtime = runtime;
        Dependencies dependencies = new Dependencies(home.resolve("lib"));
        Map<String, String> available = available(registry, dependencies);
        List<String> artifacts = new ArrayList<>(ALWAYS);
        for (String name : names) {
            String module = MissingModules.shortName(name);
            artifacts.add(Optional.ofNullable(available.get(module))
                    .orElseThrow(() -> new InvalidInputException("this distribution has no module '" + module
                            + "'; available: " + String.join(", ", available.keySet()))));
        }
        if (osgi && !Files.isDirectory(home.resolve("osgi"))) {
            throw new InvalidInputException("this distribution has no OSGi host to copy; assemble from the full one");
        }
        parts.addAll(dependencies.jarsOf(artifacts));
        modules = available.keySet().stream()
                .filter(module -> holds(Objects.requireNonNull(available.get(module))))
                .toList();
        registry.all(Plugin.class).stream()
                .filter(plugin -> available.containsValue(plugin.module()) && !holds(plugin.module()))
                .forEach(missing::add);
        Stream.concat(COMMON.stream(), osgi ? OSGI.stream() : Stream.empty())
                .map(home::resolve)
                .forEach(parts::add);
    }

    /** The artefact of each optional jar that has a plugin, by its short name. */
    private static Map<String, String> available(Registry registry, Dependencies dependencies) {
        Map<String, String> available = new TreeMap<>();
        registry.all(Plugin.class).stream()
                .map(Plugin::module)
                .filter(artifact -> dependencies.installed().contains(artifact) && !ALWAYS.contains(artifact))
                .forEach(artifact -> available.put(MissingModules.shortName(artifact), artifact));
        return available;
    }

    /** The modules chosen and those that they need, by their short names. */
    public List<String> modules() {
        return modules;
    }

    /** Whether the jar of a module, named as in {@code module-cp}, is among the files. */
    public boolean holds(String artifact) {
        return parts.stream()
                .anyMatch(part -> String.valueOf(part.getFileName()).startsWith(artifact + "-"));
    }

    /** Writes a folder or an archive, whole or not at all, and returns its size in bytes. */
    public long writeTo(Path out) throws IOException {
        Path target = out.toAbsolutePath().normalize();
        String name = String.valueOf(target.getFileName());
        String folderName = name.replaceFirst("(?<=.)\\.(zip|tar\\.gz|tgz)$", "");
        boolean archive = !folderName.equals(name);
        if (Files.exists(target)
                && (archive
                        || !Files.isDirectory(target)
                        || !Folders.list(target).isEmpty())) {
            throw new InvalidInputException(out + " exists already; name a new file, or a new or empty folder");
        }
        try (ScratchFolder scratch = scratchBeside(target)) {
            Path folder = scratch.resolve(folderName);
            fill(folder);
            Path result = scratch.resolve(name);
            if (name.endsWith(".zip")) {
                Folders.zip(folder, result);
            } else if (archive) {
                Folders.tar(folder, result);
            }
            long bytes = Folders.size(result);
            if (Files.isDirectory(target)) {
                // The folder itself stays: it may be a mount point, or some shell's working directory.
                for (Path entry : Folders.list(result)) {
                    Files.move(entry, target.resolve(result.relativize(entry)));
                }
            } else {
                Files.move(result, target);
            }
            return bytes;
        } catch (IOException e) {
            throw WholeFile.isFullDisk(e) ? new FullDiskException(out, e) : e;
        }
    }

    private static ScratchFolder scratchBeside(Path target) {
        Path parent = Files.isDirectory(target) ? target : Objects.requireNonNull(target.getParent());
        try {
            return ScratchFolder.in(Files.isDirectory(parent) ? parent : Files.createDirectories(parent));
        } catch (IOException e) {
            throw new InvalidInputException(parent + ": this folder cannot be made or written to", e);
        }
    }

    private void fill(Path folder) throws IOException {
        for (Path part : parts) {
            Folders.copy(part, folder.resolve(home.relativize(part)));
        }
        missing.writeTo(folder);
        if (runtime) {
            JavaRuntime.link(folder.resolve("runtime"));
        }
    }
}
