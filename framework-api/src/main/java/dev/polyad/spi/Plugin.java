package dev.polyad.spi;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;

/** What every service declares. Help, validation and provenance all come from here. */
public interface Plugin {
    /** The name that users type: lower-case letters, digits and hyphens. */
    String id();

    /** One sentence for help text. */
    String description();

    /** The model family served, for solvers and initializers; otherwise empty. */
    default String family() {
        return "";
    }

    /** The parameters that users may set. */
    default List<Parameter> parameters() {
        return List.of();
    }

    /** The name of the module that this comes from; by default the jar's {@code Implementation-Title}. */
    default String module() {
        Module module = getClass().getModule();
        // A package of a named module knows nothing of its jar's manifest.
        String title =
                module.isNamed() ? title(module) : getClass().getPackage().getImplementationTitle();
        return Objects.toString(title, getClass().getPackageName());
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

    /** That module's version; by default the jar's {@code Implementation-Version}. */
    default String version() {
        Module module = getClass().getModule();
        Optional<String> declared = module.isNamed() ? module.getDescriptor().rawVersion() : Optional.empty();
        return declared.orElse(Objects.toString(getClass().getPackage().getImplementationVersion(), "unknown"));
    }
}
