package dev.polyad.cli.install;

import dev.polyad.InvalidInputException;
import dev.polyad.PluginException;
import dev.polyad.Polyad;
import dev.polyad.Registry;
import dev.polyad.spi.Format;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Plugin;
import dev.polyad.spi.Solver;
import java.io.Closeable;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.jar.JarFile;
import java.util.jar.Manifest;

/**
 * Loads dropped-in plugins. Each jar, and each sub-folder of jars, gets a class loader of its own, so that their
 * libraries clash neither with each other nor with Polyad's. One that is faulty becomes a failure in the registry.
 */
public final class PluginFolders implements Closeable {
    private final Registry registry;
    private final Set<Path> loaded = new HashSet<>();
    private final List<PluginLoader> loaders = new CopyOnWriteArrayList<>();

    /** Adds to a registry. */
    public PluginFolders(Registry registry) {
        this.registry = registry;
    }

    /** Loads a folder's plugins, in name order, and says whether it holds any jar. */
    public boolean load(Path folder) throws IOException {
        if (Files.isRegularFile(folder)) {
            throw new InvalidInputException(folder + " is a file; name the folder of plugins that it is in");
        }
        if (!Files.isDirectory(folder) || !Files.isReadable(folder)) {
            throw new InvalidInputException(folder + ": no such folder of plugins, or it cannot be read");
        }
        boolean fresh = loaded.add(folder.toRealPath());
        boolean found = false;
        Map<Path, PluginLoader> opened = new LinkedHashMap<>();
        for (Path entry : Folders.list(folder)) {
            try {
                List<Path> jars = (Files.isDirectory(entry) ? Folders.list(entry) : List.of(entry))
                        .stream().filter(PluginFolders::isJar).toList();
                found |= !jars.isEmpty();
                if (fresh && !jars.isEmpty()) {
                    opened.put(entry, open(entry, jars));
                }
            } catch (IOException | PluginException | SecurityException e) {
                registry.reportFailure(entry + " could not be loaded: " + e.getMessage());
            }
        }
        // Checked after all are loaded, since a solver's jar may sort before its family's.
        opened.forEach(this::discover);
        return found;
    }

    /** Whether no jar has been opened. */
    public boolean isEmpty() {
        return loaders.isEmpty();
    }

    private PluginLoader open(Path origin, List<Path> jars) throws IOException {
        URL[] urls = new URL[jars.size()];
        for (int i = 0; i < urls.length; i++) {
            checkManifest(jars.get(i));
            urls[i] = jars.get(i).toUri().toURL();
        }
        PluginLoader loader = new PluginLoader(String.valueOf(origin.getFileName()), urls, loaders);
        loaders.add(loader);
        return loader;
    }

    private void discover(Path origin, PluginLoader loader) {
        Registry found = Registry.empty().discover(loader);
        found.failures().forEach(failure -> registry.reportFailure(origin + ": " + failure));
        List<Plugin> plugins = found.all(Plugin.class);
        if (plugins.isEmpty() && found.failures().isEmpty()) {
            registry.reportFailure(origin + " could not be loaded: it declares no plugin under META-INF/services;"
                    + " a library belongs in one sub-folder with the plugin that needs it");
        }
        for (Plugin plugin : plugins) {
            try {
                checkDeclaration(plugin);
                registry.add(plugin);
            } catch (RuntimeException | LinkageError e) {
                registry.reportFailure(origin + ": " + plugin.getClass().getName() + " could not be loaded: "
                        + (e instanceof PluginException ? e.getMessage() : e));
            }
        }
    }

    private static void checkManifest(Path jar) {
        try (JarFile file = new JarFile(jar.toFile())) {
            Manifest manifest = file.getManifest();
            if (manifest != null) {
                Versions.requireApi(manifest.getMainAttributes(), Versions.of(Polyad.class));
            }
        } catch (IOException e) {
            throw new PluginException(jar.getFileName() + " is corrupt or no jar (" + e.getMessage() + ")", e);
        }
    }

    /** Asks now for all that help and option parsing ask of every plugin, so that a faulty one cannot break them. */
    private static void checkDeclaration(Plugin plugin) {
        Objects.requireNonNull(plugin.description(), "its description is null");
        Objects.requireNonNull(plugin.module(), "its module is null");
        Objects.requireNonNull(plugin.version(), "its version is null");
        for (Parameter parameter : plugin.parameters()) {
            if (!parameter.name().matches("[A-Za-z][\\w.-]*")) {
                throw new PluginException("'" + parameter.name() + "' cannot be the name of a parameter");
            }
        }
        if (plugin instanceof Solver solver) {
            Objects.requireNonNull(solver.capabilities(), "its capabilities are null");
        }
        if (plugin instanceof Format format) {
            Objects.requireNonNull(format.abilities(), "its abilities are null");
            Objects.requireNonNull(format.extensions(), "its extensions are null");
        }
    }

    private static boolean isJar(Path path) {
        String name = String.valueOf(path.getFileName());
        return name.toLowerCase(Locale.ROOT).endsWith(".jar") && !name.startsWith(".");
    }

    @Override
    public void close() throws IOException {
        for (PluginLoader loader : loaders) {
            loader.close();
        }
    }
}
