package dev.polyad.spi;

import java.util.List;
import java.util.Objects;
import java.util.Optional;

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
        return Objects.toString(
                getClass().getPackage().getImplementationTitle(),
                Objects.toString(getClass().getModule().getName(), getClass().getPackageName()));
    }

    /** That module's version; by default the jar's {@code Implementation-Version}. */
    default String version() {
        Module module = getClass().getModule();
        Optional<String> declared = module.isNamed() ? module.getDescriptor().rawVersion() : Optional.empty();
        return declared.orElse(Objects.toString(getClass().getPackage().getImplementationVersion(), "unknown"));
    }
}
