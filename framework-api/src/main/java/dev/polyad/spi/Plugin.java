package dev.polyad.spi;

import java.util.List;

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

    /**
     * Tells whether it has a parameter.
     *
     * @param name the parameter's name
     * @return whether {@link #parameters()} lists it
     * @since 1.1
     */
    default boolean declares(String name) {
        return parameters().stream().anyMatch(parameter -> parameter.name().equals(name));
    }

    /**
     * {@return the name of the module that this comes from} By default it is the {@code name} in a resource
     * {@code polyad-module.properties} in this class's package or the nearest one above, which survives the merging of
     * jars; or else the jar's {@code Implementation-Title}.
     */
    default String module() {
        return ModuleIdentity.name(getClass());
    }

    /** {@return that module's version; by default the {@code version} in that resource, or the jar's {@code Implementation-Version}} */
    default String version() {
        return ModuleIdentity.version(getClass());
    }
}
