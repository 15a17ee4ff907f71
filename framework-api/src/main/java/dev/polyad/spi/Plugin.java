package dev.polyad.spi;

import java.util.List;

/**
 * What every service declares. Help, validation and provenance all come from here. These methods are called often and
 * from any thread, so they must be cheap and give the same answer each time.
 *
 * @since 1.0
 */
public interface Plugin {
    /**
     * {@return the name that users type} It is made of lower-case letters, digits and hyphens, and does not begin with
     * a hyphen; a {@link Command} may have two such words. The registry refuses an id that another plugin of the same
     * kind and family has.
     */
    String id();

    /** {@return one sentence for help text} */
    String description();

    /** {@return the id of the model family served, for solvers and initializers; otherwise empty, the default} */
    default String family() {
        return "";
    }

    /** {@return the parameters that users may set, with distinct names; by default none} */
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
     * jars; or else the jar's {@code Implementation-Title}. Failing both, it is the package's name. On the module path
     * the resource is not read, and the last resort is the name of the Java module.
     */
    default String module() {
        return ModuleIdentity.name(getClass());
    }

    /**
     * {@return that module's version} By default it is that of the Java module's descriptor, the {@code version} in
     * that resource, or the jar's {@code Implementation-Version}; failing those, {@code unknown}.
     */
    default String version() {
        return ModuleIdentity.version(getClass());
    }
}
