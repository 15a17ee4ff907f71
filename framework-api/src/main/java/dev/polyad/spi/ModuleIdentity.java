package dev.polyad.spi;

import java.io.IOException;
import java.io.InputStream;
import java.lang.module.ModuleDescriptor;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;

/** Finds the name and version of the module that a class was built in. */
final class ModuleIdentity {
    private static final String RESOURCE = "polyad-module.properties";

    private ModuleIdentity() {}

    static String name(Class<?> type) {
        Module module = type.getModule();
        // A package of a named module knows nothing of its jar's manifest.
        return module.isNamed()
                ? title(module)
                : declared(type, "name")
                        .orElseGet(() ->
                                Objects.toString(type.getPackage().getImplementationTitle(), type.getPackageName()));
    }

    static String version(Class<?> type) {
        return Optional.ofNullable(type.getModule().getDescriptor())
                .flatMap(ModuleDescriptor::rawVersion)
                // The manifest of a merged jar is another module's.
                .or(() -> declared(type, "version")
                        .filter(version -> !name(type).equals(type.getPackage().getImplementationTitle())))
                .orElseGet(() -> Objects.toString(type.getPackage().getImplementationVersion(), "unknown"));
    }

    private static Optional<String> declared(Class<?> type, String key) {
        for (String folder = "/" + type.getName().replace('.', '/'); folder.lastIndexOf('/') > 0; ) {
            folder = folder.substring(0, folder.lastIndexOf('/'));
            try (InputStream in = type.getResourceAsStream(folder + "/" + RESOURCE)) {
                if (in != null) {
                    Properties properties = new Properties();
                    properties.load(in);
                    return Optional.ofNullable(properties.getProperty(key));
                }
            } catch (IOException e) {
                return Optional.empty();
            }
        }
        return Optional.empty();
    }

    private static String title(Module module) {
        try (InputStream manifest = module.getResourceAsStream(JarFile.MANIFEST_NAME)) {
            return manifest == null
                    ? module.getName()
                    : Objects.toString(
                            new Manifest(manifest).getMainAttributes().getValue(Attributes.Name.IMPLEMENTATION_TITLE),
                            module.getName());
        } catch (IOException e) {
            return module.getName();
        }
    }
}
