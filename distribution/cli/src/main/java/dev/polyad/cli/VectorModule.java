package dev.polyad.cli;

/**
 * Loads the Vector API into a running JVM. The option {@code --add-modules} would do the same, but it makes the JVM
 * print a warning that nothing turns off. This is how the JDK loads modules for agents; the launchers open it to us.
 */
final class VectorModule {
    private static final String NAME = "jdk.incubator.vector";

    private VectorModule() {}

    static void load() {
        if (ModuleLayer.boot().findModule(NAME).isPresent()) {
            return;
        }
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, NAME);
        } catch (ReflectiveOperationException e) {
            // The scalar kernels run instead, and each fit then says which option turns the vector ones on.
        }
    }
}
